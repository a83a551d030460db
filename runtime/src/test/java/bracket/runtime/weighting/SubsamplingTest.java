package bracket.runtime.weighting;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Question;
import bracket.grammar.tree.Relation;
import bracket.runtime.results.Interval;
import bracket.runtime.sampling.PooledSubsampler;
import bracket.runtime.sampling.SamplingDesign;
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
    PooledSubsampler sampler = sampler(new int[0]);
    double[] taken = new double[DRAWS];
    for (int i = 0; i < DRAWS; i++) {
      double[] counts =
          sampler.subsample(new Streams(1, "test").draw(i), size).counts(COUNTS.length);
      assertEquals(size, Arrays.stream(counts).sum());
      taken[i] = counts[1];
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
    PooledSubsampler sampler = sampler(new int[] {0, 1, 2, 0});
    assertEquals(
        Set.of("[1.0, 40.0]", "[50.0]", "[9.0]"),
        IntStream.range(0, 50)
            .mapToObj(
                i -> Arrays.toString(sampler.subsample(new Streams(1, "test").draw(i), 1).counts()))
            .collect(Collectors.toSet()));
  }

  @Test
  void intervalAndTestFollowAppendixC() {
    // The 196th of 200 is the 97.5% point.
    // The lower bounds run from 1 - 49 to 1 + 150, and the upper ones from 2 - 98 to 2 + 300.
    List<Range> draws =
        IntStream.rangeClosed(-49, 150).mapToObj(k -> new Range(1 + k, 2 + 2 * k)).toList();
    SubsampledBounds subsampled = SubsampledBounds.of(new Range(1, 2), draws, 0.5);
    Interval interval = subsampled.interval(Inference.DEFAULT);
    assertEquals(1 - 0.5 * 146, interval.lower());
    assertEquals(2 + 0.5 * 90, interval.upper());
    for (double value : new double[] {-72.1, -71.9, 1.5, 46.9, 47.1}) {
      assertEquals(
          value < -72 || value > 47,
          subsampled
              .test(new Question.Threshold<>("", Relation.EQUAL, value), Inference.DEFAULT)
              .reject());
    }
    assertEquals(
        12 / 201.0,
        subsampled
            .test(new Question.Threshold<>("", Relation.AT_MOST, -69), Inference.DEFAULT)
            .pValue());
    assertEquals(
        1,
        subsampled
            .test(new Question.Threshold<>("", Relation.AT_LEAST, -69), Inference.DEFAULT)
            .pValue());
  }

  private static PooledSubsampler sampler(int[] clusters) {
    return new PooledSubsampler(SamplingDesign.of(COUNTS, new double[] {1, 1, 1, 1}, clusters));
  }
}
