package bracket.runtime.design;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.Plans;
import bracket.runtime.data.DataSource;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.Status;
import bracket.runtime.sample.LoadedModel;
import bracket.runtime.sample.Sample;
import bracket.runtime.work.Progress;
import bracket.runtime.work.Workers;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole simulations: their truth, their repeatability, and the tables that they write. */
class SimulationTest {
  private static final String TRIAL =
      PopulationMeansTest.TRIAL
          + """
          assume monotone: D(1) >= D(0)
          bound late: E[Y(1) - Y(0) | compliers]
          inference { intervals none }
          """;

  private static DesignAnalysis simulate(String sizes, long seed, int threads) {
    CheckedPlan plan = Plans.check(TRIAL + "simulation { replications 20; sizes " + sizes + " }");
    return new Simulation(plan, plan.design(), null, List.of(), seed)
        .run(new Workers(threads, Progress.NONE));
  }

  @Test
  void theSeedAloneDecidesTheResults() {
    DesignAnalysis first = simulate("500, 1000", 1, 1);
    assertEquals(first, simulate("500, 1000", 1, 3));
    assertEquals(
        first.curves().get(0).points().get(1),
        simulate("1000", 1, 2).curves().get(0).points().get(0));
    assertNotEquals(first.curves(), simulate("500, 1000", 2, 1).curves());
  }

  @Test
  void studiesCentreOnTheTrueEffect() {
    DesignAnalysis.Curve curve = simulate("10000", 1, 1).curves().get(0);
    assertEquals(new DesignAnalysis.Truth(Status.OK, 0.2, 0.2, 0.2, null), curve.truth());
    // The Wald ratio's standard error is about sqrt(4 * 0.25 / n) / 0.6.
    assertEquals(0.2, curve.points().get(0).lower().mean(), 4 * 0.01 / 0.6 / Math.sqrt(20));
  }

  @ParameterizedTest
  @ValueSource(strings = {"where age >= 18", "counts n", "cluster school"})
  void aSimulatedTableLoadsAsTheSampleThatItWasMadeFrom(String setting) {
    boolean clustered = setting.startsWith("cluster");
    CheckedPlan plan =
        Plans.check(
            """
            data "study.csv" { %s }
            randomized treatment D in {control, offer} from arm
            selection S(D) in {0, 1} from hours > 0
            outcome Y(D) in [0, 10] from cents / 100 cut at 4
            population { 0.5: Y(offer) > 4; 0.5: S(offer) == 1 }
            simulation { %s }
            """
                .formatted(setting, clustered ? "cluster_size 3; icc 0.2" : "sizes 60"));
    SplitMix64 random = new SplitMix64(1L);
    Sample drawn =
        new StudySampler(PopulationMeansTest.means(plan).table(), plan.design(), 1, clustered)
            .draw(60, random);

    Sample loaded =
        LoadedModel.of(plan, DataSource.columns(new SimulatedTable(plan.data()).of(drawn, random)))
            .sample();

    assertEquals(units(drawn), units(loaded));
    assertEquals(60, loaded.independent());
  }

  /** The number of units with each cell and outcome, the latter in thousandths. */
  private static Map<List<Long>, Double> units(Sample sample) {
    Map<List<Long>, Double> units = new HashMap<>();
    for (int row = 0; row < sample.rows(); row++) {
      units.merge(
          List.of((long) sample.cells()[row], Math.round(1000 * sample.outcomes()[row][0])),
          sample.counts()[row],
          Double::sum);
    }
    return units;
  }
}
