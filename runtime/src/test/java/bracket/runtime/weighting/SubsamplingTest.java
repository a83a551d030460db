package bracket.runtime.weighting;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Question;
import bracket.grammar.tree.Relation;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.Interval;
import bracket.runtime.work.Streams;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the draws, and the interval's formula. */
class SubsamplingTest {
  private static final int DRAWS = 4000;
  private static final double[] COUNTS = {1, 50, 9, 40};

  @ParameterizedTest
  @ValueSource(ints = {10, 60})
  void countsAreDrawnHypergeometrically(int size) {
    Subsampler sampler = sampler(new int[0]);
    double[] taken = new double[DRAWS];
    for (int i = 0; i < DRAWS; i++) {
      Units units = sampler.draw(size, new Streams(1, "test").draw(i));
      assertEquals(size, Arrays.stream(units.counts()).sum());
      int row = Arrays.binarySearch(units.outcomes(), 1);
      taken[i] = row < 0 ? 0 : units.counts()[row];
    }
    double variance = size * 0.25 * (100 - size) / 99;
    assertEquals(
        size / 2.0, Arrays.stream(taken).average().orElseThrow(), 4 * Math.sqrt(variance / DRAWS));
    assertEquals(
        variance,
        Arrays.stream(taken).map(k -> Math.pow(k - size / 2.0, 2)).average().orElseThrow(),
        0.08 * variance);
  }

  @Test
  void clustersAreDrawnWhole() {
    Subsampler sampler = sampler(new int[] {0, 1, 2, 0});
    assertEquals(
        Set.of("[1.0, 40.0]", "[50.0]", "[9.0]"),
        IntStream.range(0, 50)
            .mapToObj(
                i -> Arrays.toString(sampler.draw(1, new Streams(1, "test").draw(i)).counts()))
            .collect(Collectors.toSet()));
  }

  @Test
  void intervalAndTestFollowAppendixC() {
    // The 196th of 200 is the 97.5% point.
    // The lower bounds run from 1 - 49 to 1 + 150, and the upper ones from 2 - 98 to 2 + 300.
    List<Range> draws =
        IntStream.rangeClosed(-49, 150).mapToObj(k -> new Range(1 + k, 2 + 2 * k)).toList();
    Spread spread = Spread.of(new Range(1, 2), draws, 0.5);
    Interval interval = spread.interval(Inference.DEFAULT);
    assertEquals(1 - 0.5 * 146, interval.lower());
    assertEquals(2 + 0.5 * 90, interval.upper());
    for (double value : new double[] {-72.1, -71.9, 1.5, 46.9, 47.1}) {
      assertEquals(
          value < -72 || value > 47,
          spread
              .test(new Question.Threshold<>("", Relation.EQUAL, value), Inference.DEFAULT)
              .reject());
    }
    assertEquals(
        12 / 201.0,
        spread
            .test(new Question.Threshold<>("", Relation.AT_MOST, -69), Inference.DEFAULT)
            .pValue());
    assertEquals(
        1,
        spread
            .test(new Question.Threshold<>("", Relation.AT_LEAST, -69), Inference.DEFAULT)
            .pValue());
  }

  private static Subsampler sampler(int[] clusters) {
    double[] ones = {1, 1, 1, 1};
    Units units = new Units(ones, ones, new double[] {0, 1, 2, 3}, COUNTS, COUNTS, new double[0][]);
    return new Subsampler(
        new Survey(
            "",
            units,
            List.of(),
            clusters,
            new DataSummary(4, 4, "", 100L, null, List.of(), List.of(), 0L, List.of(), List.of())));
  }
}
