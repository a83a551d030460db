package bracket.runtime.sample;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import bracket.runtime.table.DataError;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Absorbed factors, offsets and stray codes under {@code adjust for}, and what is said of them. */
class AdjustmentTest {
  private static Results run(String covariates, int arms, List<double[]> rows) {
    return Plans.run(
        "data { adjust for "
            + covariates
            + " }\nrandomized treatment D in 0.."
            + (arms - 1)
            + "\noutcome Y(D) in {0, 1}\nbound it: E[Y(1) - Y(0)]",
        Plans.table("D Y block wave x w", rows));
  }

  private static List<double[]> units(Random random, int arms, int blocks) {
    List<double[]> rows = new ArrayList<>();
    for (int block = 0; block < blocks; block++) {
      for (int unit = 0; unit < 30; unit++) {
        double x = random.nextInt(7);
        double d =
            unit < arms
                ? unit
                : random.nextDouble() < 0.1 + 0.07 * x + 0.05 * (block % 3)
                    ? 1
                    : random.nextInt(arms);
        rows.add(
            new double[] {
              d,
              random.nextDouble() < 0.2 + 0.05 * x + 0.1 * d ? 1 : 0,
              block,
              random.nextInt(3),
              x,
              random.nextInt(4)
            });
      }
    }
    return rows;
  }

  private static List<double[]> changed(List<double[]> rows, Consumer<double[]> change) {
    List<double[]> copy = rows.stream().map(double[]::clone).toList();
    copy.forEach(change);
    return copy;
  }

  @Property(tries = 12, seed = "51", shrinking = ShrinkingMode.OFF)
  void anAbsorbedFactorEqualsItsIndicators(@ForAll long seed) {
    Random random = new Random(seed);
    int arms = 2 + random.nextInt(2);
    List<double[]> rows = units(random, arms, 5);
    Finding.Bound absorbed =
        Plans.bound(run("x, factor(wave), factor(block), factor(block >= 3)", arms, rows), "it");
    Finding.Bound written =
        Plans.bound(
            run(
                "x, wave == 1, wave == 2, block == 1, block == 2, block == 3, block == 4",
                arms,
                rows),
            "it");
    assertEquals(written.lower(), absorbed.lower(), 1e-11);
    assertEquals(written.interval().upper(), absorbed.interval().upper(), 1e-8);
  }

  @Test
  void tenThousandBlocksGiveTheMeanOfTheirDifferences() {
    Random random = new Random(1);
    List<double[]> rows =
        IntStream.range(0, 40_000)
            .mapToObj(i -> new double[] {i % 2, random.nextInt(2), i / 4, 0, 0, 0})
            .toList();
    double expected = rows.stream().mapToDouble(row -> (2 * row[0] - 1) * row[1] / 20_000).sum();
    Results results = run("factor(block)", 2, rows);
    Plans.assertBounds(expected, expected, results, "it");
    assertEquals(List.of(), Plans.result(results, "it").notes());
  }

  @Property(tries = 25, seed = "52", shrinking = ShrinkingMode.OFF)
  void aCovariatesScaleAndOffsetChangeNothing(@ForAll long seed) {
    Random random = new Random(seed);
    int arms = 2 + random.nextInt(2);
    List<double[]> rows = units(random, arms, 4);
    double scale = Math.scalb(1.0, random.nextInt(70) - 30);
    double offset = scale * Math.pow(10, random.nextInt(13));
    Results far = run("x, w", arms, changed(rows, row -> row[4] = offset + scale * row[4]));
    assertEquals(
        Plans.bound(run("x, w", arms, rows), "it").lower(), Plans.bound(far, "it").lower(), 1e-9);
  }

  /** As the code grows, the two columns come to span their difference and that unit's indicator. */
  @ParameterizedTest
  @ValueSource(doubles = {9_999_999_999.0, 999_999_999_999.0})
  void twoCovariatesWithOneStrayCodeAreBothKept(double code) {
    List<double[]> rows = units(new Random(3), 2, 4);
    rows.add(new double[] {1, 1, 0, 0, code, code});
    assertEquals(
        Plans.bound(run("x - w, x > 100", 2, rows), "it").lower(),
        Plans.bound(run("x, w", 2, rows), "it").lower(),
        1e-6);
  }

  @Test
  void whatIsLeftOutIsNamed() {
    List<double[]> rows =
        changed(units(new Random(4), 2, 4), row -> row[0] = row[2] == 2 ? 1 : row[0]);
    Results results = run("factor(block), x, 2 * x + 1e9", 2, rows);
    assertTrue(
        results.warnings().get(0).endsWith("collinear with the other covariates: '2 * x + 1e9'."),
        results.warnings().toString());
    assertEquals(
        "Only one arm occurs where block = 2. The results say nothing of those 30 units, of 120.",
        results.warnings().get(1));
    assertTrue(
        Plans.result(results, "it")
            .notes()
            .get(0)
            .startsWith("This concerns a reweighted population"));
    assertTrue(
        results
            .plan()
            .find("bound", "it")
            .orElseThrow()
            .words()
            .endsWith("weighted by the variance of assignment there."));
  }

  @Test
  void anErrorNamesItsBlockOrCovariate() {
    List<double[]> rows =
        changed(
            units(new Random(5), 3, 4), row -> row[0] = row[2] == 2 ? Math.max(1, row[0]) : row[0]);
    assertTrue(
        assertThrows(DataError.class, () -> run("factor(wave), factor(block)", 3, rows))
            .getMessage()
            .contains("block = 2 has no unit with D = 0"));
    List<double[]> determined = changed(units(new Random(5), 2, 4), row -> row[5] = 5 + row[0]);
    assertTrue(
        assertThrows(DataError.class, () -> run("x, w, wave", 2, determined))
            .getMessage()
            .contains("'w' under 'adjust for' determines the arm"));
  }
}
