package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands other than {@code run}, on a plan with subgroups and alternatives. */
class CovariateCommandsTest {
  // The covariate shares its name with a field of the results.
  private static final String PLAN =
      """
      edition 2
      data "data.csv" { counts n }
      covariate certificate in {0, 1} from G
      randomized treatment D in {0, 1}
      outcome Y(D) in {0, 1}
      assume one_way: either(Y(1) >= Y(0), Y(1) <= Y(0)) by certificate
      bound ate: E[Y(1) - Y(0)] by certificate
      """;
  private static final String DATA =
      "G,D,Y,n\n0,0,0,70\n0,0,1,30\n0,1,0,40\n0,1,1,60\n1,0,0,50\n1,0,1,50\n1,1,0,60\n1,1,1,40\n";

  @TempDir Path folder;

  private static void says(String expected, String actual) {
    assertTrue(actual.replaceAll("\\s+", " ").contains(expected), actual);
  }

  private Ran verify(JsonNode results) {
    return Ran.command(
        "verify",
        folder.resolve("plan.bracket"),
        Ran.write(folder.resolve("stored.json"), results.toString()));
  }

  @Test
  void theDigestCoversSubgroupsAndAlternatives() {
    JsonNode results = Ran.plan(folder, PLAN, DATA).json();
    String untouched = verify(results).out();
    says("'digest': it matches the findings", untouched);
    says("and rejected none.", untouched);

    JsonNode number = results.deepCopy();
    ((ObjectNode) number.at("/results/0/subgroups/1")).put("lower", 0.1);
    JsonNode label = results.deepCopy();
    ((ObjectNode) label.at("/results/0/subgroups/1/at")).put("certificate", 0);
    JsonNode side = results.deepCopy();
    ((ObjectNode) side.at("/results/0/alternatives/1")).put("fits", true);
    for (JsonNode edited : new JsonNode[] {number, label, side}) {
      Ran ran = verify(edited);
      assertEquals(1, ran.exit());
      says("Rejected 'digest': a finding was changed", ran.out());
    }
  }

  @Test
  void subgroupsThatWereNotRegisteredAreADeviation() {
    Path plan =
        Ran.write(folder.resolve("plan.bracket"), PLAN.replace("Y(0)] by certificate", "Y(0)]"));
    assertEquals(0, Ran.command("register", plan, "--out", folder.resolve("first")).exit());
    assertFalse(Ran.read(folder.resolve("first/registration.md")).contains("subgroup"));
    assertEquals(
        "changed", Ran.plan(folder, PLAN, DATA).result("ate").get("registration").asText());
  }

  @Test
  void theRegistrationSaysThatSubgroupsAreNotAdjusted() {
    Ran.command("register", Ran.write(folder.resolve("plan.bracket"), PLAN), "--out", folder);
    String document = Ran.read(folder.resolve("registration.md"));
    says("p-values are not adjusted for multiplicity", document);
    says("Balas", document);
  }

  @Test
  void aBlockedSimulationSaysSo() {
    String design =
        """
        edition 2
        covariate G in {0, 1}
        randomized treatment D in {0, 1}
        outcome Y(D) in {0, 1}
        bound ate: E[Y(1) - Y(0)]
        population { 0.3: Y(1) > Y(0); 0.7: Y(1) == Y(0) }
        simulation { blocked true; sizes 100; replications 5 }
        """;
    Path plan = Ran.write(folder.resolve("design.bracket"), design);
    says("Assignment is blocked", Ran.command("simulate", plan, "--out", folder).out());
    says("Assignment is blocked", Ran.read(folder.resolve("design.html")));
    Ran.write(plan, design.replace("blocked true; ", ""));
    assertFalse(Ran.command("simulate", plan, "--out", folder).out().contains("blocked"));
  }
}
