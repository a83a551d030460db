package bracket.runtime.inference;

import bracket.compiler.numerics.Tolerance;
import bracket.compiler.program.Column;
import bracket.compiler.program.Program;
import bracket.runtime.lp.Solution;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lets some rows of a program be missed at a price, so that its prices say how far off they are.
 */
final class Misses {
  /** The price of missing a row by one, where leaving out all the data costs one. */
  private static final double PRICE = 10;

  private static final String NAME = "miss";

  private Misses() {}

  /**
   * Whether a solution misses some row, so that the part of the data that it takes does not quite
   * fit.
   */
  static boolean areUsed(Solution solution) {
    return IntStream.range(0, solution.amounts().length)
        .anyMatch(
            j ->
                solution.columns().get(j).name().equals(NAME)
                    && solution.amounts()[j] > Tolerance.SHARE);
  }

  /**
   * For the rows other than the cells'. Otherwise two means that must be equal could leave no part
   * of the data that fits.
   */
  static Program beyondCells(Program program) {
    return in(
        program,
        IntStream.range(0, program.rows().size()).filter(row -> program.rows().get(row).cell() < 0),
        PRICE);
  }

  static Program in(Program program, IntStream rows, double price) {
    return program.with(
        rows.boxed()
            .flatMap(
                row ->
                    Stream.of(1, -1)
                        .map(
                            sign ->
                                Column.unit(
                                    NAME, price, row, sign * program.rows().get(row).unit())))
            .toList());
  }
}
