package bracket.compiler.sign;

import bracket.compiler.Part;
import bracket.compiler.check.ModelChecker;
import bracket.compiler.model.Model;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks estimates, and the tests that compare their signs. */
public final class SignChecker {
  private SignChecker() {}

  public static boolean handles(Statement.Test test) {
    return test.claim() instanceof Expr.Call call
        && List.of("same_sign", "opposite_sign").contains(call.callee().text());
  }

  public static Optional<Part> check(
      ModelChecker.Input input, @Nullable Model model, Diagnostics diagnostics) {
    input.tree().statements().stream()
        .filter(
            s ->
                s instanceof Statement.Estimate
                    || (s instanceof Statement.Test test && handles(test)))
        .forEach(
            s ->
                diagnostics.error(
                    s.span(), "this version of Bracket has no estimates or sign tests"));
    return Optional.empty();
  }
}
