package bracket.compiler.weighting;

import bracket.compiler.Part;
import bracket.compiler.check.ModelChecker;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.Optional;

/** Checks a plan that rests on ignorable assumptions. */
public final class WeightingChecker {
  private WeightingChecker() {}

  public static boolean handles(SyntaxTree tree) {
    return tree.statements().stream().anyMatch(WeightingChecker::isWeighting);
  }

  private static boolean isWeighting(Statement s) {
    return s instanceof Statement.ColumnBlock
        || (s instanceof Statement.Assume a && a.claim() instanceof Expr.Ignorable);
  }

  public static Optional<Part> check(ModelChecker.Input input, Diagnostics diagnostics) {
    input.tree().statements().stream()
        .filter(WeightingChecker::isWeighting)
        .forEach(s -> diagnostics.error(s.span(), "this version of Bracket has no weighting"));
    return Optional.empty();
  }
}
