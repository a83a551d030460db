package bracket.compiler.words;

import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** What a plan calls its variables and their values, and the phrases that labels allow. */
public final class VariableLabels {
  private final Map<String, Statement.Label> labels = new HashMap<>();
  private final Map<String, Statement.Declaration> declared = new HashMap<>();
  private final Map<String, List<Expr.Name>> parents = new HashMap<>();

  /** The value that a potential value supposes of one cause. */
  private record Supposition(String cause, Expr value) {
    boolean isSame(Supposition other) {
      return cause.equals(other.cause)
          && ExpressionPrinter.print(value).equals(ExpressionPrinter.print(other.value));
    }
  }

  /**
   * Two potential values that differ by one cause.
   *
   * @param kind "total " or "indirect ", with the space, or nothing
   * @param held the path that the change takes and what stays fixed, after a space
   */
  private record Change(
      String outcome, String cause, Expr from, Expr to, String kind, String held) {}

  VariableLabels(SyntaxTree tree) {
    tree.all(Statement.Label.class).forEach(label -> labels.put(label.variable().text(), label));
    tree.all(Statement.Declaration.class).forEach(d -> declared.put(d.name().text(), d));
    declared.forEach((name, d) -> parents.put(name, d.parents()));
    tree.all(Statement.ColumnBlock.class).forEach(b -> parents.put(b.name().text(), b.parents()));
  }

  boolean isEmpty() {
    return labels.isEmpty();
  }

  /** The labels of a variable's values, by their keys. */
  Map<String, String> values(String variable) {
    Map<String, String> values = new LinkedHashMap<>();
    Stream.ofNullable(labels.get(variable))
        .flatMap(label -> label.values().stream())
        .forEach(own -> values.put(key(own.value()), own.text()));
    return Collections.unmodifiableMap(values);
  }

  /** The same for all ways of writing one value. */
  public static String key(Expr value) {
    return value instanceof Expr.Numeral number
        ? Words.number(number.value())
        : value instanceof Expr.Text text
            ? text.value()
            : value instanceof Expr.Name name ? name.text() : ExpressionPrinter.print(value);
  }

  Optional<String> find(String variable) {
    return Optional.ofNullable(labels.get(variable)).map(Statement.Label::text);
  }

  String of(String variable) {
    return find(variable).orElse(variable);
  }

  private Optional<String> find(String variable, Expr value) {
    return Stream.ofNullable(labels.get(variable))
        .flatMap(label -> label.values().stream())
        .filter(own -> value instanceof Expr.Leaf && key(own.value()).equals(key(value)))
        .map(own -> "\u2018" + own.text() + "\u2019")
        .findFirst();
  }

  /** The label of a value that is compared with a variable, or with one of its potential values. */
  Optional<String> value(Expr variable, Expr value) {
    return variable instanceof Expr.Call call
        ? find(call.callee().text(), value)
        : variable instanceof Expr.Name name ? find(name.text(), value) : Optional.empty();
  }

  /** Whether a variable is had or not: it is in {0, 1}, with a label but none for its values. */
  boolean isSwitch(String variable) {
    Statement.Declaration d = declared.get(variable);
    Statement.Label label = labels.get(variable);
    return d != null
        && label != null
        && label.values().isEmpty()
        && !(d.domain() instanceof Expr.Between)
        && d.domain().children().stream()
            .map(VariableLabels::key)
            .sorted()
            .toList()
            .equals(List.of("0", "1"));
  }

  /** For a realised variable that is had or not, set equal to 0 or 1: "with the supplement". */
  Optional<String> having(Expr condition) {
    return condition instanceof Expr.Comparison e
            && e.relations().equals(List.of(Relation.EQUAL))
            && e.operands().get(0) instanceof Expr.Name name
        ? having(new Supposition(name.text(), e.operands().get(1)))
        : Optional.empty();
  }

  private Optional<String> having(Supposition s) {
    return isSwitch(s.cause) && s.value instanceof Expr.Numeral && key(s.value).matches("[01]")
        ? Optional.of((key(s.value).equals("1") ? "with " : "without ") + of(s.cause))
        : Optional.empty();
  }

  /** Such as "survival (with the supplement)" or "Y (if D were 1)", if it is a potential value. */
  Optional<String> potential(Expr.Call call) {
    return suppositions(call)
        .map(all -> of(call.callee().text()) + " (" + supposing(needed(all)) + ")");
  }

  private Optional<List<Supposition>> suppositions(Expr expr) {
    if (!(expr instanceof Expr.Call call)) {
      return Optional.empty();
    }
    return Optional.ofNullable(parents.get(call.callee().text()))
        .filter(causes -> causes.size() == call.arguments().size())
        .map(
            causes ->
                IntStream.range(0, causes.size())
                    .mapToObj(i -> new Supposition(causes.get(i).text(), call.arguments().get(i)))
                    .toList());
  }

  /** If a cause takes one of its own potential values, what that supposes. Only with labels. */
  private Optional<List<Supposition>> nested(Supposition s) {
    return !isEmpty() && s.value instanceof Expr.Call call && call.callee().text().equals(s.cause)
        ? suppositions(call).filter(inner -> !inner.isEmpty())
        : Optional.empty();
  }

  /** A cause that merely follows from the others goes unsaid: Y(1, M(1)) is Y if D were 1. */
  private List<Supposition> needed(List<Supposition> all) {
    return all.stream()
        .filter(
            s ->
                nested(s)
                    .filter(inner -> inner.stream().allMatch(i -> all.stream().anyMatch(i::isSame)))
                    .isEmpty())
        .toList();
  }

