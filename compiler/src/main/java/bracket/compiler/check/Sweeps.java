package bracket.compiler.check;

import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Checks the numbers in sweeps and breakdowns. */
public final class Sweeps {
  /** That a bound lies above or below a number. */
  public record Conclusion(Expr.Name bound, Relation relation, double value) {}

  private Sweeps() {}

  /** A sweep's points, in decimal arithmetic so that 0.1 three times is 0.3. */
  public static List<Double> points(
      Statement.Sweep sweep, double ceiling, Diagnostics diagnostics) {
    double from = sweep.from().value();
    double to = sweep.to().value();
    double step = sweep.step().value();
    if (from < 0 || to > ceiling || from > to) {
      diagnostics.error(
          sweep.from().span().to(sweep.to().span()),
          "a sweep runs upwards, from at least 0"
              + (Double.isFinite(ceiling) ? " to at most " + Words.number(ceiling) : ""));
    } else if (step <= 0) {
      diagnostics.error(sweep.step().span(), "a sweep's step must be above zero");
    } else if ((to - from) / step >= Limits.SWEEP_POINTS) {
      diagnostics.error(
          sweep.step().span(),
          "a sweep may have at most " + Limits.SWEEP_POINTS + " points",
          "take a longer step");
    } else {
      return Stream.iterate(
              BigDecimal.valueOf(from),
              at -> at.doubleValue() <= to,
              at -> at.add(BigDecimal.valueOf(step)))
          .limit(Limits.SWEEP_POINTS)
          .map(BigDecimal::doubleValue)
          .toList();
    }
    return List.of();
  }

  public static Optional<Conclusion> conclusion(
      Statement.Breakdown breakdown, Diagnostics diagnostics) {
    if (breakdown.conclusion() instanceof Expr.Comparison c
        && c.relations().size() == 1
        && List.of(Relation.LESS, Relation.GREATER).contains(c.relations().get(0))) {
      for (int side = 0; side < 2; side++) {
        if (c.operands().get(side) instanceof Expr.Name bound
            && c.operands().get(1 - side) instanceof Expr.Numeral value) {
          return Optional.of(
              new Conclusion(
                  bound,
                  side == 0 ? c.relations().get(0) : c.relations().get(0).mirrored(),
                  value.value()));
        }
      }
    }
    diagnostics.error(
        breakdown.conclusion().span(),
        "a conclusion compares a bound's name with a number, by '>' or '<'",
        "for example: late > 0");
    return Optional.empty();
  }
}
