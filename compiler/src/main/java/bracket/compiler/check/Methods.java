package bracket.compiler.check;

import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Checks the inference block, and methods with their options. */
public final class Methods {
  private static final Map<Method.Kind, List<String>> OPTIONS =
      Map.of(
          Method.Kind.COX_SHI,
          List.of("refine"),
          Method.Kind.FSST,
          List.of("lambda"),
          Method.Kind.SUBSAMPLING,
          List.of("size"));

  private Methods() {}

  public static Inference inference(Statement.Inference statement, Diagnostics diagnostics) {
    Block block =
        new Block(
            "inference",
            statement.members(),
            List.of("level", "draws", "seed", "intervals", "link", "trim"),
            diagnostics);
    Inference usual = Inference.DEFAULT;
    Optional<Method> intervals =
        block.value("intervals").flatMap(expr -> intervals(expr, diagnostics));
    return new Inference(
        block.number(
            "level",
            usual.level(),
            v -> v > 0.5 && v < 1,
            "a number above 0.5 and below 1, such as 0.95"),
        (int)
            block.number(
                "draws",
                usual.draws(),
                v -> v == Math.rint(v) && v >= 20 && v <= Limits.DRAWS,
                "a whole number from 20 to " + Limits.DRAWS),
        (long)
            block.number(
                "seed",
                (double) usual.seed(),
                v -> v == Math.rint(v) && Math.abs(v) < 1e15,
                "a whole number of at most 15 digits"),
        intervals.orElse(null),
        block.value("link").map(expr -> link(expr, diagnostics)).orElse(usual.link()),
        block.number(
            "trim", 0, v -> v >= 0 && v < 0.5, "a number from 0 to below 0.5, such as 0.01"));
  }

  private static Inference.Link link(Expr expr, Diagnostics diagnostics) {
    for (Inference.Link link : Inference.Link.values()) {
      if (link.keyword().equals(ExpressionPrinter.print(expr))) {
        return link;
      }
    }
    diagnostics.error(expr.span(), "'link' is logit or probit");
    return Inference.DEFAULT.link();
  }

  /** A method that can make an interval, or {@code none}. */
  public static Optional<Method> intervals(Expr expr, Diagnostics diagnostics) {
    Optional<Method> method = check(expr, diagnostics);
    if (method
        .filter(m -> m.kind() == Method.Kind.ARP || m.kind() == Method.Kind.KITAGAWA)
        .isPresent()) {
      diagnostics.error(
          expr.span(),
          "'" + method.get().kind().keyword() + "' tests full mediation, and gives no intervals",
          "use cox_shi or fsst");
      return Optional.empty();
    }
    return method;
  }

  public static Optional<Method> check(Expr expr, Diagnostics diagnostics) {
    Expr head = expr instanceof Expr.Call call ? call.callee() : expr;
    String name = ExpressionPrinter.print(head);
    Optional<Method.Kind> kind =
        Arrays.stream(Method.Kind.values()).filter(k -> k.keyword().equals(name)).findFirst();
    if (name.equals("joint")) {
      diagnostics.error(
          expr.span(),
          "'joint' applies only to a bound in a plan with 'ignorable' assumptions",
          "it takes no options, and stands after the bound's target: using joint");
      return Optional.empty();
    }
    if (kind.isEmpty()) {
      diagnostics.unknown(
          head.span(),
          "method",
          name,
          Arrays.stream(Method.Kind.values()).map(Method.Kind::keyword).toList());
      return Optional.empty();
    }
    List<Statement.Setting> options = new ArrayList<>();
    for (Expr argument : expr.children()) {
      if (argument instanceof Expr.Option option) {
        options.add(new Statement.Setting(option.name(), List.of(option.value()), option.span()));
      } else {
        diagnostics.error(
            argument.span(),
            "an option is written 'name: value'",
            "for example: fsst(lambda: 0.5)");
      }
    }
    Block block =
        new Block(name, options, OPTIONS.getOrDefault(kind.get(), List.of()), diagnostics);
    String refine = block.value("refine").map(ExpressionPrinter::print).orElse("true");
    if (!List.of("true", "false").contains(refine)) {
      diagnostics.error(block.values("refine").get(0).span(), "'refine' is true or false");
    }
    Method.Lambda rule =
        switch (block.value("lambda").map(ExpressionPrinter::print).orElse("bootstrap")) {
          case "bootstrap" -> Method.Lambda.BOOTSTRAP;
          case "rule" -> Method.Lambda.RULE;
          default -> Method.Lambda.FIXED;
        };
    double lambda =
        rule == Method.Lambda.FIXED
            ? block.number(
                "lambda", 0, v -> v >= 0 && v <= 1, "bootstrap, rule, or a number from 0 to 1")
            : 0;
    int size =
        (int)
            block.number(
                "size",
                0,
                v -> v == Math.rint(v) && v >= 2 && v <= 1e9,
                "a whole number of at least 2");
    return Optional.of(new Method(kind.get(), refine.equals("true"), rule, lambda, size));
  }
}
