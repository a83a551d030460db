package bracket.reports;

import static org.junit.jupiter.api.Assertions.assertNotEquals;

import bracket.compiler.PlanChecker;
import bracket.compiler.plan.CheckedPlan;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.runtime.Runner;
import bracket.runtime.data.DataSource;
import bracket.runtime.driver.Run;
import bracket.runtime.lp.Solver;
import bracket.runtime.results.Registered;
import bracket.runtime.results.Results;
import bracket.runtime.work.Workers;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Named;

/** Plans run for the tests of their presentation. */
public final class Runs {
  public static final Path ROOT =
      Path.of(System.getProperty("bracket.root")).toAbsolutePath().normalize();

  /** Markup, script, template syntax, LaTeX and a formula, none of which may act. */
  public static final String HOSTILE =
      "=1+1</title></style></svg><script>document.title='run'</script><img src=x> ${1+1} <#if x>"
          + " &amp; $x_1^2 50% #{}~";

  public static final String MODEL =
      """
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      assume no_defiers: D(1) >= D(0)
      bound ate: E[Y(1) - Y(0)]
      """;

  /** Of Z, D and Y, the last changing fastest. A tenth of the population must be defiers. */
  public static final double[] DEFIANT = {80, 60, 40, 20, 40, 20, 20, 120};

  private static final Map<String, Results> GALLERY = new ConcurrentHashMap<>();

  private Runs() {}

  public static List<String> gallery() throws IOException {
    try (Stream<Path> files = Files.list(ROOT.resolve("specs"))) {
      return files
          .map(file -> file.getFileName().toString())
          .filter(name -> name.matches(".*\\.(bracket|yaml)"))
          .sorted()
          .toList();
    }
  }

  public static String read(String path) {
    try {
      return Files.readString(ROOT.resolve(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Optional<CheckedPlan> check(String file, String text, Diagnostics diagnostics) {
    return PlanChecker.check(
        Syntax.parse(new Source(file, text), diagnostics), Solver::isFeasible, diagnostics);
  }

  static Results run(String file, String text, DataSource data) {
    Diagnostics diagnostics = new Diagnostics();
    CheckedPlan plan =
        check(file, text, diagnostics)
            .orElseThrow(
                () ->
                    new AssertionError(
                        diagnostics.all().stream().map(Diagnostic::render).toList()));
    return Runner.run(new Run(plan, data, Workers.ONE));
  }

  /** A plan of the gallery, which is solved only once. */
  public static Results of(String file) {
    return GALLERY.computeIfAbsent(
        file,
        name ->
            run(
                name,
                read("specs/" + name),
                spec -> DataSource.file(ROOT.resolve("specs").resolve(spec.file())).open(spec)));
  }

  /** A plan on the eight cells of Z, D and Y, whose column n holds some numbers. */
  public static Results on(String plan, double... cells) {
    return run("plan.bracket", plan, DataSource.columns(columns(cells)));
  }

  private static Map<String, List<?>> columns(double... cells) {
    return new HashMap<>(
        Map.of(
            "Z", List.of(0, 0, 0, 0, 1, 1, 1, 1),
            "D", List.of(0, 0, 1, 1, 0, 0, 1, 1),
            "Y", List.of(0, 1, 0, 1, 0, 1, 0, 1),
            "n", Arrays.stream(cells).boxed().toList()));
  }

  /** A sample that refutes its model, with every kind of question about it. */
  public static Results refuted() {
    return GALLERY.computeIfAbsent(
        "refuted",
        key ->
            on(
                "data { counts n }\n"
                    + MODEL
                    + """
                    scenario least { relax no_defiers by minimum }
                    bound nobody: E[Y(1) | D(1) < D(0) and D(1) > D(0)]
                    test fit: model
                    sweep curve: ate relaxing no_defiers from 0 to 0.2 step 0.05
                    sweep rejects: fit relaxing no_defiers from 0 to 0.1 step 0.01
                    breakdown robust: ate > 0 relaxing no_defiers
                    """,
                DEFIANT));
  }

  public static Results population() {
    return on(
        "data { probabilities n }\n"
            + MODEL
            + """
            scenario free { drop no_defiers }
            test fit: model
            sweep rejects: fit relaxing no_defiers from 0 to 0.15 step 0.05
            """,
        Arrays.stream(DEFIANT).map(count -> count / 400).toArray());
  }

  /** Hostile text wherever a user can write, and in a registration that the plan deviates from. */
  public static Results hostile() {
    Map<String, List<?>> columns = columns(80, 60, 10, 20, 40, 20, 20, 120);
    columns.put("D", columns.get("D").stream().map(d -> d.equals(0) ? "no" : HOSTILE).toList());
    Results run =
        run(
            "plan.bracket",
            """
            ## EVIL
            plan "EVIL"
            data { counts n }
            instrument `z EVIL` in {0, 1} from Z
            treatment `d EVIL`(`z EVIL`) in {no, "EVIL"} from D
            outcome Y(`d EVIL`) in {0, 1}
            label `z EVIL` "EVIL"
            label Y "EVIL" {1: "EVIL"}
            ## EVIL
            assume `a EVIL`: `d EVIL`(1) >= `d EVIL`(0)
            scenario `-s EVIL` { drop `a EVIL` }
            bound `EVIL`: E[Y("EVIL") - Y(no)]
            bound `[LONG`: E[Y(no)]
            test `@t;=EVIL`: model
            sweep `+c EVIL`: `EVIL` relaxing `a EVIL` from 0 to 0.1 step 0.05
            breakdown `*b EVIL`: `EVIL` > 0 relaxing `a EVIL`
            estimate `e EVIL`: 0.3 se 0.1
            estimate `\u03b2`: -0.2 se 0.1
            test `s EVIL`: same_sign(`e EVIL`, `\u03b2`, correlation: 0)
            """
                .replace("EVIL", HOSTILE)
                .replace("LONG", "W".repeat(90)),
            DataSource.columns(columns));
    String print = run.plan().fingerprint();
    return run.with(
        run.results().stream().map(result -> result.with(Registered.Standing.CHANGED)).toList(),
        List.of(
            new Registered(
                print,
                2,
                false,
                List.of(new Registered.Amendment(2, HOSTILE, print)),
                List.of(new Registered.Change(HOSTILE, HOSTILE, HOSTILE)),
                List.of(new Registered.Omitted("bound", HOSTILE, HOSTILE)))));
  }

  /** The gallery, and the outcomes that it lacks. */
  public static Stream<Named<Results>> all() throws IOException {
    return Stream.concat(
        gallery().stream().map(file -> Named.of(file, of(file))),
        Stream.of(
            Named.of("refuted", refuted()),
            Named.of("population", population()),
            Named.of("hostile", hostile()),
            Named.of("sites", CovariateRuns.sites()),
            Named.of("schools", CovariateRuns.schools(80)),
            Named.of("quantiles", RealRuns.of(RealRuns.QUANTILES)),
            Named.of("outer", RealRuns.outer(0.25, null)),
            Named.of("odds", CovariateRuns.odds())));
  }

  /** A program's path. Without it the test is skipped, or in CI fails. */
  public static Path require(String program) {
    for (String folder : System.getenv().getOrDefault("PATH", "").split(File.pathSeparator)) {
      if (Files.isExecutable(Path.of(folder, program))) {
        return Path.of(folder, program);
      }
    }
    assertNotEquals("true", System.getenv("CI"), program + " must be installed in CI");
    System.err.println("SKIPPED: this test needs " + program);
    return Assumptions.abort(program + " is not installed");
  }
}
