package bracket.compiler.words;

import bracket.grammar.Syntax;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reads back the formulas that results keep as text. Unlike a pattern, the parser is not misled by
 * a quoted name or label.
 */
public final class FormulaTrees {
  private FormulaTrees() {}

  /** A variable's declaration; none for a block of columns. */
  static Optional<Statement.Declaration> declaration(String formula) {
    return parse(formula, Statement.Declaration.class);
  }

  /** Every part of a target or a claim, without its subgroups and its method. */
  static Stream<Expr> parts(String formula) {
    return parse("test t: " + formula, Statement.Test.class).stream()
        .flatMap(test -> parts(test.claim()));
  }

  /** An expression, and all within it, in the order written. */
  static Stream<Expr> parts(Expr expr) {
    return Stream.concat(Stream.of(expr), expr.children().stream().flatMap(FormulaTrees::parts));
  }

  /** The quantiles in a target or a claim. */
  static List<Expr.Moment> quantiles(String formula) {
    return !formula.contains("Q(")
        ? List.of()
        : parts(formula)
            .flatMap(
                e ->
                    e instanceof Expr.Moment m && m.level() != null ? Stream.of(m) : Stream.empty())
            .toList();
  }

  /** The level of each quantile in a target or a claim. */
  public static List<Double> quantileLevels(String formula) {
    return quantiles(formula).stream()
        .map(quantile -> Objects.requireNonNull(quantile.level()).value())
        .toList();
  }

  /**
   * Whether a target sets two quantiles of one distribution against each other, which fixes its
   * sign.
   */
  public static boolean isSpread(String formula) {
    List<Expr.Moment> quantiles = quantiles(formula);
    return quantiles.size() == 2
        && quantiles.stream()
                .map(
                    quantile ->
                        Stream.concat(
                                Stream.of(quantile.body()), Stream.ofNullable(quantile.condition()))
                            .map(ExpressionPrinter::print)
                            .toList())
                .distinct()
                .count()
            == 1;
  }

  /** Whether a target or a claim uses one of some names. */
  public static boolean mentions(String formula, List<String> names) {
    return !names.isEmpty()
        && parts(formula)
            .anyMatch(part -> part instanceof Expr.Name name && names.contains(name.text()));
  }

  private static <T extends Statement> Optional<T> parse(String text, Class<T> kind) {
    return Syntax.parse(new Source("formula.bracket", text), new Diagnostics()).all(kind).stream()
        .findFirst();
  }
}
