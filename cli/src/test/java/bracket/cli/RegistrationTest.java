package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.pipeline.LockFile;
import bracket.pipeline.RefusedException;
import bracket.reports.typeset.JsonReport;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Locks, the registration document, and the deviations that a run shows. */
class RegistrationTest {
  private static final String DATA =
      "Z,D,Y,n\n0,0,0,40\n0,0,1,50\n0,1,1,10\n1,0,0,15\n1,0,1,20\n1,1,0,15\n1,1,1,50\n";
  private static final String PLAN =
      """
      ## Why we do this.
      plan "A trial"
      data "data.csv" { counts n }
      inference { intervals none }
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      stratum compliers: D(1) > D(0)
      ## Nobody defies.
      assume monotone: D(1) >= D(0)
      bound late: E[Y(1) - Y(0) | compliers]
      bound ate: E[Y(1) - Y(0)]
      test zero: late == 0
      scenario free { drop monotone }
      """;

  @TempDir Path folder;
  private Path lock;

  @BeforeEach
  void locate() {
    lock = folder.resolve("plan.lock");
  }

  private Ran register(String text, Object... flags) {
    Path plan = Ran.write(folder.resolve("plan.bracket"), text);
    return Ran.command(
        Stream.concat(
                Stream.of("register", plan, "--out", folder.resolve("doc")), Arrays.stream(flags))
            .toArray());
  }

