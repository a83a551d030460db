package bracket.runtime.design;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.model.Variable;
import bracket.compiler.plan.CheckedPlan;
import bracket.runtime.Plans;
import bracket.runtime.data.ColumnRequest;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Fields that are found for column expressions, against inverses worked by hand. */
class FieldSearchTest {
  private static Map<String, String> fields(
      String treatment, int level, String outcome, double value) {
    CheckedPlan plan =
        Plans.check(
            "randomized treatment D in {0, 1} from "
                + treatment
                + "\noutcome Y(D) in real from "
                + outcome);
    List<Variable> variables = plan.model().graph().variables();
    return new FieldSearch(plan.data())
        .fields(
            List.of(
                new FieldSearch.Goal(ColumnRequest.of(variables.get(0), List.of()), level),
                new FieldSearch.Goal(ColumnRequest.of(variables.get(1), List.of()), value)));
  }

  @ParameterizedTest
  @CsvSource({
    "x, 3",
    "(x - 1) / 4, 13",
    "10 - 2 * x, 3.5",
    "12 / x, 4",
    "sqrt(x), 9",
    "log(x), 20.0855369232"
  })
  void arithmeticIsUndone(String expression, double field) {
    assertEquals(field, Double.parseDouble(fields("d", 1, expression, 3).get("x")), 1e-8);
  }

  @Test
  void aComparisonIsMetOrMissedAsWanted() {
    String condition = "age > 18 and age < 19 and site == \"north\"";
    Map<String, String> met = fields(condition, 1, "y", 0);
    double age = Double.parseDouble(met.get("age"));
    assertTrue(age > 18 && age < 19, met.toString());
    assertEquals("north", met.get("site"));
    assertNotEquals("north", fields("site == \"north\"", 0, "y", 0).get("site"));
  }

  @Test
  void goalsThatShareAColumnAreMetTogetherOrRefused() {
    assertEquals(Map.of("x", "7"), fields("x > 5", 1, "x", 7));
    InvalidDesignException refusal =
        assertThrows(InvalidDesignException.class, () -> fields("x > 5", 0, "x", 7));
    assertTrue(refusal.getMessage().contains("'x'"), refusal.getMessage());
  }
}
