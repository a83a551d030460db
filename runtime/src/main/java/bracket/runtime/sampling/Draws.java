package bracket.runtime.sampling;

import bracket.compiler.numerics.Tolerance;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.work.Streams;
import bracket.runtime.work.Workers;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;

/** Runs random draws on all threads, with the same answers on any number of them. */
public record Draws(Workers workers, Streams streams, int count) {
  /** Draws go in blocks of a fixed size, so that no warm start depends on the threads. */
  private static final int BLOCK = 64;

  /** With more failures than this share, the draws that remain say little of the whole. */
  public static final double MOST_FAILED = 0.1;

  /** A number for each of some draws, NaN where it failed. Each block gets a fresh worker. */
  public double[] map(String task, int draws, Supplier<IntToDoubleFunction> worker) {
    double[] values = new double[draws];
    workers.map(
        task,
        (draws + BLOCK - 1) / BLOCK,
        block -> {
          IntToDoubleFunction draw = worker.get();
          for (int i = block * BLOCK; i < Math.min(draws, (block + 1) * BLOCK); i++) {
            try {
              values[i] = draw.applyAsDouble(i);
            } catch (UnsolvedException failed) {
              values[i] = Double.NaN;
            }
          }
          return block;
        });
    return values;
  }

  /** The draws that did not fail, sorted; they must be nearly all. */
  public double[] usable(double[] values) {
    double[] sorted =
        Arrays.stream(values).filter(value -> !Double.isNaN(value)).sorted().toArray();
    if (sorted.length < (1 - MOST_FAILED) * count) {
      throw new UnsolvedException((count - sorted.length) + " of " + count + " draws failed");
    }
    return sorted;
  }

  /** The share of draws at or above a statistic; ties within rounding count. */
  public static double shareAtLeast(double[] draws, double statistic) {
    return (double)
            Arrays.stream(draws).filter(draw -> draw >= statistic * (1 - Tolerance.GAP)).count()
        / draws.length;
  }
}
