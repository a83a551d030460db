package bracket.runtime.incomplete;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.runtime.Plans;
import bracket.runtime.Runner;
import bracket.runtime.driver.Run;
import bracket.runtime.results.ExactCertificate;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import bracket.runtime.work.Workers;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Bounds from incomplete data, against listing every type. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class IncompleteEnumerationTest {
  private static Results run(IncompleteStudy study, String extra) {
    return Runner.run(new Run(Plans.check(study.plan(extra)), study.data(), Workers.ONE));
  }

  private static void check(long seed, IncompleteStudy.Design design, boolean isReal) {
    Random random = new Random(seed);
    IncompleteStudy study = new IncompleteStudy(random, design, isReal);
    // Between the values that occur, a real outcome can be helped in ways that a listed one cannot.
    List<IncompleteStudy.Goal> goals =
        IncompleteStudy.GOALS.stream()
            .filter(goal -> !isReal || !goal.text().startsWith("P[Y"))
            .toList();
    IncompleteStudy.Goal goal = goals.get(random.nextInt(goals.size()));
    String extra = "inference { intervals none }\nbound it: " + goal.text();
    Results results = run(study, extra);
    Finding.Bound bound = Plans.bound(results, "it");
    double lower = study.enumerated(goal, false);
    double upper = study.enumerated(goal, true);
    String plan = study.plan(extra);
    assertTrue(bound.lower() <= lower + 1e-7 && upper <= bound.upper() + 1e-7, plan);
    assertTrue(
        isReal || Plans.result(results, "it").detail(ExactCertificate.class).isPresent(), plan);
    if (!isReal || bound.sharp()) {
      assertEquals(lower, bound.lower(), 1e-7, plan);
      assertEquals(upper, bound.upper(), 1e-7, plan);
    }
  }

  @Property(tries = 48, seed = "1")
  void boundsEqualEnumeration(@ForAll long seed, @ForAll IncompleteStudy.Design design) {
    check(seed, design, false);
  }

  @Property(tries = 48, seed = "2")
  void aRealOutcomesBoundsEqualItWhereTheyAreCalledSharp(
      @ForAll long seed, @ForAll IncompleteStudy.Design design) {
    check(seed, design, true);
  }

  @Property(tries = 18, seed = "3")
  void intervalsHoldTheTruthAndTheModelFits(
      @ForAll long seed, @ForAll IncompleteStudy.Design design, @ForAll boolean isReal) {
    IncompleteStudy study = new IncompleteStudy(new Random(seed), design, isReal);
    IncompleteStudy.Goal goal = IncompleteStudy.GOALS.get(0);
    String extra = "test fit: model\nbound it: " + goal.text();
    Results results = run(study, extra);
    Finding.Bound bound = Plans.bound(results, "it");
    assertEquals(1, Plans.test(results, "fit").pValue(), study.plan(extra));
    assertTrue(
        bound.interval().lower() < bound.lower()
            && bound.lower() <= study.truth(goal) + 1e-9
            && study.truth(goal) <= bound.upper() + 1e-9
            && bound.upper() < bound.interval().upper(),
        study.plan(extra));
  }
}