  private String supposing(List<Supposition> all) {
    List<String> phrases = new ArrayList<>();
    boolean isIf = false;
    for (Supposition s : all) {
      Optional<String> with =
          having(s)
              .or(() -> nested(s).map(i -> "with " + of(s.cause) + " as " + supposing(needed(i))));
      phrases.add(
          with.orElse((isIf ? "" : "if ") + of(s.cause) + " were " + shown(s.cause, s.value)));
      isIf = with.isEmpty();
    }
    return String.join(" and ", phrases);
  }

  private String shown(String variable, Expr value) {
    return find(variable, value).orElseGet(() -> ExpressionPrinter.print(value));
  }

  /** For a difference that is the effect of one cause: "effect of ... on ...". */
  Optional<String> effect(Expr difference) {
    if (!(difference instanceof Expr.Binary minus && minus.operator() == Operator.MINUS)) {
      return Optional.empty();
    }
    return change(minus.right(), minus.left())
        .map(
            c ->
                c.kind
                    + (isSwitchedOn(c)
                        ? "effect of " + of(c.cause) + " on " + of(c.outcome)
                        : "effect on "
                            + of(c.outcome)
                            + " of changing "
                            + of(c.cause)
                            + " from "
                            + shown(c.cause, c.from)
                            + " to "
                            + shown(c.cause, c.to))
                    + c.held);
  }

  /** For potential values with and without one cause, compared: "the drug raises weight". */
  Optional<String> action(Expr left, Relation relation, Expr right) {
    Optional<Change> forward = change(right, left).filter(this::isSwitchedOn);
    return forward
        .or(() -> change(left, right).filter(this::isSwitchedOn))
        .map(
            c ->
                of(c.cause)
                    + " "
                    + verb(c, relation, forward.isPresent())
                    + " "
                    + of(c.outcome)
                    + c.held);
  }

  /** {@code isForward} says that the value with the cause is on the relation's left. */
  private String verb(Change change, Relation relation, boolean isForward) {
    boolean isHad = isSwitch(change.outcome);
    boolean isUp = isForward == (relation == Relation.GREATER || relation == Relation.AT_MOST);
    return switch (relation) {
      case EQUAL -> "does not change";
      case UNEQUAL -> "changes";
      case GREATER, LESS -> isHad ? (isUp ? "leads to" : "prevents") : (isUp ? "raises" : "lowers");
      case AT_LEAST, AT_MOST ->
          "does not " + (isHad ? (isUp ? "lead to" : "prevent") : (isUp ? "raise" : "lower"));
    };
  }

  private boolean isSwitchedOn(Change c) {
    return isSwitch(c.cause) && key(c.from).equals("0") && key(c.to).equals("1");
  }

  private Optional<Change> change(Expr before, Expr after) {
    if (!(before instanceof Expr.Call low
        && after instanceof Expr.Call high
        && low.callee().text().equals(high.callee().text()))) {
      return Optional.empty();
    }
    String outcome = low.callee().text();
    List<Supposition> from = suppositions(low).orElse(List.of());
    List<Supposition> to = suppositions(high).orElse(List.of());
    return change(outcome, from, to, "")
        .or(() -> change(outcome, needed(from), needed(to), "total "))
        .filter(c -> find(c.cause).isPresent() || find(outcome).isPresent());
  }

  private Optional<Change> change(
      String outcome, List<Supposition> from, List<Supposition> to, String kind) {
    List<Supposition> held = from.stream().filter(s -> to.stream().anyMatch(s::isSame)).toList();
    List<Supposition> low = from.stream().filter(s -> held.stream().noneMatch(s::isSame)).toList();
    List<Supposition> high = to.stream().filter(s -> held.stream().noneMatch(s::isSame)).toList();
    if (low.size() != 1 || high.size() != 1 || !low.get(0).cause.equals(high.get(0).cause)) {
      return Optional.empty();
    }
    String cause = low.get(0).cause;
    if (isFixed(low.get(0)) && isFixed(high.get(0))) {
      return Optional.of(
          new Change(
              outcome,
              cause,
              low.get(0).value,
              high.get(0).value,
              held.isEmpty() ? kind : "",
              holding(held, cause)));
    }
    return change(low.get(0).value, high.get(0).value)
        .filter(inner -> inner.outcome.equals(cause) && inner.held.isEmpty())
        .map(
            inner ->
                new Change(
                    outcome,
                    inner.cause,
                    inner.from,
                    inner.to,
                    held.stream().anyMatch(s -> s.cause.equals(inner.cause)) ? "indirect " : "",
                    " through " + of(cause) + holding(held, inner.cause)));
  }

  private boolean isFixed(Supposition s) {
    return s.value instanceof Expr.Leaf
        && !(s.value instanceof Expr.Name name && parents.containsKey(name.text()));
  }

  private String holding(List<Supposition> held, String changed) {
    List<String> phrases =
        held.stream()
            .map(
                s ->
                    of(s.cause)
                        + (s.cause.equals(changed) ? " otherwise" : "")
                        + nested(s)
                            .map(inner -> " held as " + supposing(needed(inner)))
                            .orElseGet(() -> " held at " + shown(s.cause, s.value)))
            .toList();
    return held.isEmpty() ? "" : " (with " + String.join(" and ", phrases) + ")";
  }
}
