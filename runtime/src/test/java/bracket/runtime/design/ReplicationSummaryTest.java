package bracket.runtime.design;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rates, means and sample sizes from a few replications, worked by hand. */
class ReplicationSummaryTest {
  private static final DesignAnalysis.Truth TRUTH =
      new DesignAnalysis.Truth(Status.OK, 0.2, 0.1, 0.4, null);

  private static ReplicationSummary.Outcome outcome(Finding finding) {
    return ReplicationSummary.Outcome.of(Result.ok("it", "baseline", finding), 0.95);
  }

  private static ReplicationSummary.Outcome interval(double from, double to) {
    return outcome(new Finding.Bound(from, to, true, Interval.of(from, to, 0.95, "any", null)));
  }

  private static DesignAnalysis.Point withPower(int size, double power) {
    return new DesignAnalysis.Point(
        size, null, null, null, null, null, null, new DesignAnalysis.Average(power, null), 0, 0, 0);
  }

  @Test
  void ratesAreOfAllStudiesAndMeansOfThoseWithANumber() {
    DesignAnalysis.Point point =
        ReplicationSummary.point(
            100,
            TRUTH,
            List.of(
                interval(0.05, 0.45),
                interval(-0.1, 0.3),
                interval(0.1, 0.2),
                ReplicationSummary.Outcome.FAILED));
    assertEquals(0.75, point.coverage().mean(), 1e-9);
    assertEquals(0.25, point.endCoverage().mean(), 1e-9);
    assertEquals(0.5, point.power().mean(), 1e-9);
    assertEquals(Math.sqrt(0.5 * 0.5 / 3), point.power().se(), 1e-9);
    assertEquals(0.3, point.intervalWidth().mean(), 1e-9);
    assertEquals(0.1, point.intervalWidth().se(), 1e-9);
    assertEquals(1, point.failed());
  }

  @Test
  void anEmptyIntervalNeitherCoversNorRejects() {
    Interval empty = new Interval(null, null, 0.95, "any", true, null);
    DesignAnalysis.Point point =
        ReplicationSummary.point(
            100, TRUTH, List.of(outcome(new Finding.Bound(null, null, null, empty))));
    assertEquals(new DesignAnalysis.Average(0, null), point.coverage());
    assertEquals(new DesignAnalysis.Average(0, null), point.power());
    assertNull(point.intervalWidth());
  }

  @ParameterizedTest
  @CsvSource({"1.95, false", "1.97, true", "-1.97, true"})
  void anEstimateHasTheNormalInterval(double value, boolean rejects) {
    ReplicationSummary.Outcome outcome = outcome(new Finding.Estimate(value, 1.0));
    assertEquals(value + 1.959964, outcome.to(), 1e-6);
    assertEquals(rejects, outcome.rejects());
  }

  @Test
  void thePowerMustHoldAtEveryLargerSize() {
    List<DesignAnalysis.Point> points =
        List.of(withPower(10, 0.85), withPower(20, 0.7), withPower(40, 0.8), withPower(80, 0.9));
    assertEquals(OptionalInt.of(2), ReplicationSummary.reaching(points, 0.8));
    assertEquals(OptionalInt.empty(), ReplicationSummary.reaching(points, 0.95));
  }

  @Test
  void interpolationGivesTheTextbookSizeOfAZTest() {
    // An effect of 0.2 has the power Phi(0.2 sqrt(n) - 1.96), and needs (2.8016 / 0.2)^2 = 196.2.
    assertEquals(
        197,
        ReplicationSummary.interpolate(withPower(100, 0.51597), withPower(400, 0.97933), 0.8, 500));
  }
}
