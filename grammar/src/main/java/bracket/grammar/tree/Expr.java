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
  record Numeral(String text, Span span) implements Leaf {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }

    public double value() {
      return Double.parseDouble(text);
    }
  }

  record Text(String value, Span span) implements Leaf {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Name(String text, Span span) implements Leaf {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Call(Name callee, List<Expr> arguments, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return arguments;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** An argument of the form {@code name: value}. */
  record Option(Name name, Expr value, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return List.of(value);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** An argument of the form {@code value | condition}. */
  record Given(Expr value, Expr condition, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return List.of(value, condition);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** {@code E[...]} or {@code P[...]}; with a {@code level}, the quantile {@code Q(level)[...]}. */
  record Moment(
      boolean isProbability,
      @Nullable Numeral level,
      Expr body,
      @Nullable Expr condition,
      Span span)
      implements Expr {
    @Override
    public List<Expr> children() {
      return condition == null ? List.of(body) : List.of(body, condition);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Negative(Expr operand, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return List.of(operand);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Not(Expr operand, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return List.of(operand);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Binary(Operator operator, Expr left, Expr right, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return List.of(left, right);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** A chain such as {@code a < b <= c}: one operand more than relations. */
  record Comparison(List<Expr> operands, List<Relation> relations, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return operands;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Membership(Expr element, Expr collection, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return List.of(element, collection);
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Tuple(List<Expr> items, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return items;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record SetOf(List<Expr> items, Span span) implements Expr {
    @Override
    public List<Expr> children() {
      return items;
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The whole numbers {@code low..high}. */
  record Range(Numeral low, Numeral high, Span span) implements Leaf {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The real numbers {@code [low, high]}. */
  record Between(Numeral low, Numeral high, Span span) implements Leaf {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Quantified(boolean isUniversal, List<Binding> bindings, Expr body, Span span)
      implements Expr {
    @Override
    public List<Expr> children() {
      return Stream.concat(bindings.stream().map(Binding::collection), Stream.of(body)).toList();
    }

    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  record Binding(Name name, Expr collection) {}

  record Ignorable(Name subject, List<Name> given, Span span) implements Leaf {
    @Override
    public <R> R accept(Visitor<R> visitor) {
      return visitor.visit(this);
    }
  }

  /** The expressions directly inside this one, without the names of callees and options. */
  List<Expr> children();

  /** An expression with none inside it. */
  sealed interface Leaf extends Expr {
    @Override
    default List<Expr> children() {
      return List.of();
    }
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

  <R> R accept(Visitor<R> visitor);

  /** One method for every kind of expression, so that leaving one out does not compile. */
  interface Visitor<R> {
    R visit(Numeral expr);

    R visit(Text expr);

    R visit(Name expr);

    R visit(Call expr);

    R visit(Option expr);

    R visit(Given expr);

    R visit(Moment expr);

    R visit(Negative expr);

    R visit(Not expr);

    R visit(Binary expr);

    R visit(Comparison expr);

    R visit(Membership expr);

    R visit(Tuple expr);

    R visit(SetOf expr);

    R visit(Range expr);

    R visit(Between expr);

    R visit(Quantified expr);

    R visit(Ignorable expr);
  }
}
