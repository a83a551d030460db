package bracket.runtime.learning;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.numerics.LinkFunctions;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.sampling.SamplingDesign;
import bracket.runtime.work.Streams;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrossFitTest {
  private static final int ROWS = 400;

  private static SamplingDesign design(double count, int[] clusters) {
    return SamplingDesign.of(
        DoubleStream.generate(() -> count).limit(ROWS).toArray(),
        DoubleStream.generate(() -> 1).limit(ROWS).toArray(),
        clusters);
  }

  private static Split split(SamplingDesign design) {
    return Split.deal(design, new int[ROWS], 5, new Streams(1, "").draw(0));
  }

  /** Validity rests on this. */
  @ParameterizedTest
  @CsvSource({"regression, true", "regression, false", "trees, true", "trees, false"})
  void aFoldsOutcomesDoNotMoveItsPredictions(String learner, boolean isBinary) {
    Random random = new Random(1);
    double[] x = DoubleStream.generate(random::nextGaussian).limit(ROWS).toArray();
    double[] y =
        Arrays.stream(x)
            .map(value -> Math.max(-2, Math.min(2, value + random.nextGaussian())))
            .map(value -> !isBinary ? value : value > 0 ? 1 : 0)
            .toArray();
    SamplingDesign design = design(1, new int[0]);
    Split split = split(design);
    int[] rows = split.folds().get(2).rows();
    Supplier<double[]> predict =
        () ->
            new CrossFit(
                    Examples.of(split, design, new int[ROWS], row -> y[row], isBinary),
                    Learner.named(learner, Features.ofNumber(x)),
                    new int[0],
                    true,
                    new Streams(1, ""))
                .predict(2, rows, 0);
    double[] before = predict.get();
    double[] own = Vectors.pick(y, rows);
    IntStream.range(0, rows.length).forEach(i -> y[rows[i]] = own[rows.length - 1 - i]);
    assertArrayEquals(before, predict.get(), 1e-9);
    assertTrue(Arrays.stream(before).distinct().count() > 3);
  }

  @Test
  void clustersStayWholeAndAlikeUnitsAreDealtSingly() {
    int[] clusters = IntStream.range(0, ROWS).map(row -> row / 20).toArray();
    split(design(1, clusters))
        .folds()
        .forEach(
            fold -> {
              assertEquals(80, fold.rows().length);
              assertEquals(
                  4, Arrays.stream(fold.rows()).map(row -> clusters[row]).distinct().count());
            });
    List<Split.Fold> folds = split(design(100, new int[0])).folds();
    assertEquals(
        100 * ROWS, folds.stream().flatMapToDouble(fold -> Arrays.stream(fold.units())).sum());
    assertEquals(
        16,
        Arrays.stream(folds.get(0).units())
            .map(units -> (units - 20) * (units - 20))
            .average()
            .orElseThrow(),
        4);
  }

  @Test
  void theRoughLogisticHasFourDigits() {
    for (double index = -12; index < 12; index += 0.37) {
      assertEquals(1 / (1 + Math.exp(-index)), LinkFunctions.roughLogistic(index), 1e-5);
    }
  }
}
