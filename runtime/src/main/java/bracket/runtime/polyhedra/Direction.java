package bracket.runtime.polyhedra;

import java.math.BigInteger;
import java.util.Arrays;
import org.apache.commons.math3.fraction.BigFraction;
import org.jspecify.annotations.Nullable;

/**
 * A vector up to a positive factor, held as whole numbers with no common divisor. Small entries are
 * machine words, and the rest are {@link BigInteger}s, so nothing overflows.
 */
public final class Direction implements Comparable<Direction> {
  /**
   * With entries of this many bits and at most {@link #SHORT} coordinates, a dot product times an
   * entry fits in a long.
   */
  private static final int SMALL_BITS = 16;

  private static final int SHORT = 1 << 13;
  private static final int[] NO_WORDS = {};
  private static final BigInteger[] NO_NUMBERS = {};

  private final int[] small;
  private final BigInteger[] large;

  private Direction(int[] small, BigInteger[] large) {
    this.small = small;
    this.large = large;
  }

  public static Direction of(long... entries) {
    long divisor = 0;
    for (int i = 0; i < entries.length && divisor != 1; i++) {
      divisor = gcd(Math.abs(entries[i]), divisor);
    }
    int[] small = new int[entries.length];
    for (int i = 0; i < entries.length; i++) {
      long entry = divisor > 1 ? entries[i] / divisor : entries[i];
      if (entry >> SMALL_BITS != entry >> 63 || entries.length > SHORT) {
        return of(Arrays.stream(entries).mapToObj(BigInteger::valueOf).toArray(BigInteger[]::new));
      }
      small[i] = (int) entry;
    }
    return new Direction(small, NO_NUMBERS);
  }

  public static Direction of(BigInteger... entries) {
    BigInteger divisor = BigInteger.ZERO;
    for (int i = 0; i < entries.length && !divisor.equals(BigInteger.ONE); i++) {
      divisor = divisor.gcd(entries[i]);
    }
    BigInteger[] large = new BigInteger[entries.length];
    int[] small = new int[entries.length];
    boolean fits = entries.length <= SHORT;
    for (int i = 0; i < entries.length; i++) {
      large[i] = divisor.bitLength() > 1 ? entries[i].divide(divisor) : entries[i];
      small[i] = large[i].intValue();
      fits &= large[i].bitLength() <= SMALL_BITS;
    }
    return fits ? new Direction(small, NO_NUMBERS) : new Direction(NO_WORDS, large);
  }

  public static Direction of(BigFraction... entries) {
    BigInteger common = commonDenominator(Arrays.asList(entries));
    BigInteger[] whole = new BigInteger[entries.length];
    for (int i = 0; i < whole.length; i++) {
      whole[i] = entries[i].getNumerator();
      if (whole[i].signum() != 0 && common.bitLength() > 1) {
        whole[i] = whole[i].multiply(common.divide(entries[i].getDenominator()));
      }
    }
    return of(whole);
  }

  public static BigInteger commonDenominator(Iterable<BigFraction> fractions) {
    BigInteger common = BigInteger.ONE;
    for (BigFraction fraction : fractions) {
      BigInteger denominator = fraction.getDenominator();
      if (denominator.bitLength() > 1) {
        common = common.multiply(denominator.divide(common.gcd(denominator)));
      }
    }
    return common;
  }

  public static Direction unit(int size, int place) {
    long[] entries = new long[size];
    entries[place] = 1;
    return of(entries);
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  private boolean isSmall() {
    return large.length == 0;
  }

  public int size() {
    return small.length + large.length;
  }

  public BigInteger get(int place) {
    return isSmall() ? BigInteger.valueOf(small[place]) : large[place];
  }

  public int sign(int place) {
    return isSmall() ? Integer.signum(small[place]) : large[place].signum();
  }

  public BigInteger[] entries() {
    BigInteger[] entries = new BigInteger[size()];
    Arrays.setAll(entries, this::get);
    return entries;
  }

  /** The entries from one place up to another. */
  public Direction part(int from, int to) {
    return of(Arrays.copyOfRange(entries(), from, to));
  }

  public Direction negated() {
    return of(Arrays.stream(entries()).map(BigInteger::negate).toArray(BigInteger[]::new));
  }

  /** The sign of the dot product. */
  public int side(Direction other) {
    return isSmall() && other.isSmall() ? Long.signum(smallDot(other)) : dot(other).signum();
  }

  private long smallDot(Direction other) {
    long sum = 0;
    for (int i = 0; i < small.length; i++) {
      sum += (long) small[i] * other.small[i];
    }
    return sum;
  }

  private BigInteger dot(Direction other) {
    BigInteger sum = BigInteger.ZERO;
    for (int i = 0; i < size(); i++) {
      if (sign(i) != 0 && other.sign(i) != 0) {
        sum = sum.add(get(i).multiply(other.get(i)));
      }
    }
    return sum;
  }

  /** This plus the multiple of {@code along} that makes it orthogonal to {@code normal}. */
  public Direction slid(Direction along, Direction normal) {
    if (isSmall() && along.isSmall() && normal.isSmall()) {
      long step = along.smallDot(normal);
      long excess = smallDot(normal) * Long.signum(step);
      if (excess == 0) {
        return this;
      }
      long[] entries = new long[small.length];
      for (int i = 0; i < entries.length; i++) {
        entries[i] = Math.abs(step) * small[i] - excess * along.small[i];
      }
      return of(entries);
    }
    BigInteger step = along.dot(normal);
    BigInteger excess = step.signum() < 0 ? dot(normal).negate() : dot(normal);
    BigInteger[] entries = new BigInteger[size()];
    Arrays.setAll(
        entries, i -> step.abs().multiply(get(i)).subtract(excess.multiply(along.get(i))));
    return of(entries);
  }

  /** The steps of a {@link WorkBudget} that one pass over the entries takes. */
  public long cost() {
    long cost = small.length;
    for (BigInteger entry : large) {
      long words = 1L + entry.bitLength() / 64;
      cost += 30 * words * words;
    }
    return cost;
  }

  @Override
  public int compareTo(Direction other) {
    return isSmall() && other.isSmall()
        ? Arrays.compare(small, other.small)
        : Arrays.compare(entries(), other.entries());
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Direction direction
        && Arrays.equals(small, direction.small)
        && Arrays.equals(large, direction.large);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(small) + Arrays.hashCode(large);
  }

  @Override
  public String toString() {
    return Arrays.toString(entries());
  }
}
