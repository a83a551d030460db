package bracket.compiler.check;

import bracket.compiler.model.Edition;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Setting;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks the inference block, and methods with their options. */
public final class MethodChecker {
  /** The advice where a method does not fit a question about cells. */
  public static final String FOR_CELLS =
      "use " + String.join(" or ", Method.Kind.keywords(Method.Use.CELLS));

  /** The advice where one does not fit a mean. */
  public static final String FOR_MEANS =
      "use " + String.join(" or ", Method.Kind.keywords(Method.Use.MEANS));

  private MethodChecker() {}

  public static Inference inference(SyntaxTree tree, Diagnostics diagnostics) {
    SettingsBlock block = SettingsBlock.of(tree, Setting.Block.INFERENCE, diagnostics);
    return new Inference(
        edition(tree, diagnostics),
        block.checked(),
        block
            .value(Setting.INTERVALS.key())
            .flatMap(expr -> intervals(expr, diagnostics))
            .orElse(null));
  }

  private static Edition edition(SyntaxTree tree, Diagnostics diagnostics) {
    for (Statement.Edition statement : tree.all(Statement.Edition.class)) {
      Expr.Numeral number = statement.number();
      Optional<Edition> edition = Edition.of(number.value());
      if (edition.isPresent()) {
        return edition.get();
      }
      diagnostics.error(
          number.span(),
          "this release knows no edition " + number.text(),
          "its editions are 1 to "
              + Edition.LATEST.number()
              + "; for a later one, upgrade Bracket");
    }
    return Edition.FIRST;
  }

  /** A method that can make an interval, or {@code none}. */
  public static Optional<Method> intervals(Expr expr, Diagnostics diagnostics) {
    Optional<Method> method = check(expr, diagnostics);
    if (method.isPresent() && method.get().is(Method.Use.MEDIATION)) {
      diagnostics.error(
          expr.span(),
          "'" + method.get().kind().keyword() + "' tests full mediation, and gives no intervals",
          FOR_CELLS);
      return Optional.empty();
    }
    return method;
  }

  /** A method for a bound, or for any test but one of signs. */
  public static Optional<Method> check(Expr expr, Diagnostics diagnostics) {
    Expr head = expr instanceof Expr.Call call ? call.callee() : expr;
    String name = ExpressionPrinter.print(head);
    List<String> known =
        Method.Kind.keywords(
            Method.Use.NOTHING, Method.Use.CELLS, Method.Use.MEDIATION, Method.Use.MEANS);
    if (name.equals(Method.Kind.JOINT.keyword())) {
      diagnostics.error(
          expr.span(),
          "'joint' applies only to a bound in a plan with 'ignorable' assumptions",
          "it takes no options, and stands after the bound's target: using joint");
      return Optional.empty();
    } else if (!known.contains(name)) {
      diagnostics.unknown(head.span(), "method", name, known);
      return Optional.empty();
    }
    Method.Kind kind = Method.Kind.of(name).orElseThrow();
    expr.children().stream()
        .filter(argument -> !(argument instanceof Expr.Option))
        .forEach(
            argument ->
                diagnostics.error(
                    argument.span(),
                    "an option is written 'name: value'",
                    "for example: fsst(lambda: 0.5)"));
    SettingsBlock block =
        SettingsBlock.ofOptions(
            name,
            expr.children(),
            kind.options().stream().map(Method.Option::name).toList(),
            diagnostics);
    Map<String, String> written = new HashMap<>();
    for (Method.Option option : kind.options()) {
      block
          .value(option.name())
          .flatMap(value -> block.checked(value, "'" + option.name() + "'", option.rule()))
          .ifPresent(text -> written.put(option.name(), text));
    }
    return Optional.of(Method.of(kind, written));
  }
}
