package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerifyTest {
  private static final String ATE = "bound ate: E[Y(1) - Y(0)]\n";
  private static final String PLAN =
      Derived.plan(
          2,
          2,
          2,
          "assume m: D(1) >= D(0)\nrelax m by minimum\n"
              + ATE
              + "bound late: E[Y(1) - Y(0) | D(1) > D(0)]");
  private static final String DATA = Derived.csv(2, 2, new int[] {40, 30, 20, 11, 10, 35, 25, 33});

  @TempDir Path folder;

  private Ran verify() {
    return Ran.command(
        "verify", folder.resolve("plan.bracket"), folder.resolve("out/results.json"));
  }

  /** Without the digest, as a forger would have it: the proofs alone must then hold. */
  private Ran verify(JsonNode results) {
    return verifyAsIs(results.<ObjectNode>deepCopy().without("digest"));
  }

  private Ran verifyAsIs(JsonNode results) {
    Ran.write(folder.resolve("out/results.json"), results.toString());
    return verify();
  }

  private void assertRejected(JsonNode results, String why) {
    Ran ran = verify(results);
    assertEquals(1, ran.exit(), ran.out());
    assertTrue(ran.out().replaceAll("\\s+", " ").contains(why), ran.out());
  }

  /** Under no defiers the ends are p(0,0|0) + p(1,1|1) - 1 and 1 - p(0,1|0) - p(1,0|1). */
  @Test
  void givesTheFractionOfAProbabilityTable() {
    String plan =
        Derived.plan(2, 2, 2, "assume m: D(1) >= D(0)\n" + ATE).replace("counts", "probabilities");
    String table = "Z,D,Y,n\n0,0,0,0.7\n0,0,1,0.3\n1,0,0,0.1\n1,0,1,0.2\n1,1,0,0.07\n1,1,1,0.63\n";
    JsonNode ate = Ran.plan(folder, plan, table).result("ate");
    assertTrue(ate.get("exact").asBoolean());
    assertEquals("33/100", ate.at("/certificate/lower/value").asText());
    assertEquals("63/100", ate.at("/certificate/upper/value").asText());
    assertEquals(0, verify().exit());
  }

  @Test
  void rejectsAChangeToAnyNumber() {
    JsonNode results = Ran.plan(folder, PLAN, DATA).json();
    assertEquals(0, verify(results).exit());
    List<String> numbers = new ArrayList<>();
    Stream.of(
            "/results", "/plan/level", "/data", "/fit", "/exact_bounds", "/implications/scenarios")
        .forEach(pointer -> addNumbers(results.at(pointer), pointer, numbers));
    // Of the formulas' many coefficients, the first stands for the rest.
    numbers.removeIf(pointer -> pointer.matches(".*/(coefficients|levels|values|terms)/[1-9].*"));
    assertTrue(numbers.size() > 150);
    for (String pointer : numbers) {
      assertEquals(1, verify(changed(results, pointer)).exit(), pointer);
    }
  }

  @Test
  void theDigestRejectsAChangeToWhatHasNoCertificate() {
    String more =
        """
        test fit: model
        sweep curve: late relaxing m from 0.1 to 0.2 step 0.1
        breakdown robust: late > 0.9 relaxing m
        """;
    JsonNode results =
        Ran.plan(folder, PLAN.replace("intervals none", "seed 1") + "\n" + more, DATA).json();
    ObjectNode reordered = results.deepCopy();
    reordered.remove("format");
    assertEquals(0, verifyAsIs(reordered.put("format", 1)).exit());
    for (String pointer :
        List.of(
            "/results/0/interval/lower",
            "/results/2/p_value",
            "/results/3/points/1/upper",
            "/results/4/value")) {
      assertTrue(results.at(pointer).isNumber(), pointer);
      Ran ran = verifyAsIs(changed(results, pointer));
      assertEquals(1, ran.exit(), pointer);
      assertTrue(ran.out().contains("a finding was changed"), ran.out());
    }
    assertTrue(verify(results).out().contains("'digest': it is missing"));
  }

  private static JsonNode changed(JsonNode results, String pointer) {
    JsonNode changed = results.deepCopy();
    JsonNode old = changed.at(pointer);
    JsonNode other =
        old.isNumber()
            ? new DoubleNode(old.asDouble() + 1e-7)
            : new TextNode(old.asText().equals("1/7") ? "0" : "1/7");
    int slash = pointer.lastIndexOf('/');
    if (changed.at(pointer.substring(0, slash)) instanceof ArrayNode list) {
      list.set(Integer.parseInt(pointer.substring(slash + 1)), other);
    } else {
      ((ObjectNode) changed.at(pointer.substring(0, slash)))
          .set(pointer.substring(slash + 1), other);
    }
    return changed;
  }

  private static void addNumbers(JsonNode node, String pointer, List<String> numbers) {
    if (node.isNumber() || node.asText().matches("-?\\d+(/\\d+)?")) {
      numbers.add(pointer);
    }
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      addNumbers(node.get(i), pointer + "/" + i, numbers);
    }
    node.fieldNames().forEachRemaining(f -> addNumbers(node.get(f), pointer + "/" + f, numbers));
  }

  @Test
  void rejectsAnotherPlanOrOtherData() {
    JsonNode results = Ran.plan(folder, PLAN, DATA).json();
    Ran.write(folder.resolve("plan.bracket"), "# A comment changes nothing.\n" + PLAN);
    assertEquals(0, verify().exit());
    Ran.write(folder.resolve("plan.bracket"), PLAN.replace("minimum", "0.5"));
    assertRejected(results, "another plan");
    Ran.write(folder.resolve("plan.bracket"), PLAN);
    Ran.write(folder.resolve("data.csv"), DATA.replace(",40", ",41"));
    assertRejected(results, "other data");
  }

  @Test
  void proofsFailUnderForgedFingerprints() {
    JsonNode results = Ran.plan(folder, PLAN, DATA).json();
    ObjectNode forged = results.deepCopy();
    forged.set("data", Ran.plan(folder, PLAN, DATA.replace(",40", ",41")).json().get("data"));
    assertRejected(forged, "misses the data's");
    forged = results.deepCopy();
    forged.set(
        "plan", Ran.plan(folder, PLAN.replace("Y(1) - Y(0)]", "Y(1)]"), DATA).json().get("plan"));
    assertRejected(forged, "does not give the stated fraction");
  }

  /** A narrower bound from a stronger model has a population that fits; only its prices fail. */
  @Test
  void rejectsABoundThatIsAttainedButTooNarrow() {
    String stronger = Derived.plan(2, 2, 2, "assume harmless: Y(1) >= Y(0)\n" + ATE);
    JsonNode narrow = Ran.plan(folder, stronger, DATA).result("ate");
    JsonNode results = Ran.plan(folder, Derived.plan(2, 2, 2, ATE), DATA).json();
    ((ArrayNode) results.get("results")).set(0, narrow);
    assertRejected(results, "the prices fail for some response type");
  }

  @Test
  void rejectsResultsThatHideFromTheCheck() {
    JsonNode results = Ran.plan(folder, PLAN, DATA).json();
    JsonNode changed = results.deepCopy();
    ObjectNode ate = (ObjectNode) changed.at("/results/0");
    ate.remove("certificate");
    assertRejected(changed, "do not go together");
    ate.put("exact", false).put("lower", 0.01);
    assertRejected(changed, "its closed form gives");
    ate.put("status", "refuted").remove(List.of("lower", "upper"));
    assertRejected(changed, "its closed form gives");
    ((ArrayNode) changed.get("results")).remove(0);
    assertRejected(changed, "ate: it is missing");
    ((ArrayNode) results.get("results")).add(results.at("/results/0"));
    assertRejected(results, "stated twice");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "counts n; 0..2; E[sqrt(Y(1))]; square root",
        "counts n; [0, 2]; E[Y(1)]; real outcome",
        "weights sqrt(n); 0..2; E[Y(1)]; floating point",
        "adjust for n; 0..2; E[Y(1)]; regression"
      })
  void marksOnlyWhatIsExact(String setting, String domain, String target, String why) {
    String plan =
        "data \"data.csv\" { %s }\ninference { intervals none }\nrandomized treatment D in {0, 1}\n"
                .formatted(setting)
            + "outcome Y(D) in %s\nbound b: %s".formatted(domain, target);
    JsonNode b = Ran.plan(folder, plan, "D,Y,n\n0,0,3\n0,2,5\n1,1,2\n1,2,7\n1,0,4\n").result("b");
    assertFalse(b.get("exact").asBoolean() || b.has("certificate"));
    assertTrue(b.get("not_exact").asText().contains(why), b::toString);
    assertFalse(verify().out().contains("b: ["));
  }

  @Test
  void saysWhatItDidNotCheck() {
    Ran.plan(folder, PLAN.replace("intervals none", "seed 1") + "test fit: model", DATA).json();
    Ran ran = verify();
    assertEquals(0, ran.exit());
    String unchecked = ran.out().substring(ran.out().indexOf("Not checked"));
    assertTrue(unchecked.contains("fit: this test") && unchecked.contains("'interval'"), unchecked);
    assertTrue(unchecked.contains("Checked 2 of 3 results"));
  }

  @Test
  void provesABoundOverMillionsOfTypes() {
    int[] counts = Derived.population(5, 5, 5, new Random(2));
    Ran ran = Ran.plan(folder, Derived.plan(5, 5, 5, ATE), Derived.csv(5, 5, counts));
    assertTrue(ran.result("ate").get("exact").asBoolean());
    assertEquals(0, verify().exit());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[]", "{\"format\": 1", "{\"format\": 1, \"format\": 1}"})
  void refusesAFileThatHoldsNoResults(String text) {
    Ran.plan(folder, PLAN, DATA).json();
    Ran.write(folder.resolve("out/results.json"), text);
    Ran ran = verify();
    assertEquals(2, ran.exit());
    assertTrue(ran.err().contains("results.json") && ran.err().contains("error: this is not"));
  }
}
