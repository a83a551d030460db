package bracket.runtime.inference;

import bracket.compiler.program.Column;
import bracket.compiler.program.Program;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lets some rows of a program be missed at a price, so that its prices say how far off they are.
 */
final class Misses {
  /** The price of missing a row by one, where leaving out all the data costs one. */
  private static final double PRICE = 10;

  private Misses() {}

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
                                    "miss", price, row, sign * program.rows().get(row).unit())))
            .toList());
  }
}
