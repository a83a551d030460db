package bracket.compiler.check;

import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoublePredicate;

/** The settings of one block, each known and given once. */
public final class Block {
  private final Map<String, Statement.Setting> settings = new LinkedHashMap<>();
  private final Diagnostics diagnostics;

  public Block(
      String kind,
      List<Statement.Setting> written,
      Collection<String> keys,
      Diagnostics diagnostics) {
    this.diagnostics = diagnostics;
    for (Statement.Setting setting : written) {
      String key = setting.key().text();
      if (!keys.contains(key)) {
        diagnostics.error(
            setting.key().span(),
            "there is no " + kind + " setting named '" + key + "'",
            Suggestions.hint(key, keys));
      } else if (settings.putIfAbsent(key, setting) != null) {
        diagnostics.error(
            setting.key().span(),
            "'" + key + "' is set twice",
            key.equals("where") ? "join the conditions with 'and'" : "");
      }
    }
  }

  public Optional<Statement.Setting> find(String key) {
    return Optional.ofNullable(settings.get(key));
  }

  public List<Expr> values(String key) {
    return find(key).map(Statement.Setting::values).orElse(List.of());
  }

  public Optional<Expr> value(String key) {
    List<Expr> values = values(key);
    if (values.size() > 1) {
      diagnostics.error(
          values.get(1).span(),
          "'" + key + "' takes one value",
          key.equals("where") ? "join the conditions with 'and'" : "");
    }
    return values.stream().findFirst();
  }

  public double number(String key, double fallback, DoublePredicate allowed, String rule) {
    return value(key)
        .map(
            expr -> {
              if (expr instanceof Expr.Numeral numeral && allowed.test(numeral.value())) {
                return numeral.value();
              }
              diagnostics.error(expr.span(), "'" + key + "' is " + rule);
              return fallback;
            })
        .orElse(fallback);
  }

  /** A number, a word or quoted text, as written. */
  public String text(Expr expr) {
    if (expr instanceof Expr.Numeral || expr instanceof Expr.Name || expr instanceof Expr.Text) {
      return expr instanceof Expr.Numeral n
          ? n.text()
          : expr instanceof Expr.Name name ? name.text() : ((Expr.Text) expr).value();
    }
    diagnostics.error(expr.span(), "expected a number or text in quotes here");
    return "";
  }

  /** Reports the second of two settings that exclude each other. */
  public void exclusive(String first, String second, String why) {
    if (settings.containsKey(first)) {
      find(second)
          .ifPresent(
              setting ->
                  diagnostics.error(
                      setting.key().span(),
                      "'" + second + "' cannot apply together with '" + first + "'",
                      why));
    }
  }
}
