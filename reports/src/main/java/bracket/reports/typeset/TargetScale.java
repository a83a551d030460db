package bracket.reports.typeset;

import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the written form of a target shows of its scale. */
public final class TargetScale {
  private static final Pattern RATIO = Pattern.compile("/[ (]*(?:[\\d.]+ \\* )?[EP]\\[");

  private TargetScale() {}

  public static boolean isRatio(String formula) {
    return RATIO.matcher(formula).find();
  }

  /** The level of each quantile in it. */
  public static List<Double> quantileLevels(String formula) {
    return FormulaTrees.quantiles(formula).stream()
        .map(quantile -> Objects.requireNonNull(quantile.level()).value())
        .toList();
  }

  /** Whether it sets two quantiles of one distribution against each other, which fixes its sign. */
  private static boolean isSpread(String formula) {
    List<Expr.Moment> quantiles = FormulaTrees.quantiles(formula);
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

  /** Whether it is a difference, so that a reader will ask how it stands to zero. */
  public static boolean isContrast(String formula) {
    // A difference within a probability, a condition or a function is not the target's own.
    String bare = formula.replaceAll("P\\[[^\\]]*|\\|[^\\]]*", "");
    return !isRatio(formula)
        && !isSpread(formula)
        && !bare.matches(".*([<>=]|\\b(abs|min|max|sqrt)\\().*")
        && bare.matches(".*[\\])] - (?![\\d.]+(?![\\d.]| \\*)).*");
  }
}
