package bracket.grammar.tree;

import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr.Name;
import bracket.grammar.tree.Expr.Numeral;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement of a plan, or a line of one of its blocks. */
public sealed interface Statement {
  Span span();

  /** The lines of this statement's block, if it has one. */
  default List<? extends Statement> members() {
    return List.of();
  }

  /** A statement that gives something a name. */
  sealed interface Named extends Statement {
    Name name();
  }

  record Title(String text, Span span) implements Statement {}

  record Data(@Nullable String file, List<Setting> members, Span span) implements Statement {}

  record Inference(List<Setting> members, Span span) implements Statement {}

  /** The settings of a design analysis. */
  record Simulation(List<Setting> members, Span span) implements Statement {}

  /** A made-up population, for a design analysis. */
  record Population(List<Share> members, Span span) implements Statement {}

  /** A share of a made-up population, and the response types that it goes to. */
  record Share(Numeral share, Expr condition, Span span) implements Statement {}

  /** A line such as {@code counts n}; the key of {@code adjust for} has both words. */
  record Setting(Name key, List<Expr> values, Span span) implements Statement {}

  record Declaration(
      boolean randomized,
      Role role,
      Name name,
      List<Name> parents,
      Expr domain,
      @Nullable Expr from,
      @Nullable Numeral bins,
      List<Numeral> cuts,
      Span span)
      implements Named {}

  /** A block of {@code mediators} or of {@code covariates}. */
  record ColumnBlock(
      boolean isMediators, Name name, List<Name> parents, List<Expr> columns, Span span)
      implements Named {}

  record Stratum(Name name, Expr condition, Span span) implements Named {}

  record Assume(Name name, Expr claim, Span span) implements Named {}

  record Relax(List<Name> assumptions, boolean byEntropy, Expr amount, Span span)
      implements Statement {}

  record Drop(List<Name> assumptions, Span span) implements Statement {}

  record Bound(Name name, Expr target, @Nullable Expr method, Span span) implements Named {}

  record Test(Name name, Expr claim, @Nullable Expr method, Span span) implements Named {}

  record Estimate(Name name, Expr value, @Nullable Expr standardError, Span span)
      implements Named {}

  record Scenario(Name name, List<Statement> members, Span span) implements Named {}

  record Sweep(
      Name name,
      Name subject,
      List<Name> relaxing,
      Numeral from,
      Numeral to,
      Numeral step,
      Span span)
      implements Named {}

  record Breakdown(Name name, Expr conclusion, List<Name> relaxing, Span span) implements Named {}

  /** Every subset of some assumptions, under each of several entropies. */
  record Grid(Name name, List<Name> relaxing, List<Expr> entropies, Span span) implements Named {}
}
