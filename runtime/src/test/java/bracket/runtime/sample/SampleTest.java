package bracket.runtime.sample;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.program.ObservedDistribution;
import bracket.runtime.Plans;
import bracket.runtime.data.DataSource;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.Resampler;
import bracket.runtime.work.Streams;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Probabilities, their covariance and their resamples, against textbook formulas. */
class SampleTest {
  private static final int UNITS = 240;
  private static final int CLUSTERS = 30;

  /** Columns Z D Y x site w c. */
  private static List<double[]> rows() {
    Random random = new Random(11);
    return IntStream.range(0, UNITS)
        .mapToObj(
            unit -> {
              double x = random.nextGaussian();
              int z = random.nextInt(2);
              int d = x / 2 + 2 * z + random.nextGaussian() > 1 ? 1 : 0;
              return new double[] {
                z,
                d,
                x + d + random.nextGaussian() > 0.5 ? 1 : 0,
                x,
                random.nextInt(3),
                0.5 + random.nextDouble(),
                unit % CLUSTERS
              };
            })
        .toList();
  }

  /** The weighted two-stage estimate of P(Y = 1 | D = 1), and its cluster sandwich. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "|1|2",
        "adjust for x, factor(site), 2 * x|1|5",
        "adjust for x, factor(site); instrumented_by Z|0|5"
      })
  void matchesTheSandwichOfARegression(String settings, int instrument, int regressors) {
    List<double[]> rows = rows();
    Sample sample =
        LoadedModel.of(
                Plans.check(
                    "data { weights w; cluster c; "
                        + Objects.toString(settings, "")
                        + " }\nrandomized treatment D in {0, 1}\noutcome Y(D) in {0, 1}"),
                DataSource.columns(Plans.table("Z D Y x site w c", rows)))
            .sample();
    BiFunction<double[], Integer, RealVector> design =
        (row, first) ->
            MatrixUtils.createRealVector(
                    new double[] {row[first], 1, row[3], row[4] == 1 ? 1 : 0, row[4] == 2 ? 1 : 0})
                .getSubVector(0, regressors);
    RealMatrix bread =
        MatrixUtils.inverse(
            rows.stream()
                .map(
                    row ->
                        design
                            .apply(row, instrument)
                            .mapMultiply(row[5])
                            .outerProduct(design.apply(row, 1)))
                .reduce(RealMatrix::add)
                .orElseThrow());
    RealVector beta =
        bread.operate(
            rows.stream()
                .map(row -> design.apply(row, instrument).mapMultiply(row[5] * row[1] * row[2]))
                .reduce(RealVector::add)
                .orElseThrow());
    double[] influences = new double[CLUSTERS];
    rows.forEach(
        row ->
            influences[(int) row[6]] +=
                bread.operate(design.apply(row, instrument)).getEntry(0)
                    * row[5]
                    * (row[1] * row[2] - beta.dotProduct(design.apply(row, 1))));
    assertEquals(beta.getEntry(0), sample.probabilities()[3], 1e-10);
    assertEquals(
        StatUtils.sumSq(influences) * CLUSTERS / (CLUSTERS - 1),
        CellInfluences.covariance(new ArmMeans(sample, false))[3][3],
        1e-12);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e4})
  void aBootstrapIsMultinomialWithinEachArm(double scale) {
    Resampler resampler =
        new Resampler(
            new double[] {10 * scale, 30 * scale, 7 * scale}, new int[0], new int[] {0, 0, 1});
    List<double[]> draws =
        IntStream.range(0, 4000)
            .mapToObj(i -> resampler.bootstrap(new Streams(1, "").draw(i)))
            .toList();
    draws.forEach(
        draw ->
            assertArrayEquals(
                new double[] {40 * scale, 7 * scale}, new double[] {draw[0] + draw[1], draw[2]}));
    double[] first = draws.stream().mapToDouble(draw -> draw[0]).toArray();
    double variance = 40 * scale * 0.25 * 0.75;
    assertEquals(10 * scale, StatUtils.mean(first), 4 * Math.sqrt(variance / 4000));
    assertEquals(variance, StatUtils.variance(first), 0.1 * variance);
  }

  @Test
  void clustersAreDrawnWholeAndSubsamplesRepeatNone() {
    double[] counts = {1, 2, 3, 4, 5, 6};
    Resampler resampler =
        new Resampler(counts, new int[] {0, 0, 1, 2, 2, 3}, new int[] {0, 0, 0, 1, 1, 1});
    Set<List<Double>> seen = new HashSet<>();
    for (int i = 0; i < 100; i++) {
      seen.add(
          Arrays.stream(resampler.subsample(new Streams(1, "").draw(i), 2).counts(counts.length))
              .boxed()
              .toList());
    }
    assertEquals(
        Set.of(
            List.of(1.0, 2.0, 0.0, 4.0, 5.0, 0.0),
            List.of(1.0, 2.0, 0.0, 0.0, 0.0, 6.0),
            List.of(0.0, 0.0, 3.0, 4.0, 5.0, 0.0),
            List.of(0.0, 0.0, 3.0, 0.0, 0.0, 6.0)),
        seen);
  }

  @Test
  void threeAdjustedArmsDescribeOnePopulation() {
    // The outcome depends only on x, and the arms' chances differ by x.
    Map<String, List<Double>> data =
        Plans.counts(
            "x D Y", new int[] {2, 3, 2}, 640, 160, 80, 20, 80, 20, 20, 80, 20, 80, 160, 640);
    Sample sample =
        LoadedModel.of(
                Plans.check(
                    "data { counts n; adjust for x }\n"
                        + "randomized treatment D in 0..2\n"
                        + "outcome Y(D) in {0, 1}"),
                DataSource.columns(data))
            .sample();
    assertArrayEquals(new double[] {0.5, 0.5, 0.5, 0.5, 0.5, 0.5}, sample.probabilities(), 1e-12);
    double covariance = 0;
    for (int row = 0; row < sample.rows(); row++) {
      double[] nudged = sample.counts().clone();
      nudged[row] += 1e-4;
      double[] moved = sample.withCounts(nudged).probabilities();
      covariance += sample.counts()[row] * (moved[1] - 0.5) * (moved[5] - 0.5) / 1e-8;
    }
    assertEquals(
        covariance * 2000 / 1999,
        CellInfluences.covariance(new ArmMeans(sample, false))[1][5],
        1e-9);
  }

  @Test
  void negativeSharesBecomeADistributionWithTheSameMean() {
    Random random = new Random(16);
    double[] values = random.doubles(50).toArray();
    double[] signed =
        Arrays.stream(values).map(value -> 1.5 - 2 * value + random.nextGaussian() / 2).toArray();
    double[] shares = Vectors.scaled(signed, 1 / Arrays.stream(signed).sum());
    ObservedDistribution.Values proper =
        SignedValues.proper(
                new ObservedDistribution.Values(
                    Arrays.stream(values)
                        .mapToObj(value -> new double[] {value})
                        .toArray(double[][]::new),
                    shares))
            .orElseThrow();
    assertTrue(StatUtils.min(shares) < 0 && StatUtils.min(proper.shares()) >= 0);
    assertEquals(1, StatUtils.sum(proper.shares()), 1e-12);
    assertEquals(
        Vectors.dot(values, shares),
        Vectors.dot(
            Arrays.stream(proper.outcomes()).mapToDouble(unit -> unit[0]).toArray(),
            proper.shares()),
        1e-12);
  }
}
