package bracket.compiler.model;

import java.util.BitSet;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The condition under which a variable is recorded, as a table over the levels of the discrete
 * variables that it reads.
 *
 * @param table a bit for each combination of levels; the last variable changes fastest
 */
public record SeenIf(List<String> reads, List<Integer> sizes, BitSet table) {
  /** That a variable with so many levels, such as a selection variable, is not at its first. */
  public static SeenIf isOne(String name, int size) {
    BitSet table = new BitSet();
    table.set(1, size);
    return new SeenIf(List.of(name), List.of(size), table);
  }

  /**
   * Whether it holds whatever the unseen values are, which is when a reader of the data can tell.
   *
   * @param level by place among the variables read, a level or {@link Graph#UNSEEN}
   */
  public boolean holds(IntUnaryOperator level) {
    return holds(level, 0, 0);
  }

  private boolean holds(IntUnaryOperator level, int next, int code) {
    if (next == reads.size()) {
      return table.get(code);
    }
    int size = sizes.get(next);
    int known = level.applyAsInt(next);
    return known == Graph.UNSEEN
        ? IntStream.range(0, size).allMatch(any -> holds(level, next + 1, code * size + any))
        : holds(level, next + 1, code * size + known);
  }
}
