package bracket.grammar.format;

import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The keys and values that a statement has in YAML, quoted as they must be. */
final class YamlFields implements Statement.Visitor<Map<String, String>> {
  private static final Pattern UNSAFE =
      Pattern.compile(
          "^[\\s\\[\\]{}&*!|>'\"%@`#,?:\\u2018\\u201C\\u201E]|^-(\\s|$)|: |:$|"
              + " #|\\s$|[\\p{C}\\p{Zl}\\p{Zp}\\u00A0]|^$");
  // Other YAML readers would take these for booleans, null or octal numbers.
  private static final Pattern MISREAD = Pattern.compile("(?i)y|n|yes|no|on|off|true|false|null");

  private static final String ABSENT = "[]";

  private YamlFields() {}

  /** None for a statement that is a section of its own. */
  static Map<String, String> of(Statement statement) {
    return statement.accept(new YamlFields());
  }

  /** The values are in the order of the statement's {@link Statement.Kind#keys}. */
  private static Map<String, String> entry(Statement statement, String... values) {
    Map<String, String> fields = new LinkedHashMap<>();
    IntStream.range(0, values.length)
        .forEach(i -> fields.put(statement.kind().keys().get(i), values[i]));
    fields.values().removeIf(ABSENT::equals);
    return fields;
  }

  private static String optional(@Nullable Expr expr) {
    return expr == null ? ABSENT : expression(expr);
  }

  @Override
  public Map<String, String> visit(Statement.Declaration s) {
    return entry(
        s,
        s.role().keyword(),
        s.randomized() ? "true" : ABSENT,
        names(s.parents()),
        s.domain() instanceof Expr.Between
            ? ABSENT
            : s.domain() instanceof Expr.SetOf set
                ? list(set.items(), YamlFields::literal)
                : expression(s.domain()),
        s.domain() instanceof Expr.Between range
            ? list(List.of(range.low(), range.high()), YamlFields::literal)
            : ABSENT,
        optional(s.from()),
        optional(s.bins()),
        list(s.cuts(), YamlFields::literal),
        s.unobserved() ? "true" : ABSENT,
        optional(s.seenIf()));
  }

  @Override
  public Map<String, String> visit(Statement.ColumnBlock s) {
    return entry(
        s,
        s.isMediators() ? "mediators" : "covariates",
        ABSENT,
        names(s.parents()),
        ABSENT,
        ABSENT,
        list(s.columns(), YamlFields::item));
  }

  @Override
  public Map<String, String> visit(Statement.Stratum s) {
    return entry(s, expression(s.condition()));
  }

  @Override
  public Map<String, String> visit(Statement.Assume s) {
    return entry(s, expression(s.claim()), names(s.by()));
  }

  @Override
  public Map<String, String> visit(Statement.Relax s) {
    return entry(s, scalar(StatementPrinter.amount(s)));
  }

  @Override
  public Map<String, String> visit(Statement.Bound s) {
    return entry(s, expression(s.target()), names(s.by()), optional(s.method()));
  }

  @Override
  public Map<String, String> visit(Statement.Test s) {
    return entry(s, expression(s.claim()), names(s.by()), optional(s.method()));
  }

  @Override
  public Map<String, String> visit(Statement.Estimate s) {
    return entry(s, expression(s.value()), optional(s.standardError()));
  }

  @Override
  public Map<String, String> visit(Statement.Sweep s) {
    return entry(
        s,
        scalar(s.subject().text()),
        names(s.relaxing()),
        s.byOdds() ? "odds" : ABSENT,
        expression(s.from()),
        expression(s.to()),
        expression(s.step()));
  }

  @Override
  public Map<String, String> visit(Statement.Breakdown s) {
    return entry(s, expression(s.conclusion()), names(s.relaxing()), s.byOdds() ? "odds" : ABSENT);
  }

  @Override
  public Map<String, String> visit(Statement.Grid s) {
    String amounts = list(s.amounts(), YamlFields::item);
    return s.measure() == Statement.Measure.ODDS
        ? entry(s, names(s.relaxing()), ABSENT, amounts)
        : entry(s, names(s.relaxing()), amounts);
  }

  @Override
  public Map<String, String> visit(Statement.Share s) {
    return Map.of(expression(s.condition()), s.share().text());
  }

  @Override
  public Map<String, String> visit(Statement.Setting s) {
    String name = s.key().text().replace(' ', '_');
    return Map.of(
        name,
        Words.LITERAL_SETTINGS.contains(name)
            ? list(s.values(), YamlFields::literal)
            : s.values().size() == 1
                ? expression(s.values().get(0))
                : list(s.values(), YamlFields::item));
  }

  @Override
  public Map<String, String> visit(Statement.Title s) {
    return Map.of();
  }

  @Override
  public Map<String, String> visit(Statement.Edition s) {
    return Map.of();
  }

  @Override
  public Map<String, String> visit(Statement.Label s) {
    return entry(
        s,
        quoted(s.text()),
        s.values().isEmpty()
            ? ABSENT
            : s.values().stream()
                .map(v -> literal(v.value()) + ": " + quoted(v.text()))
                .collect(Collectors.joining(", ", "{", "}")));
  }

  @Override
  public Map<String, String> visit(Statement.Family s) {
    return entry(s, names(s.tests()));
  }

  @Override
  public Map<String, String> visit(Statement.Data s) {
    return Map.of();
  }

  @Override
  public Map<String, String> visit(Statement.Inference s) {
    return Map.of();
  }

  @Override
  public Map<String, String> visit(Statement.Simulation s) {
    return Map.of();
  }

  @Override
  public Map<String, String> visit(Statement.Population s) {
    return Map.of();
  }

  @Override
  public Map<String, String> visit(Statement.Scenario s) {
    return Map.of();
  }

  @Override
  public Map<String, String> visit(Statement.Drop s) {
    return Map.of();
  }

  /** A name as an item of a comma-separated string. */
  static String listed(Expr.Name name) {
    String text = name.text();
    return text.contains(",") || !text.equals(text.strip()) ? "`" + text + "`" : text;
  }

  static String names(List<Expr.Name> names) {
    return list(names, name -> inList(name.text()));
  }

  private static <T> String list(List<? extends T> items, Function<T, String> print) {
    return items.stream().map(print).collect(Collectors.joining(", ", "[", "]"));
  }

  private static String literal(Expr expr) {
    if (expr instanceof Expr.Text text) {
      return quoted(text.value());
    }
    return expr instanceof Expr.Name name && !Words.isIdentifier(name.text())
        ? quoted(name.text())
        : expr instanceof Expr.Name name ? name.text() : item(expr);
  }

  private static String item(Expr expr) {
    return inList(ExpressionPrinter.print(expr));
  }

  private static String inList(String text) {
    return text.chars().anyMatch(c -> ",[]{}:?".indexOf(c) >= 0) ? quoted(text) : scalar(text);
  }

  private static String expression(Expr expr) {
    return scalar(ExpressionPrinter.print(expr));
  }

  static String scalar(String text) {
    return UNSAFE.matcher(text).find() || (text.length() > 1 && MISREAD.matcher(text).matches())
        ? quoted(text)
        : text;
  }

  private static String quoted(String text) {
    Pattern control = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\u00A0\\uFEFF\\uFFFE\\uFFFF]");
    if (text.contains("\"") && !control.matcher(text).find()) {
      return "'" + text.replace("'", "''") + "'";
    }
    return control
        .matcher(Words.quote(text))
        .replaceAll(
            found -> String.format(Locale.ROOT, "\\\\u%04X", (int) found.group().charAt(0)));
  }
}
