package bracket.compiler.check;

import bracket.compiler.model.Setting;
import bracket.compiler.model.Settings;
import bracket.compiler.model.ValueRule;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The settings of one block, or the options of one call, each known and given once. */
public final class SettingsBlock {
  private final Map<String, Statement.Setting> settings = new LinkedHashMap<>();
  private final Diagnostics diagnostics;

  private SettingsBlock(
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

  /** The first block of a kind, which is empty if the plan has none. */
  public static SettingsBlock of(SyntaxTree tree, Setting.Block kind, Diagnostics diagnostics) {
    return of(tree.settings(Statement.Kind.of(kind.keyword()).orElseThrow()), kind, diagnostics);
  }

  static SettingsBlock of(
      List<Statement.Setting> written, Setting.Block kind, Diagnostics diagnostics) {
    return new SettingsBlock(
        kind.keyword(), written, kind.settings().stream().map(Setting::key).toList(), diagnostics);
  }

  /** Those of a call's arguments that have the form {@code name: value}. */
  public static SettingsBlock ofOptions(
      String callee, List<Expr> arguments, List<String> keys, Diagnostics diagnostics) {
    List<Statement.Setting> options = new ArrayList<>();
    for (Expr argument : arguments) {
      if (argument instanceof Expr.Option option) {
        options.add(new Statement.Setting(option.name(), List.of(option.value()), option.span()));
      }
    }
    return new SettingsBlock(callee, options, keys, diagnostics);
  }

  public Optional<Statement.Setting> find(Setting setting) {
    return Optional.ofNullable(settings.get(setting.key()));
  }

  public List<Expr> values(String key) {
    return Optional.ofNullable(settings.get(key)).map(Statement.Setting::values).orElse(List.of());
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

  /** The values of the settings that have a rule. One that breaks it is left out. */
  public Settings checked() {
    Settings checked = Settings.DEFAULTS;
    for (String key : settings.keySet()) {
      Setting setting = Setting.of(key).orElseThrow();
      boolean several = setting.has(Setting.Trait.SEVERAL);
      for (ValueRule rule : setting.rule().stream().toList()) {
        checked =
            checked.with(
                setting,
                (several ? values(key).stream() : value(key).stream())
                    .flatMap(
                        value ->
                            checked(value, (several ? "each value of '" : "'") + key + "'", rule)
                                .stream())
                    .toList());
      }
    }
    return checked;
  }

  /** A value as written, if it keeps a rule. */
  Optional<String> checked(Expr value, String subject, ValueRule rule) {
    Optional<String> allowed =
        rule.texts() != null
            ? Optional.of(text(value)).filter(rule.texts())
            : value instanceof Expr.Numeral number
                ? Optional.of(number.text()).filter(text -> rule.allows(number.value()))
                : Optional.of(ExpressionPrinter.print(value)).filter(rule.words()::contains);
    if (allowed.isEmpty()) {
      diagnostics.error(value.span(), subject + " is " + rule.text());
    }
    return allowed;
  }

  /** A number, a word or quoted text, as written. */
  public String text(Expr expr) {
    if (expr instanceof Expr.Numeral number) {
      return number.text();
    } else if (expr instanceof Expr.Name name) {
      return name.text();
    } else if (expr instanceof Expr.Text text) {
      return text.value();
    }
    diagnostics.error(expr.span(), "expected a number or text in quotes here");
    return "";
  }

  /** Reports a setting, if it is there. The message follows its quoted key. */
  public void refuse(Setting setting, String message, String hint) {
    find(setting)
        .ifPresent(
            found ->
                diagnostics.error(found.key().span(), "'" + setting.key() + "' " + message, hint));
  }
}
