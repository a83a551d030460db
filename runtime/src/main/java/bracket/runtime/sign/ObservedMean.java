package bracket.runtime.sign;

import bracket.compiler.sign.Step;
import bracket.runtime.data.Dataset;
import bracket.runtime.sampling.EffectiveSize;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** A weighted mean among the rows that meet a condition. */
final class ObservedMean implements Statistic {
  private static final int THIN = 15;

  private final Step.Mean mean;
  private final Units units;
  private final Dataset frame;
  private final int[] rows;
  private final double[] values;

  ObservedMean(Step.Mean mean, Units units) {
    this.mean = mean;
    this.units = units;
    frame = units.frame();
    values = units.values(mean);
    rows = IntStream.range(0, frame.rows()).filter(row -> !Double.isNaN(values[row])).toArray();
  }

  @Override
  public double value() {
    if (rows.length == 0) {
      throw new Unavailable("no unit meets the condition of " + mean.text());
    } else if (units.lacksArmShares(rows)) {
      throw new Unavailable(
          mean.text()
              + " mixes arms, whose shares this table does not give; use joint probabilities that"
              + " sum to 1 over the whole table");
    }
    return on(frame.counts());
  }

  @Override
  public double on(double[] counts) {
    // Measured from one of the values, the mean of equal values is exact.
    double origin = rows.length == 0 ? 0 : values[rows[rows.length / 2]];
    double[] weights = frame.weights();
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
  public double[] influences() {
    double value = value();
    double total =
        Arrays.stream(rows).mapToDouble(r -> frame.counts()[r] * frame.weights()[r]).sum();
    double[] influences = new double[frame.rows()];
    for (int row : rows) {
      // Values that differ only by rounding do not vary.
      double deviation =
          Math.abs(values[row] - value) <= 2 * Math.ulp(value) ? 0 : values[row] - value;
      influences[row] = frame.weights()[row] * deviation / total;
    }
    return influences;
  }

  @Override
  public List<String> cautions() {
    return cautions(mean.text(), rows, units);
  }

  /** For something that rests on some rows. */
  static List<String> cautions(String what, int[] rows, Units units) {
    double independent = units.frame().independent(rows);
    long worth = Math.round(EffectiveSize.of(units.frame(), rows));
    String kind = units.frame().drawn();
    if (independent < 2) {
      throw new Unavailable(
          what + " rests on a single " + kind + ", which cannot show its sampling error");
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
                + ", so the standard error may be too small.");
  }
}
