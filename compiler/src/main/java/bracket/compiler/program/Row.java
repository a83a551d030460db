package bracket.compiler.program;

import org.jspecify.annotations.Nullable;

/**
 * A row of a program: its entries times the variables equal {@code bound}, or are at most it.
 *
 * @param name the cell or the statement that it comes from
 * @param cell its cell, numbered across all arms, or -1
 * @param unit what its tolerances are relative to: see {@link Scaling#unit}
 * @param divisor what its entries were divided by, to bring them near one
 * @param origin the constraint that it states, if it comes from an assumption
 */
public record Row(
    String name,
    boolean isEquality,
    double bound,
    int cell,
    double unit,
    double divisor,
    @Nullable Origin origin) {
  /** That the shares sum to one. */
  static final Row EVERYONE = new Row("everyone", true, 1, -1);

  /** An assumption, and the place of a constraint among those that it makes. */
  public record Origin(String assumption, int constraint) {}

  public Row(String name, boolean isEquality, double bound, int cell) {
    this(name, isEquality, bound, cell, 1, 1, null);
  }

  public Row withBound(double other) {
    return new Row(name, isEquality, other, cell, unit, divisor, origin);
  }
}
