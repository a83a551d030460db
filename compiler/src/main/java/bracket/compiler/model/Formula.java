package bracket.compiler.model;

import bracket.grammar.tree.Relation;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** An expression over the columns of the data. */
public sealed interface Formula {
  record Column(String name) implements Formula {}

  /** A number, with its spelling so that it can also match a code such as {@code 010}. */
  record Literal(double value, String text) implements Formula {}

  record Text(String value) implements Formula {}

  record Compare(Relation relation, Formula left, Formula right) implements Formula {}

  record Apply(Kind kind, List<Formula> operands) implements Formula {}

  /** The operations; {@code MISSING} asks whether its operand has no value. */
  enum Kind {
    PLUS,
    MINUS,
    TIMES,
    DIVIDE,
    AND,
    OR,
    NOT,
    LOG,
    EXP,
    SQRT,
    ABS,
    MISSING
  }

  /** The columns read, in order of first use. */
  default List<String> columns() {
    if (this instanceof Column column) {
      return List.of(column.name());
    }
    List<Formula> parts =
        this instanceof Apply a
            ? a.operands()
            : this instanceof Compare c ? List.of(c.left(), c.right()) : List.of();
    Set<String> all = new LinkedHashSet<>();
    for (Formula part : parts) {
      all.addAll(part.columns());
    }
    return List.copyOf(all);
  }
}
