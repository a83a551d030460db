package bracket.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Model;
import bracket.compiler.types.ResponseTypes;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.math.BigInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;

/** Random graphs, restrictions and targets against plain enumeration. */
class EnumerationTest {
  private static final String QUIET = "inference { intervals none }";

  @Property(tries = 250, seed = "1", shrinking = ShrinkingMode.OFF)
  void boundsEqualEnumerationAndHoldTheTruth(@ForAll long seed) {
    RandomStudy study = new RandomStudy(seed, 3_000);
    String plan = study.plan(true, QUIET);
    Results results = Plans.run(plan, study.data());
    if (Double.isNaN(study.enumerated(false))) {
      assertEquals(Status.UNDEFINED, Plans.result(results, "it").status(), plan);
      return;
    }
    Finding.Bound bound = Plans.bound(results, "it");
    assertEquals(study.enumerated(false), bound.lower(), 1e-7, plan);
    assertEquals(study.enumerated(true), bound.upper(), 1e-7, plan);
    assertFalse(study.truth() < bound.lower() - 1e-9 || study.truth() > bound.upper() + 1e-9, plan);

    Finding.Bound wider = Plans.bound(Plans.run(study.plan(false, QUIET), study.data()), "it");
    assertTrue(
        wider.lower() <= bound.lower() + 1e-9 && wider.upper() >= bound.upper() - 1e-9, plan);
  }

  @Property(tries = 150, seed = "2", shrinking = ShrinkingMode.OFF)
  void typesAreCountedWithoutListing(@ForAll long seed) {
    RandomStudy study = new RandomStudy(seed, 5_000);
    Model model = Plans.check(study.plan(true, QUIET)).model();
    assertEquals(
        BigInteger.valueOf(study.admissible.size()),
        ResponseTypes.count(model.graph(), Assumption.sure(model.analysis().baseline())));
  }

  @Property(tries = 60, seed = "3", shrinking = ShrinkingMode.OFF)
  void intervalsHoldTheBounds(@ForAll long seed) {
    RandomStudy study = new RandomStudy(seed, 1_000);
    String plan = study.plan(true, "") + "test fit: model\n";
    Results results = Plans.run(plan, study.data());
    assertFalse(results.anyFailed(), () -> plan + results.results());
    assertEquals(1, Plans.test(results, "fit").pValue(), plan);
    if (Plans.result(results, "it").status() == Status.OK) {
      Finding.Bound bound = Plans.bound(results, "it");
      assertTrue(
          bound.interval().lower() <= bound.lower() + 1e-9
              && bound.interval().upper() >= bound.upper() - 1e-9,
          plan);
    }
  }
}
