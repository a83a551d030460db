package bracket.compiler;

import bracket.compiler.plan.CheckedPlan;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** Checks plans that are given as text. There is no solver here, so every program is feasible. */
public final class CheckedPlans {
  /** Its atoms are D(0), D(1), Y(0) and Y(1), in this order. */
  public static final String INSTRUMENT =
      """
      instrument Z in {0, 1}
      treatment D(Z) in {0, 1}
      outcome Y(D) in {0, 1}
      """;

  private CheckedPlans() {}

  public static CheckedPlan check(String text) {
    return check(new Source("plan.bracket", text));
  }

  public static CheckedPlan check(Source source) {
    Diagnostics diagnostics = new Diagnostics();
    return PlanChecker.check(Syntax.parse(source, diagnostics), program -> true, diagnostics)
        .orElseThrow(
            () ->
                new AssertionError(
                    diagnostics.all().stream()
                        .map(Diagnostic::render)
                        .collect(Collectors.joining())));
  }

  /** The binary instrument model, with further statements. */
  public static CheckedPlan instrument(String statements) {
    return check(INSTRUMENT + statements);
  }

  /** Every assignment of levels to atoms of these sizes, the last changing fastest. */
  public static List<int[]> allTypes(int... sizes) {
    List<int[]> types = new ArrayList<>();
    int count = Arrays.stream(sizes).reduce(1, Math::multiplyExact);
    for (int code = 0; code < count; code++) {
      int[] type = new int[sizes.length];
      for (int atom = sizes.length - 1, rest = code; atom >= 0; rest /= sizes[atom--]) {
        type[atom] = rest % sizes[atom];
      }
      types.add(type);
    }
    return types;
  }
}
