package bracket.compiler.program;

/**
 * A row of a program: its entries times the variables equal {@code bound}, or are at most it.
 *
 * @param name the cell or the statement that it comes from
 * @param cell its cell, numbered across all arms, or -1
 * @param unit what its tolerances are relative to: see {@link Scaling#unit}
 */
public record Row(String name, boolean isEquality, double bound, int cell, double unit) {
  public Row(String name, boolean isEquality, double bound, int cell) {
    this(name, isEquality, bound, cell, 1);
  }

  public Row withBound(double other) {
    return new Row(name, isEquality, other, cell, unit);
  }
}
