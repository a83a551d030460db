package bracket.compiler.types;

import bracket.compiler.term.Operation;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A long {@code and} or {@code or} inside a feature, such as whether a unit violates a relaxed
 * assumption. It ties all its atoms together, but each way of settling it leaves only conditions,
 * which come apart: either all its parts go one way, or some one part goes the other.
 *
 * <p>The second ways overlap. That repeats a type, which harms only a count.
 */
record Tie(Term.Apply term) {
  private static final int FEWEST_PARTS = 4;

  /** A way of settling it: under this condition it has this value. */
  record Way(Term condition, double value) {}

  /** The outermost within a term. */
  static Optional<Tie> in(Term term) {
    if (term instanceof Term.Apply apply
        && (apply.operation() == Operation.AND || apply.operation() == Operation.OR)
        && apply.children().size() >= FEWEST_PARTS) {
      return Optional.of(new Tie(apply));
    }
    return term.children().stream().flatMap(child -> in(child).stream()).findFirst();
  }

  List<Way> ways() {
    boolean isAnd = term.operation() == Operation.AND;
    List<Term> needed =
        term.children().stream().map(part -> isAnd ? part : Terms.not(part)).toList();
    return Stream.concat(
            Stream.of(new Way(Terms.apply(Operation.AND, needed), isAnd ? 1 : 0)),
            needed.stream().map(part -> new Way(Terms.not(part), isAnd ? 0 : 1)))
        .toList();
  }
}
