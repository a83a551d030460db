package bracket.compiler.check.types;

import bracket.compiler.model.Variable;
import bracket.compiler.term.ExactValues;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Term;
import bracket.grammar.tree.Expr;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an expression over response types stands for, in one arm. */
sealed interface Value {
  Value FAULTY = new Faulty();

  /** An error has been reported; whatever is made of this reports no more. */
  record Faulty() implements Value {}

  /** A number or a condition, whose value is a term. */
  sealed interface Discrete extends Value {
    Term term();
  }

  /**
   * A number; {@code of} is set if it is a variable's value, and {@code literal} if it is written
   * out.
   */
  record Amount(
      Term term, ExactValues recipe, @Nullable Variable of, Expr.@Nullable Numeral literal)
      implements Discrete {
    Amount(Term term, ExactValues recipe) {
      this(term, recipe, null, null);
    }
  }

  record Truth(Term term) implements Discrete {}

  /** The level of a variable that has labels. */
  record Label(Term level, Variable of) implements Value {}

  /** A real outcome's value, with its bin. */
  record Outcome(Linear exact, Term bin, Variable of) implements Value {}

  /** Arithmetic on real outcomes. */
  record Exact(Linear linear) implements Value {}

  /** A bare word or quoted text: a label if its place expects one, else perhaps a name. */
  record Word(String text, Expr written) implements Value {}

  record Tuple(List<Value> items) implements Value {}
}