  /** The results that are not as registered. */
  private static String deviating(Ran ran) {
    List<String> found = new ArrayList<>();
    for (JsonNode result : ran.json().get("results")) {
      String standing = result.get("registration").textValue();
      assertEquals(standing.equals("changed"), result.has("registration_changes"));
      if (!standing.equals("registered")) {
        String scenario = result.get("scenario").asText();
        found.add(
            (standing.equals("exploratory") ? "+" : "")
                + result.get("name").asText()
                + (scenario.equals("baseline") ? "" : "/" + scenario));
      }
    }
    return found.stream().sorted().collect(Collectors.joining(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '@',
      textBlock =
          """
          D(1) >= D(0)    @ D(1) >= D(0) or Y(1) == 1 @ ate late zero
          D(1) > D(0)     @ D(1) == 1       @ late late/free zero zero/free
          bound ate: E[Y(1) - Y(0)] @ bound ate: E[Y(1)] @ ate ate/free
          Y(0) | compliers @ 0 | compliers  @ late late/free zero zero/free
          counts n        @ counts n; where n > 0 @ ate ate/free late late/free zero zero/free
          intervals none  @ intervals none; level 0.9 @ ate ate/free late late/free zero zero/free
          drop monotone   @ relax monotone by 0.1 @ ate/free late/free zero/free
          test zero       @ relax monotone by 0.1//test zero @ ate late zero
          test zero       @ assume more: Y(1) >= Y(0)//test zero @ ate ate/free late late/free zero zero/free
          bound ate       @ bound effect    @ +effect +effect/free
          scenario free   @ scenario open   @ +ate/open +late/open +zero/open
          test zero       @ stratum unused: D(0) == 1//test zero @ ''
          test zero: late == 0 @ #          @ ''
          """)
  void marksJustTheResultsThatRestOnAChange(String from, String to, String expected) {
    assertEquals(0, register(PLAN).exit());
    String changed = PLAN.replace(from, to.replace("//", "\n"));
    assertEquals(expected, deviating(Ran.plan(folder, changed, DATA)));
    assertEquals(4, Ran.plan(folder, changed, DATA, "--require-registered").exit());
  }

  @Test
  void anEstimateThatReadsANewColumnChangesTheOthers() {
    String plan = PLAN + "estimate a: mean(Y | Z == 1)\nestimate given: 1 se 1\n";
    register(plan);
    assertEquals("+b", deviating(Ran.plan(folder, plan + "estimate b: mean(D)", DATA)));
    assertEquals("+b a", deviating(Ran.plan(folder, plan + "estimate b: mean(n)", DATA)));
  }

  @Test
  void saysWhatChangedAndWhatWasLeftOut() {
    register(PLAN);
    Ran ran =
        Ran.plan(
            folder,
            PLAN.replace(">= D(0)", ">= D(0) and Y(1) >= Y(0)").replace("test zero", "#"),
            DATA);
    assertEquals(
        "The assumption 'monotone' became stronger.",
        ran.result("ate").at("/registration_changes/0").asText());
    assertEquals("zero", ran.json().at("/registration/omitted/0/name").asText());
    String page = Ran.read(folder.resolve("out/report.html"));
    assertTrue(page.contains("became stronger") && page.contains("Registered but left out"));
  }

  @Test
  void aLockGrowsOnlyByAmendments() throws IOException {
    assertFalse(Ran.plan(folder, PLAN, DATA).result("ate").has("registration"));
    assertEquals(4, Ran.plan(folder, PLAN, DATA, "--require-registered").exit());
    assertEquals(2, register(PLAN, "--amend", "too early").exit());
    assertEquals(0, register(PLAN).exit());
    String first = Ran.read(lock);
    String changed = PLAN.replace("ate: E[Y(1) - Y(0)]", "ate: E[Y(1)]");
    assertEquals(0, register(PLAN.replace("Why we", "How we")).exit());
    assertTrue(Ran.read(folder.resolve("doc/registration.md")).contains("Why we do this."));
    assertEquals(2, register(changed).exit());
    assertEquals(2, register(changed, "--amend", " ").exit());
    assertEquals(2, register(PLAN, "--amend", "nothing").exit());
    assertEquals(first, Ran.read(lock));

    assertEquals(0, register(changed, "--amend", "A referee asked.").exit());
    ObjectMapper json = new ObjectMapper();
    assertEquals(
        json.readTree(first).at("/history/0"), json.readTree(Ran.read(lock)).at("/history/0"));
    Ran ran = Ran.plan(folder, changed, DATA, "--require-registered");
    assertEquals(2, ran.result("ate").get("registered_since").asInt());
    assertEquals(1, ran.result("late").get("registered_since").asInt());
    assertEquals("A referee asked.", ran.json().at("/registration/amendments/0/reason").asText());
    assertTrue(
        Ran.read(folder.resolve("doc/registration.md")).contains("The bound 'ate' changed."));
    assertEquals(1, Ran.command("diff", lock + "@1", lock).exit());
    assertEquals(2, Ran.command("diff", lock + "@3", lock).exit());
  }

  @Test
  void everyEditOfALockIsFound() throws IOException {
    register(PLAN);
    register(PLAN + "bound more: E[Y(1)]\n", "--amend", "One more.");
    String sound = Ran.read(lock);
    List<String> damaged =
        new ArrayList<>(List.of("", "[]", sound + "{}", sound.substring(0, 900)));
    damaged.add(sound.replaceFirst("\\{", "{\"date\": 2001,"));
    damaged.add(sound.replace("\"version\": 2", "\"version\": 3"));
    Pattern.compile("\"(?=[,\n ])")
        .matcher(sound)
        .results()
        .forEach(
            end ->
                damaged.add(sound.substring(0, end.start()) + "0" + sound.substring(end.start())));
    for (int version = 0; version < 2; version++) {
      JsonNode shorter = new ObjectMapper().readTree(sound);
      ((ArrayNode) shorter.get("history")).remove(version);
      damaged.add(shorter.toString());
    }
    for (String text : damaged) {
      Ran.write(lock, text);
      assertTrue(
          assertThrows(RefusedException.class, () -> LockFile.read(lock), text)
              .getMessage()
              .contains("damaged"));
    }
    assertEquals(2, Ran.plan(folder, PLAN, DATA).exit());
    assertEquals(2, register(PLAN, "--amend", "Repair.").exit());
    assertEquals(damaged.get(damaged.size() - 1), Ran.read(lock));
    Ran.write(lock, sound.replace("\n", "\r\n"));
    assertEquals(2, LockFile.read(lock).history().size());
  }

  @Test
  void theDocumentHasEverySectionAndKeepsTextAsText() {
    String prose = "<script>alert(1)</script> [a](http://example.org) *b*";
    assertEquals(0, register(PLAN.replace("Nobody defies.", prose)).exit());
    String page = Ran.read(folder.resolve("doc/registration.html"));
    String markdown = Ran.read(folder.resolve("doc/registration.md"));
    for (String part :
        List.of(
            "Why we do this.",
            "Exclusions and missing data",
            "12 of 16 response types",
            "Testable implications",
            "significance level 0.05",
            "Planned sensitivity analyses",
            "Cox, G. and Shi, X.",
            "proved by the registry",
            LockFile.read(lock).fingerprint())) {
      assertTrue(page.contains(part) && markdown.contains(part), part);
    }
    assertTrue(markdown.contains("P[D(1) \u2265 D(0)] = 1"));
    assertTrue(
        markdown.contains("\\<script>alert(1)\\</script> [a]\\(http://example.org) \\*b\\*"));
    assertTrue(page.contains("<math>") && !page.contains("<script"));
  }

  /** The first release wrote these files. Never write them again. */
  @Test
  void filesOfFormatOneStillOpenAndMeanTheSame() throws IOException {
    Path kept = Ran.ROOT.resolve("cli/src/test/resources/format-1");
    Ran ran = Ran.file(kept.resolve("trial.bracket"), folder, "--require-registered");
    assertKept(new ObjectMapper().readTree(kept.resolve("results.json").toFile()), ran.json(), "");
    assertEquals(
        Ran.read(kept.resolve("trial.lock")),
        JsonReport.of(LockFile.read(kept.resolve("trial.lock"))));
    assertTrue(
        Ran.command("diff", kept.resolve("trial.lock@1"), kept.resolve("trial.bracket"))
            .out()
            .contains("became weaker"));
  }

  /** Fields may be added, sentences reworded, and another population may attain a bound. */
  private static void assertKept(JsonNode old, JsonNode now, String place) {
    assertEquals(old.getNodeType(), now.getNodeType(), place);
    if (old.isObject()) {
      old.properties().stream()
          .filter(
              field ->
                  !Set.of("attained_by", "notes", "warnings", "guesses").contains(field.getKey()))
          .forEach(f -> assertKept(f.getValue(), now.path(f.getKey()), place + "/" + f.getKey()));
    } else if (old.isArray()) {
      IntStream.range(0, old.size())
          .forEach(i -> assertKept(old.get(i), now.path(i), place + "/" + i));
    } else if (old.isNumber()) {
      assertEquals(old.asDouble(), now.asDouble(), place.contains("interval") ? 1e-3 : 1e-6, place);
    } else if (!old.asText().contains(" ")) {
      assertEquals(old, now, place);
    }
  }
}
