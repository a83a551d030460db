package bracket.api;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.cli.Ran;
import java.lang.reflect.Modifier;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Java API, as a caller sees it. */
class PlanTest {
  private static final Path NAME = Path.of("trial.bracket");
  private static final String SELF_SELECTED =
      """
      treatment D in {0, 1}
      outcome Y(D) in {0, 1}
      bound treated: E[Y(1)]
      inference { intervals none }
      """;

  @TempDir Path folder;

  @Test
  void givesTheCommandsFiles() {
    Path file = Ran.ROOT.resolve("specs/lipid.bracket");
    Ran ran = Ran.file(file, folder);
    Plan plan = Plan.load(file);
    Report report = plan.run();
    assertEquals(ran.out(), report.json());
    assertEquals(Ran.read(folder.resolve("out/report.html")), report.html());
    assertEquals(ran.json().get("results").size(), report.answers().size());
    assertEquals(
        ran.number("ate", "/interval/upper"),
        report.answer("ate", "baseline").orElseThrow().number("interval.upper").orElseThrow(),
        1e-9);
    assertEquals(ran.out(), plan.run(file.resolveSibling("data/lipid.csv")).json());
  }

  @Test
  void runsOnColumnsOfAnyKind() {
    Report report =
        Plan.parse(NAME, SELF_SELECTED)
            .run(
                Map.of(
                    "D", Arrays.asList(true, true, true, false, null),
                    "Y", List.of(1, 1.0, "0", 0L, 1)));
    Answer answer = report.answer("treated", "baseline").orElseThrow();
    // Manski: of four complete units two are seen to succeed, and one is not seen treated.
    assertEquals(0.5, answer.number("lower").orElseThrow(), 1e-9);
    assertEquals(0.75, answer.number("upper").orElseThrow(), 1e-9);
    assertEquals("bound treated (baseline): ok", answer.toString());
    assertEquals(OptionalDouble.empty(), answer.number("interval.lower"));
    assertEquals(Optional.empty(), report.answer("treated", "other"));
    answer.fields().clear();
    assertEquals("treated", answer.fields().get("name"));
  }

  @Test
  void anInfiniteEndIsInfinite() {
    Report report =
        Plan.parse(NAME, SELF_SELECTED.replace("Y(D) in {0, 1}", "Y(D) in real"))
            .run(Map.of("D", List.of(0, 1), "Y", List.of(0.5, 2.5)));
    assertEquals(Double.POSITIVE_INFINITY, report.answers().get(0).number("upper").orElseThrow());
  }

  @Test
  void aFaultyPlanListsItsProblemsAndDoesNotRun() {
    Plan plan = Plan.parse(NAME, SELF_SELECTED.replace("E[Y(1)]", "E[W(1)]"));
    Problem problem = plan.check().get(0);
    assertTrue(problem.isError());
    assertEquals(List.of(3, 18), List.of(problem.line(), problem.column()));
    assertTrue(problem.toString().startsWith("trial.bracket:3:18: error: " + problem.message()));
    assertEquals(problem.toString(), assertThrows(BracketException.class, plan::run).getMessage());
  }

  @Test
  void whatCannotBeReadIsOneKindOfException() {
    Plan plan = Plan.parse(NAME, SELF_SELECTED);
    assertThrows(BracketException.class, () -> Plan.load(folder.resolve("absent.bracket")));
    assertThrows(BracketException.class, plan::run);
    assertThrows(BracketException.class, () -> plan.run(folder.resolve("absent.csv")));
    assertThrows(BracketException.class, () -> plan.run(Map.of("D", List.of(1), "Y", List.of())));
    assertThrows(BracketException.class, () -> plan.run(Map.of("D", List.of(1), "Y", List.of(7))));
  }

  @Test
  void aDeepPlanDoesNotNeedTheCallersStack() throws Exception {
    String deep = SELF_SELECTED.replace("Y(1)]", "(".repeat(95) + "Y(1)" + ")".repeat(95) + "]");
    assertEquals(
        List.of(),
        CompletableFuture.supplyAsync(
                () -> Plan.parse(NAME, deep).check(),
                work -> new Thread(null, work, "small", 1).start())
            .get());
  }

  /** Whatever is here must work in every later release: add with care, and never remove. */
  @Test
  void offersExactlyThis() {
    assertEquals(
        """
        Alternative: assumption() claim() fits() lower() toString() upper() where()
        Answer: alternatives() at() fields() kind() levels() name() number(String) scenario() \
        status() subgroups() toString()
        BracketException:
        Level: level() lower() toString() upper()
        Plan: check() load(Path) parse(Path,String) run() run(Map) run(Path) runWithColumns(Map) runWithFiles(Map)
        Problem: column() hint() isError() line() message() toString()
        Report: answer(String,String) answers() html() json() warnings()
        """,
        Stream.of(
                Alternative.class,
                Answer.class,
                BracketException.class,
                Level.class,
                Plan.class,
                Problem.class,
                Report.class)
            .map(PlanTest::surface)
            .collect(Collectors.joining()));
  }

  private static String surface(Class<?> type) {
    assertEquals(0, type.getConstructors().length);
    return Arrays.stream(type.getDeclaredMethods())
        .filter(method -> Modifier.isPublic(method.getModifiers()))
        .map(
            method ->
                Arrays.stream(method.getParameterTypes())
                    .map(Class::getSimpleName)
                    .collect(Collectors.joining(",", " " + method.getName() + "(", ")")))
        .sorted()
        .collect(Collectors.joining("", type.getSimpleName() + ":", "\n"));
  }
}
