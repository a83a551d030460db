package bracket.runtime.design;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.design.Design;
import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.Plans;
import bracket.runtime.sample.Sample;
import java.util.Arrays;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Drawn studies against the sizes and frequencies that their design implies. */
class StudySamplerTest {
  private static final Sample POPULATION =
      PopulationMeansTest.means(Plans.check(PopulationMeansTest.TRIAL)).table();

  private static StudySampler sampler(String settings, double mixing) {
    Design design =
        Plans.check(PopulationMeansTest.TRIAL + "simulation { " + settings + " }").design();
    return new StudySampler(POPULATION, design, mixing, false);
  }

  @ParameterizedTest
  @CsvSource({"300, 100, 200", "100, 33, 67", "101, 34, 67"})
  void armsGetTheirSharesByLargestRemainders(int size, double first, double second) {
    assertArrayEquals(
        new double[] {first, second},
        sampler("allocation 1, 2", 1).draw(size, new SplitMix64(1L)).armSizes());
  }

  @Test
  void anArmNeedsTwoUnits() {
    assertArrayEquals(new int[] {2, 18}, sampler("allocation 1, 9", 1).split(20));
    assertThrows(InvalidDesignException.class, () -> sampler("allocation 1, 9", 1).split(10));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.25, 1})
  void mixingMovesTheSecondArmTowardsTheFirst(double mixing) {
    double[] expected = PopulationMeansTest.CELLS.clone();
    for (int cell = 0; cell < 4; cell++) {
      expected[4 + cell] = mixing * expected[4 + cell] + (1 - mixing) * expected[cell];
    }
    StudySampler sampler = sampler("allocation 1, 1", mixing);
    assertArrayEquals(expected, sampler.expected().probabilities(), 1e-12);
    double fourErrors = 4 * Math.sqrt(0.25 / 100_000);
    assertArrayEquals(
        expected, sampler.draw(200_000, new SplitMix64(2L)).probabilities(), fourErrors);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3, 0.8})
  void madeUpClustersHaveTheirSizeAndCorrelation(double icc) {
    Design design =
        Plans.check(
                PopulationMeansTest.TRIAL
                    + "data \"d.csv\" { cluster school }; simulation { cluster_size 2; icc "
                    + icc
                    + " }")
            .design();
    Sample study = new StudySampler(POPULATION, design, 1, true).draw(20_000, new SplitMix64(3L));
    double[] units = new double[20_000];
    double[] successes = new double[20_000];
    for (int row = 0; row < study.rows(); row++) {
      units[study.clusters()[row]] += study.counts()[row];
      successes[study.clusters()[row]] += study.counts()[row] * (study.cells()[row] % 2);
    }
    assertTrue(Arrays.stream(units).allMatch(n -> n == 2));
    // A pair differs with probability 2 p (1 - p) (1 - icc), and p is 0.44 or 0.56.
    assertEquals(
        2 * 0.44 * 0.56 * (1 - icc),
        Arrays.stream(successes).filter(n -> n == 1).count() / 20_000.0,
        0.015);
  }

  @Test
  void aPilotsClustersAreDrawnWhole() {
    // Two clusters in each arm; every cluster has three units in one cell and one in the next.
    Sample pilot =
        new Sample(
            POPULATION.graph(),
            new int[] {0, 1, 2, 3, 4, 5, 6, 7},
            new double[] {3, 1, 3, 1, 3, 1, 3, 1},
            new double[] {1, 1, 1, 1, 1, 1, 1, 1},
            new int[] {0, 0, 1, 1, 2, 2, 3, 3},
            new double[8][0],
            null);
    Sample study = new StudySampler(pilot, Design.USUAL, 1, true).draw(10, new SplitMix64(4L));
    assertEquals(10, study.clusterCount());
    assertArrayEquals(new double[] {20, 20}, study.armSizes());
    for (int row = 0; row < study.rows(); row += 2) {
      assertEquals(study.clusters()[row], study.clusters()[row + 1]);
      assertEquals(study.cells()[row] + 1, study.cells()[row + 1]);
    }
  }

  @Test
  void aBlockedStudyFixesEachCellsProportions() {
    CheckedPlan plan =
        Plans.check(
            """
            covariate G in {0, 1}
            randomized treatment D in {0, 1}
            outcome Y(D) in {0, 1}
            bound ate: E[Y(1) - Y(0)]
            population { 0.25: G == 0; 0.75: G == 1 }
            simulation { blocked true; allocation 1, 1, 1, 4 }
            """);
    StudySampler sampler =
        new StudySampler(PopulationMeansTest.means(plan).table(), plan.design(), 1, false);
    for (long seed = 0; seed < 20; seed++) {
      Sample drawn = sampler.draw(4000, new SplitMix64(seed));
      drawn
          .rowsByBlock()
          .forEach(
              (block, rows) -> {
                double[] sizes = drawn.block(rows).armSizes();
                double units = sizes[0] + sizes[1];
                assertEquals(block == 0 ? 1000 : 3000, units, 120);
                assertEquals(units * (block == 0 ? 0.5 : 0.8), sizes[1], 1);
              });
    }
  }
}
