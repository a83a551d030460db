package bracket.runtime.estimates;

import bracket.compiler.estimates.Step;
import bracket.runtime.data.Dataset;
import bracket.runtime.sampling.Covariance;
import bracket.runtime.sampling.EffectiveSize;
import bracket.runtime.sampling.Leverage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A weighted mean among the rows that meet a condition. */
final class ObservedMean implements Statistic {
  private static final int THIN = 15;

  private final Step.Mean mean;
  private final EstimateData units;
  private final Dataset dataset;
  private final int[] rows;
  private final double[] values;

  ObservedMean(Step.Mean mean, EstimateData units) {
    this.mean = mean;
    this.units = units;
    dataset = units.dataset();
    values = units.values(mean);
    rows = IntStream.range(0, dataset.rows()).filter(row -> !Double.isNaN(values[row])).toArray();
  }

  @Override
  public double value() {
    if (rows.length == 0) {
      throw new UnavailableException("no unit meets the condition of " + mean.text());
    } else if (units.lacksArmShares(rows)) {
      throw new UnavailableException(
          mean.text()
              + " mixes arms, whose shares this table does not give; use joint probabilities that"
              + " sum to 1 over the whole table");
    }
    return on(dataset.counts());
  }

  @Override
  public double on(double[] counts) {
    // Centring on one of the values makes the mean of equal values exact.
    double origin = rows.length == 0 ? 0 : values[rows[rows.length / 2]];
    double[] weights = dataset.weights();
    double sum = 0;
    double total = 0;
    for (int row : rows) {
      double mass = counts[row] * weights[row];
      sum += mass * (values[row] - origin);
      total += mass;
    }
    return origin + sum / total;
  }

  @Override
  public Scores scores(boolean corrected) {
    double value = value();
    double total =
        Arrays.stream(rows).mapToDouble(r -> dataset.counts()[r] * dataset.weights()[r]).sum();
    double[] influences = new double[dataset.rows()];
    for (int row : rows) {
      // Values that differ only by rounding do not vary.
      double deviation =
          Math.abs(values[row] - value) <= 2 * Math.ulp(value) ? 0 : values[row] - value;
      influences[row] = dataset.weights()[row] * deviation / total;
    }
    if (!corrected) {
      return new Scores(
          Covariance.scores(dataset, influences, Math.sqrt(Covariance.usualFactor(dataset))),
          List.of());
    }
    Leverage leverage = new Leverage(dataset, rows, dataset.weights(), null);
    if (leverage.isSaturated()) {
      throw single(mean.text(), dataset.drawn());
    }
    double[] factors = new double[influences.length];
    leverage.inflate(factors);
    Arrays.setAll(influences, row -> factors[row] * influences[row]);
    return new Scores(Covariance.scores(dataset, influences, 1), List.of(leverage));
  }

  private static UnavailableException single(String what, String kind) {
    return new UnavailableException(
        what + " rests on a single " + kind + ", which cannot show its sampling error");
  }

  @Override
  public List<String> cautions(boolean corrected) {
    return cautions(mean.text(), rows, units, corrected);
  }

  /** Warns if a statistic on these rows has a small effective sample size. */
  static List<String> cautions(String what, int[] rows, EstimateData units, boolean corrected) {
    double independent = units.dataset().independent(rows);
    long worth = Math.round(EffectiveSize.of(units.dataset(), rows));
    String kind = units.dataset().drawn();
    if (independent < 2) {
      throw single(what, kind);
    }
    return worth >= THIN
        ? List.of()
        : List.of(
            "Only "
                + (int) independent
                + " "
                + kind
                + "s are behind "
                + what
                + (worth < independent ? ", worth " + worth + " of equal weight" : "")
                + (corrected
                    ? ", so the standard error is itself uncertain. Tests allow for that."
                    : ", so the standard error may be too small."));
  }
}
