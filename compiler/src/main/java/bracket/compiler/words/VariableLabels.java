package bracket.compiler.words;

import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a plan calls its variables and their values, and the phrases that labels allow. */
public final class VariableLabels {
  private final Map<String, Statement.Label> labels = new HashMap<>();
  private final Map<String, Statement.Declaration> declared = new HashMap<>();

  VariableLabels(SyntaxTree tree) {
    tree.all(Statement.Label.class).forEach(label -> labels.put(label.variable().text(), label));
    tree.all(Statement.Declaration.class).forEach(d -> declared.put(d.name().text(), d));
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
  private boolean isSwitch(String variable) {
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

  /** What is supposed of the causes, such as "with the supplement" or "if D were 1". */
  String supposing(List<Expr.Name> causes, List<Expr> values) {
    List<String> phrases = new ArrayList<>();
    boolean isIf = false;
    for (int i = 0; i < causes.size(); i++) {
      String cause = causes.get(i).text();
      Expr value = values.get(i);
      boolean isHad = isSwitch(cause) && value instanceof Expr.Numeral;
      phrases.add(
          isHad
              ? (key(value).equals("1") ? "with " : "without ") + of(cause)
              : (isIf ? "" : "if ")
                  + of(cause)
                  + " were "
                  + find(cause, value).orElseGet(() -> ExpressionPrinter.print(value)));
      isIf = !isHad;
    }
    return String.join(" and ", phrases);
  }

  /**
   * For a difference of two potential values of a labelled plan that differ only in their one
   * cause: "effect of ... on ...".
   */
  Optional<String> effect(Expr difference) {
    if (!(difference instanceof Expr.Binary minus
        && minus.operator() == Operator.MINUS
        && minus.left() instanceof Expr.Call high
        && minus.right() instanceof Expr.Call low)) {
      return Optional.empty();
    }
    String outcome = high.callee().text();
    Statement.Declaration d = declared.get(outcome);
    if (d == null
        || !outcome.equals(low.callee().text())
        || d.parents().size() != 1
        || Stream.of(high, low)
            .anyMatch(
                call ->
                    call.arguments().size() != 1
                        || !(call.arguments().get(0) instanceof Expr.Leaf)
                        || declared.containsKey(key(call.arguments().get(0))))) {
      return Optional.empty();
    }
    String cause = d.parents().get(0).text();
    Expr to = high.arguments().get(0);
    Expr from = low.arguments().get(0);
    if (find(cause).isEmpty() && find(outcome).isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        isSwitch(cause) && key(to).equals("1") && key(from).equals("0")
            ? "effect of " + of(cause) + " on " + of(outcome)
            : "effect on "
                + of(outcome)
                + " of changing "
                + of(cause)
                + " from "
                + find(cause, from).orElse(key(from))
                + " to "
                + find(cause, to).orElse(key(to)));
  }
}
