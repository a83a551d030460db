package bracket.grammar.tree;

import bracket.grammar.source.Span;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An expression as written. What it may mean depends on where it stands. */
public sealed interface Expr {
  Span span();

  /** A number with its sign, spelt as in the plan. */
  record Numeral(String text, Span span) implements Expr {
    public double value() {
      return Double.parseDouble(text);
    }
  }

  record Text(String value, Span span) implements Expr {}

  record Name(String text, Span span) implements Expr {}

  record Call(Name callee, List<Expr> arguments, Span span) implements Expr {}

  /** An argument of the form {@code name: value}. */
  record Option(Name name, Expr value, Span span) implements Expr {}

  /** An argument of the form {@code value | condition}. */
  record Given(Expr value, Expr condition, Span span) implements Expr {}

  /** {@code E[...]} or {@code P[...]}. */
  record Moment(boolean isProbability, Expr body, @Nullable Expr condition, Span span)
      implements Expr {}

  record Negative(Expr operand, Span span) implements Expr {}

  record Not(Expr operand, Span span) implements Expr {}

  record Binary(Operator operator, Expr left, Expr right, Span span) implements Expr {}

  /** A chain such as {@code a < b <= c}: one operand more than relations. */
  record Comparison(List<Expr> operands, List<Relation> relations, Span span) implements Expr {}

  record Membership(Expr element, Expr collection, Span span) implements Expr {}

  record Tuple(List<Expr> items, Span span) implements Expr {}

  record SetOf(List<Expr> items, Span span) implements Expr {}

  /** The whole numbers {@code low..high}. */
  record Range(Numeral low, Numeral high, Span span) implements Expr {}

  /** The real numbers {@code [low, high]}. */
  record Between(Numeral low, Numeral high, Span span) implements Expr {}

  record Quantified(boolean isUniversal, List<Binding> bindings, Expr body, Span span)
      implements Expr {}

  record Binding(Name name, Expr collection) {}

  record Ignorable(Name subject, List<Name> given, Span span) implements Expr {}

  /** The expressions directly inside this one, without the names of callees and options. */
  default List<Expr> children() {
    if (this instanceof Call e) {
      return e.arguments();
    } else if (this instanceof Option e) {
      return List.of(e.value());
    } else if (this instanceof Given e) {
      return List.of(e.value(), e.condition());
    } else if (this instanceof Moment e) {
      return e.condition() == null ? List.of(e.body()) : List.of(e.body(), e.condition());
    } else if (this instanceof Negative e) {
      return List.of(e.operand());
    } else if (this instanceof Not e) {
      return List.of(e.operand());
    } else if (this instanceof Binary e) {
      return List.of(e.left(), e.right());
    } else if (this instanceof Comparison e) {
      return e.operands();
    } else if (this instanceof Membership e) {
      return List.of(e.element(), e.collection());
    } else if (this instanceof Tuple e) {
      return e.items();
    } else if (this instanceof SetOf e) {
      return e.items();
    } else if (this instanceof Quantified e) {
      return Stream.concat(e.bindings().stream().map(Binding::collection), Stream.of(e.body()))
          .toList();
    }
    return List.of();
  }

  /** Whether this expression, or any within it, passes a test. */
  default boolean contains(Predicate<Expr> test) {
    if (test.test(this)) {
      return true;
    }
    for (Expr child : children()) {
      if (child.contains(test)) {
        return true;
      }
    }
    return false;
  }
}
