package bracket.runtime;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.compiler.PlanChecker;
import bracket.compiler.plan.CheckedPlan;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.runtime.data.DataSource;
import bracket.runtime.driver.Run;
import bracket.runtime.lp.Solver;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import bracket.runtime.work.Workers;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Checks and runs plans that are given as text, on columns in memory. */
public final class Plans {
  private Plans() {}

  public static CheckedPlan check(String text) {
    Diagnostics diagnostics = new Diagnostics();
    return check(text, diagnostics)
        .orElseThrow(
            () ->
                new AssertionError(
                    diagnostics.all().stream().map(Diagnostic::render).collect(Collectors.joining())
                        + text));
  }

  public static Optional<CheckedPlan> check(String text, Diagnostics diagnostics) {
    return PlanChecker.check(
        Syntax.parse(new Source("plan.bracket", text), diagnostics),
        Solver::isFeasible,
        diagnostics);
  }

  public static Results run(String text, Map<String, ? extends List<?>> columns) {
    return Runner.run(new Run(check(text), DataSource.columns(columns), Workers.ONE));
  }

  /** Columns from a header such as {@code "Z D Y n"} and rows of numbers. */
  public static Map<String, List<Double>> table(String header, List<double[]> rows) {
    List<String> names = List.of(header.split(" "));
    return names.stream()
        .collect(
            Collectors.toMap(
                name -> name, name -> rows.stream().map(row -> row[names.indexOf(name)]).toList()));
  }

  /** A table of counts {@code n} over the levels of some columns, the last changing fastest. */
  public static Map<String, List<Double>> counts(String header, int[] sizes, double... counts) {
    List<double[]> rows = new ArrayList<>();
    for (int cell = 0; cell < counts.length; cell++) {
      double[] row = new double[sizes.length + 1];
      for (int i = sizes.length - 1, rest = cell; i >= 0; rest /= sizes[i--]) {
        row[i] = rest % sizes[i];
      }
      row[sizes.length] = counts[cell];
      rows.add(row);
    }
    return table(header + " n", rows);
  }

  public static Result result(Results results, String name) {
    return results.find(name, "baseline").orElseThrow();
  }

  public static Finding.Bound bound(Results results, String name) {
    assertEquals(Status.OK, result(results, name).status(), result(results, name).message());
    return (Finding.Bound) result(results, name).finding();
  }

  public static Finding.Test test(Results results, String name) {
    assertEquals(Status.OK, result(results, name).status(), result(results, name).message());
    return (Finding.Test) result(results, name).finding();
  }

  public static void assertBounds(double lower, double upper, Results results, String name) {
    assertEquals(lower, bound(results, name).lower(), 1e-9, name + ", lower");
    assertEquals(upper, bound(results, name).upper(), 1e-9, name + ", upper");
  }
}
