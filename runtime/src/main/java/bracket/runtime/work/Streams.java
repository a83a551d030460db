package bracket.runtime.work;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/**
 * The random streams of one statement: each draw has its own, keyed by seed, statement and index.
 */
public record Streams(long seed, String statement) {
  private static final long GOLDEN = 0x9E3779B97F4A7C15L;

  public UniformRandomProvider draw(long index) {
    long key = mix(seed + GOLDEN);
    for (int i = 0; i < statement.length(); i++) {
      key = mix(key + GOLDEN + statement.charAt(i));
    }
    key = mix(key + GOLDEN * (index + 1));
    return new XoShiRo256PlusPlus(mix(key + 1), mix(key + 2), mix(key + 3), mix(key + 4));
  }

  /** Streams for a second purpose within the same statement. */
  public Streams and(String purpose) {
    return new Streams(seed, statement + "\n" + purpose);
  }

  // The finaliser of SplitMix64.
  private static long mix(long value) {
    long z = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9L;
    z = (z ^ (z >>> 27)) * 0x94D049BB133111EBL;
    return z ^ (z >>> 31);
  }
}
