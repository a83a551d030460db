package bracket.compiler.plan;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.CheckedPlans;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The clauses that each result of one plan rests on, listed by hand. */
class DependenciesTest {
  private static final CanonicalPlan PLAN =
      CheckedPlans.instrument(
              """
              stratum takers: D(1) == 1
              stratum compliers: takers and D(0) == 0
              assume monotone: D(1) >= D(0)
              relax monotone by 0.1
              bound ate: E[Y(1) - Y(0)]
              bound late: E[Y(1) - Y(0) | compliers]
              test zero: late == 0
              scenario free { drop monotone }
              estimate a: 0.3 se 0.1
              estimate b: 0.2 se 0.1
              test agree: same_sign(a, b, correlation: 0)
              """)
          .canonical();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ate | baseline | analysis ate, assume monotone, relax monotone
          ate | free | analysis ate, drop monotone, scenario free
          zero | free | analysis late, analysis zero, drop monotone, scenario free, stratum compliers, stratum takers
          agree | baseline | analysis a, analysis agree, analysis b
          """)
  void aResultRestsOnWhatItNamesAndWhatIsInForce(String name, String scenario, String expected) {
    assertEquals(
        expected,
        new Dependencies(PLAN)
            .of(name, scenario, PLAN).stream()
                .filter(key -> !Set.of("variable", "inference", "data").contains(key.space()))
                .map(key -> key.space() + " " + key.name())
                .sorted()
                .collect(Collectors.joining(", ")));
  }

  @ParameterizedTest
  @CsvSource({"ate, true", "zero, true", "a, false", "agree, false"})
  void reportedEstimatesNeedNoData(String name, boolean reads) {
    Dependencies dependencies = new Dependencies(PLAN);
    assertEquals(reads, dependencies.readsData(name));
    assertEquals(
        reads,
        dependencies.of(name, "baseline", PLAN).contains(new Clause.Key("variable", "Y", null)));
  }
}
