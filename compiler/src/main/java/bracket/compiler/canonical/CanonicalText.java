package bracket.compiler.canonical;

import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The canonical text of expressions. It shares nothing with the formatter, whose layout may
 * improve, because any change here would break every lock.
 *
 * @param isColumns whether the expressions are over the data's columns
 * @param labels the values of the variables that have labels
 * @param declared the names of variables and strata
 * @param bound the names that the quantifiers around here bind, outermost first
 */
public record CanonicalText(
    boolean isColumns, Set<String> labels, Set<String> declared, List<String> bound)
    implements Expr.Visitor<String> {
  /** For expressions in which a word is only ever itself. */
  static final CanonicalText PLAIN = new CanonicalText(false, Set.of(), Set.of(), List.of());

  static final CanonicalText COLUMNS = new CanonicalText(true, Set.of(), Set.of(), List.of());

  private static final Pattern WORD = Pattern.compile("[A-Za-z_][A-Za-z0-9_]*");
  private static final Pattern CODE = Pattern.compile("0[0-9]+");
  private static final Set<String> OPERATORS =
      Set.of("and", "or", "not", "implies", "in", "forall", "exists");

  /** For expressions over the response types of a plan. */
  static CanonicalText over(SyntaxTree tree) {
    Set<String> labels = new HashSet<>();
    Set<String> declared = new HashSet<>();
    for (Statement.Declaration d : tree.all(Statement.Declaration.class)) {
      declared.add(d.name().text());
      if (hasLabels(d.domain())) {
        d.domain().children().forEach(item -> labels.add(label(item)));
      }
    }
    tree.all(Statement.Stratum.class).forEach(s -> declared.add(s.name().text()));
    return new CanonicalText(false, labels, declared, List.of());
  }

  String of(Expr expr) {
    return expr.accept(this);
  }

  @Override
  public String visit(Expr.Numeral e) {
    // A numeral is first matched with a label by its spelling.
    return labels.contains(e.text()) ? e.text() : number(e);
  }

  @Override
  public String visit(Expr.Text e) {
    return quote(e.value());
  }

  @Override
  public String visit(Expr.Name e) {
    return word(e.text());
  }

  @Override
  public String visit(Expr.Call e) {
    return name(e.callee().text()) + "(" + arguments(e.arguments()) + ")";
  }

  @Override
  public String visit(Expr.Option e) {
    return name(e.name().text()) + ": " + of(e.value());
  }

  @Override
  public String visit(Expr.Given e) {
    return of(e.value()) + " | " + of(e.condition());
  }

  @Override
  public String visit(Expr.Moment e) {
    return (e.level() != null ? "Q(" + of(e.level()) + ")[" : e.isProbability() ? "P[" : "E[")
        + of(e.body())
        + (e.condition() == null ? "]" : " | " + of(e.condition()) + "]");
  }

  @Override
  public String visit(Expr.Negative e) {
    return "-" + operand(e.operand());
  }

  @Override
  public String visit(Expr.Not e) {
    return "not " + operand(e.operand());
  }

  @Override
  public String visit(Expr.Binary e) {
    return operand(e.left()) + " " + e.operator().symbol() + " " + operand(e.right());
  }

  @Override
  public String visit(Expr.Comparison e) {
    return IntStream.range(0, e.relations().size())
        .mapToObj(i -> e.relations().get(i).symbol() + " " + operand(e.operands().get(i + 1)))
        .collect(Collectors.joining(" ", operand(e.operands().get(0)) + " ", ""));
  }

  @Override
  public String visit(Expr.Membership e) {
    return operand(e.element()) + " in " + collection(e.collection());
  }

  @Override
  public String visit(Expr.Tuple e) {
    return "(" + list(e.items()) + ")";
  }

  @Override
  public String visit(Expr.Between e) {
    return "[" + decimal(e.low()) + ", " + decimal(e.high()) + "]";
  }

  @Override
  public String visit(Expr.Quantified e) {
    return quantified(e);
  }

  @Override
  public String visit(Expr.Ignorable e) {
    return "ignorable "
        + name(e.subject().text())
        + (e.given().isEmpty() ? "" : " given " + PLAIN.set(e.given()));
  }

  @Override
  public String visit(Expr.SetOf e) {
    return collection(e);
  }

  @Override
  public String visit(Expr.Range e) {
    return collection(e);
  }

  String list(List<? extends Expr> items) {
    return items.stream().map(this::of).collect(Collectors.joining(", "));
  }

  /** Items whose order and repeats mean nothing. */
  String set(List<? extends Expr> items) {
    return items.stream().map(this::of).sorted().distinct().collect(Collectors.joining(", "));
  }

  private String word(String text) {
    int depth = declared.contains(text) ? -1 : bound.lastIndexOf(text);
    if (depth >= 0) {
      return "$" + (depth + 1);
    }
    return labels.contains(text) && !declared.contains(text) ? quote(text) : name(text);
  }

  private String operand(Expr expr) {
    boolean compound =
        expr instanceof Expr.Binary
            || expr instanceof Expr.Comparison
            || expr instanceof Expr.Membership
            || expr instanceof Expr.Not
            || expr instanceof Expr.Negative
            || expr instanceof Expr.Quantified;
    return compound ? "(" + of(expr) + ")" : of(expr);
  }

  /** The arguments in their order, then the options in any. */
  private String arguments(List<Expr> all) {
    return Stream.concat(
            all.stream().filter(a -> !(a instanceof Expr.Option)).map(this::of),
            all.stream().filter(Expr.Option.class::isInstance).map(this::of).sorted())
        .collect(Collectors.joining(", "));
  }

  private String collection(Expr expr) {
    if (expr instanceof Expr.Name variable) {
      return name(variable.text());
    }
    List<Expr> items = expr.children();
    if (expr instanceof Expr.Range range) {
      items =
          LongStream.rangeClosed((long) range.low().value(), (long) range.high().value())
              .<Expr>mapToObj(value -> new Expr.Numeral(Long.toString(value), range.span()))
              .toList();
    }
    return "{" + set(isColumns ? asText(items) : items) + "}";
  }

  private String quantified(Expr.Quantified e) {
    CanonicalText inner = this;
    List<String> bindings = new ArrayList<>();
    for (Expr.Binding binding : e.bindings()) {
      String values = inner.collection(binding.collection());
      inner =
          new CanonicalText(
              isColumns,
              labels,
              declared,
              Stream.concat(inner.bound.stream(), Stream.of(binding.name().text())).toList());
      bindings.add(inner.of(binding.name()) + " in " + values);
    }
    return (e.isUniversal() ? "forall " : "exists ")
        + String.join(", ", bindings)
        + ": "
        + inner.of(e.body());
  }

  /** Labels keep their order, which comparisons use; numbers have their own. */
  static String domain(Expr domain) {
    return hasLabels(domain)
        ? domain.children().stream()
            .map(item -> quote(label(item)))
            .collect(Collectors.joining(", ", "{", "}"))
        : PLAIN.of(domain);
  }

  private static boolean hasLabels(Expr domain) {
    return domain.children().stream()
        .anyMatch(item -> !(item instanceof Expr.Numeral n) || CODE.matcher(n.text()).matches());
  }

  private static String label(Expr item) {
    return item instanceof Expr.Numeral n
        ? number(n)
        : item instanceof Expr.Name name
            ? name.text()
            : item instanceof Expr.Text text ? text.value() : PLAIN.of(item);
  }

  /** Values among which a bare word is text. */
  static List<Expr> asText(List<Expr> items) {
    return items.stream()
        .map(item -> item instanceof Expr.Name w ? new Expr.Text(w.text(), w.span()) : item)
        .toList();
  }

  /** A leading zero marks a code, such as 010, which is not the number 10. */
  private static String number(Expr.Numeral numeral) {
    return CODE.matcher(numeral.text()).matches() ? numeral.text() : decimal(numeral);
  }

  /** The value of a method's option, which is a word or a number. */
  static String option(String text, Span span) {
    return Words.isIdentifier(text) ? text : number(new Expr.Numeral(text, span));
  }

  /** By decimal arithmetic, because Java's printing of doubles differs between its versions. */
  static String decimal(Expr.Numeral numeral) {
    return numeral.value() == 0
        ? "0"
        : new BigDecimal(numeral.text()).stripTrailingZeros().toPlainString();
  }

  public static String name(String text) {
    return WORD.matcher(text).matches() && !OPERATORS.contains(text) ? text : "`" + text + "`";
  }

  private static String quote(String text) {
    return "\"" + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + "\"";
  }
}
