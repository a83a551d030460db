package bracket.compiler.model;

import bracket.grammar.tree.Relation;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** An expression over the columns of the data. */
public sealed interface Formula {
  record Column(String name) implements Formula {
    @Override
    public String sortKey() {
      return "Column[name=" + name + "]";
    }
  }

  /** A number, with its spelling so that it can also match a code such as {@code 010}. */
  record Literal(double value, String text) implements Formula {
    @Override
    public String sortKey() {
      return "Literal[value=" + value + ", text=" + text + "]";
    }
  }

  record Text(String value) implements Formula {
    @Override
    public String sortKey() {
      return "Text[value=" + value + "]";
    }
  }

  record Compare(Relation relation, Formula left, Formula right) implements Formula {
    @Override
    public String sortKey() {
      return "Compare[relation="
          + relation.name()
          + ", left="
          + left.sortKey()
          + ", right="
          + right.sortKey()
          + "]";
    }
  }

  record Apply(Kind kind, List<Formula> operands) implements Formula {
    @Override
    public String sortKey() {
      return "Apply[kind="
          + kind.name()
          + ", operands="
          + operands.stream().map(Formula::sortKey).toList()
          + "]";
    }
  }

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

  /**
   * What formulas are sorted by. The order of a dataset's columns sorts its rows, and so picks the
   * random draws: this text can never change.
   */
  String sortKey();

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
