package bracket.compiler.check;

import bracket.compiler.words.VariableLabels;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Checks that labels belong to variables and to their values, each once. */
public final class LabelChecker {
  private LabelChecker() {}

  public static void check(SyntaxTree tree, Diagnostics diagnostics) {
    Map<String, Optional<Expr>> domains = new LinkedHashMap<>();
    tree.all(Statement.Declaration.class)
        .forEach(d -> domains.put(d.name().text(), Optional.of(d.domain())));
    tree.all(Statement.ColumnBlock.class)
        .forEach(b -> domains.put(b.name().text(), Optional.empty()));
    Set<String> labelled = new HashSet<>();
    for (Statement.Label label : tree.all(Statement.Label.class)) {
      String name = label.variable().text();
      Optional<Expr> domain = domains.get(name);
      if (domain == null) {
        diagnostics.unknown(label.variable().span(), "variable", name, domains.keySet());
      } else if (!labelled.add(name)) {
        diagnostics.error(label.variable().span(), "'" + name + "' is labelled twice");
      } else if (label.text().isBlank()
          || label.values().stream().anyMatch(v -> v.text().isBlank())) {
        diagnostics.error(label.span(), "a label cannot be empty");
      } else {
        Set<String> seen = new HashSet<>();
        for (Statement.Label.ValueLabel value : label.values()) {
          String written = ExpressionPrinter.print(value.value());
          if (domain.filter(own -> has(own, value.value())).isEmpty()) {
            diagnostics.error(
                value.value().span(), written + " is not a listed value of '" + name + "'");
          } else if (!seen.add(VariableLabels.key(value.value()))) {
            diagnostics.error(value.value().span(), written + " is labelled twice");
          }
        }
      }
    }
  }

  private static boolean has(Expr domain, Expr value) {
    return domain instanceof Expr.Range range
        ? value instanceof Expr.Numeral number
            && number.value() == Math.rint(number.value())
            && number.value() >= range.low().value()
            && number.value() <= range.high().value()
        : domain instanceof Expr.SetOf set
            && set.items().stream()
                .map(VariableLabels::key)
                .anyMatch(VariableLabels.key(value)::equals);
  }
}
