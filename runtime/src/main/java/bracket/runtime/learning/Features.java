package bracket.runtime.learning;

import bracket.runtime.numerics.Covariate;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.work.Lazy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * Baseline columns as learners take them: standardised numbers, with indicators for categories and
 * for missing values. Nothing here looks at an outcome.
 */
public final class Features {
  /** A factor's rarer categories share the indicator that is left out. */
  private static final int CATEGORIES = 60;

  /** Trees split a column at up to so many of its quantiles. */
  static final int BINS = 32;

  private final List<double[]> columns = new ArrayList<>();
  private final List<String> constant = new ArrayList<>();
  private final Supplier<byte[][]> bins;

  public Features(List<Covariate> covariates) {
    for (Covariate covariate : covariates) {
      int before = columns.size();
      double[] values = covariate.values();
      if (covariate.isFactor()) {
        int[] sizes = new int[covariate.categories().size()];
        Arrays.stream(values)
            .filter(value -> !Double.isNaN(value))
            .forEach(value -> sizes[(int) value]++);
        IntStream.range(0, sizes.length)
            .boxed()
            .sorted(Comparator.comparingInt(category -> -sizes[category]))
            .limit(sizes.length == 2 ? 1 : CATEGORIES)
            .forEach(category -> add(indicator(values, value -> value == category)));
      } else {
        add(fenced(values));
      }
      add(indicator(values, Double::isNaN));
      if (columns.size() == before) {
        constant.add(covariate.name());
      }
    }
    bins = Lazy.of(() -> columns.stream().map(Features::binned).toArray(byte[][]::new));
  }

  /** One number, with no indicator for where it is missing. */
  public static Features ofNumber(double[] values) {
    return new Features(List.of(new Covariate("", fenced(values), List.of())));
  }

  private static double[] indicator(double[] values, DoublePredicate holds) {
    double[] indicator = new double[values.length];
    for (int row = 0; row < values.length; row++) {
      indicator[row] = holds.test(values[row]) ? 1 : 0;
    }
    return indicator;
  }

  /**
   * Measured from the median, which a missing value takes. A far outlier is pulled in, so that it
   * cannot decide a fit.
   */
  static double[] fenced(double[] values) {
    double[] sorted = sortedSample(values);
    double[] fenced = new double[values.length];
    if (sorted.length == 0) {
      return fenced;
    }
    double median = Vectors.quantile(sorted, 0.5);
    double low = Vectors.quantile(sorted, 0.02);
    double high = Vectors.quantile(sorted, 0.98);
    double reach = high > low ? high - low : Double.POSITIVE_INFINITY;
    for (int row = 0; row < values.length; row++) {
      fenced[row] =
          Double.isNaN(values[row])
              ? 0
              : Math.max(low - reach, Math.min(high + reach, values[row])) - median;
    }
    return fenced;
  }

  /** Up to a few thousand of the values that are not missing. */
  static double[] sortedSample(double[] values) {
    int stride = 1 + values.length / 4096;
    double[] some = new double[values.length / stride + 1];
    int size = 0;
    for (int row = 0, seen = 0; row < values.length; row++) {
      if (!Double.isNaN(values[row]) && seen++ % stride == 0) {
        some[size++] = values[row];
      }
    }
    Arrays.sort(some, 0, size);
    return Arrays.copyOf(some, size);
  }

  private void add(double[] column) {
    double largest = 0;
    boolean varies = false;
    for (double value : column) {
      largest = Math.max(largest, Math.abs(value));
      varies |= value != column[0];
    }
    if (!varies) {
      return;
    }
    double mean = 0;
    for (int row = 0; row < column.length; row++) {
      column[row] /= largest;
      mean += column[row] / column.length;
    }
    for (int row = 0; row < column.length; row++) {
      column[row] -= mean;
    }
    columns.add(Vectors.scaled(column, Math.sqrt(column.length) / Vectors.norm(column)));
  }

  private static byte[] binned(double[] column) {
    double[] sorted = sortedSample(column);
    double[] distinct = Arrays.stream(sorted).distinct().limit(BINS).toArray();
    double[] tops =
        distinct.length < BINS
            ? distinct
            : IntStream.range(1, BINS)
                .mapToDouble(k -> Vectors.quantile(sorted, (double) k / BINS))
                .distinct()
                .toArray();
    byte[] bins = new byte[column.length];
    for (int row = 0; row < bins.length; row++) {
      int found = Arrays.binarySearch(tops, column[row]);
      bins[row] = (byte) (found >= 0 ? found : -found - 1);
    }
    return bins;
  }

  public int size() {
    return columns.size();
  }

  /** The covariates that never vary, and so say nothing. */
  public List<String> constant() {
    return List.copyOf(constant);
  }

  double[] column(int feature) {
    return columns.get(feature);
  }

  byte[][] bins() {
    return bins.get();
  }
}
