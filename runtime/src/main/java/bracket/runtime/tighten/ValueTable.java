package bracket.runtime.tighten;

import bracket.runtime.learning.CrossFit;
import bracket.runtime.learning.Learner;
import bracket.runtime.numerics.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The predicted distribution of a real outcome in one cell, for the units of one fold: a unit's
 * predicted mean, plus the errors that other folds' units with similar means had.
 *
 * @param places each unit's row of {@code shares}
 * @param shares of the cell's nodes, at evenly spaced means
 * @param step the distance between those means, in standard deviations of the outcome
 */
record ValueTable(int[] places, double[][] shares, double step) {
  private static final int ROWS = 128;
  private static final int MOST_ERRORS = 3072;
  private static final int ERRORS_A_ROW = 512;

  /** Errors are pooled in up to so many ranges of the mean, each of at least so many units. */
  private static final int RANGES = 12;

  private static final int RANGE_UNITS = 250;

  /** For a cell with one node. */
  static ValueTable single(int units) {
    return new ValueTable(new int[units], new double[][] {{1}}, 0);
  }

  static ValueTable of(
      CrossFit fit, int fold, int group, int[] rows, IntToDoubleFunction outcome, double[] tops) {
    int[] members = fit.examples().members(group);
    int[] drawn =
        Arrays.stream(drawn(Vectors.pick(fit.examples().without(fold, fold), members)))
            .map(i -> members[i])
            .toArray();
    if (drawn.length == 0 || rows.length == 0) {
      double[] even = new double[tops.length + 1];
      Arrays.fill(even, 1.0 / even.length);
      return new ValueTable(new int[rows.length], new double[][] {even}, 0);
    }
    double[] means = fit.predict(fold, rows, group);
    boolean isConstant = fit.learner(fold) == Learner.Kind.NONE;
    double[] theirs =
        Arrays.stream(drawn)
            .mapToDouble(i -> isConstant ? 0 : fit.honest(fold, i, group))
            .toArray();
    double[] sorted = Arrays.stream(theirs).sorted().toArray();
    int ranges =
        isConstant
            ? 1
            : (int)
                Math.max(
                    1,
                    Math.min(
                        RANGES,
                        Arrays.stream(Vectors.pick(fit.examples().units(), members)).sum()
                            / RANGE_UNITS));
    double[] limits =
        IntStream.range(1, ranges)
            .mapToDouble(k -> sorted[k * sorted.length / ranges])
            .distinct()
            .filter(limit -> limit > sorted[0])
            .toArray();
    List<DoubleStream.Builder> byRange =
        Stream.generate(DoubleStream::builder).limit(limits.length + 1L).toList();
    for (int i = 0; i < drawn.length; i++) {
      byRange
          .get(range(limits, theirs[i]))
          .add(outcome.applyAsDouble(fit.examples().rows()[drawn[i]]) - theirs[i]);
    }
    List<double[]> errors = byRange.stream().map(own -> own.build().sorted().toArray()).toList();
    DoubleSummaryStatistics span = Arrays.stream(means).summaryStatistics();
    double least = isConstant ? 0 : span.getMin();
    double step = (span.getMax() - span.getMin()) / (ROWS - 1);
    double[][] shares = new double[step == 0 ? 1 : ROWS][];
    Arrays.setAll(
        shares,
        k -> histogram(least + k * step, errors.get(range(limits, least + k * step)), tops));
    return new ValueTable(
        Arrays.stream(means)
            .mapToInt(mean -> step == 0 ? 0 : (int) Math.round((mean - least) / step))
            .toArray(),
        shares,
        step / (Math.sqrt(Math.PI / 2) * fit.examples().scale()));
  }

  private static int range(double[] limits, double mean) {
    int range = 0;
    while (range < limits.length && mean >= limits[range]) {
      range++;
    }
    return range;
  }

  /** The places at even steps of some weights, so that each stands for as much. */
  private static int[] drawn(double[] weights) {
    double total = Arrays.stream(weights).sum();
    int[] drawn = new int[total == 0 ? 0 : (int) Math.min(MOST_ERRORS, 2 * Math.ceil(total))];
    double passed = 0;
    for (int i = 0, next = 0; next < drawn.length && i < weights.length; i++) {
      passed += weights[i];
      while (next < drawn.length && (next + 0.5) * total / drawn.length < passed) {
        drawn[next++] = i;
      }
    }
    return drawn;
  }

  private static double[] histogram(double mean, double[] errors, double[] tops) {
    int count = Math.min(ERRORS_A_ROW, errors.length);
    double[] shares = new double[tops.length + 1];
    for (int k = 0, node = 0; k < count; k++) {
      double value = mean + errors[(2 * k + 1) * errors.length / (2 * count)];
      while (node < tops.length && value > tops[node]) {
        node++;
      }
      shares[node] += 1.0 / count;
    }
    return shares;
  }
}
