package bracket.grammar.yaml;

import bracket.grammar.source.Span;
import bracket.grammar.text.Fragment;
import bracket.grammar.text.SyntaxError;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads YAML nodes as the pieces of statements. */
final class Values {
  private static final Pattern NUMBER =
      Pattern.compile("[-\\u2212\\u2013]?([0-9]+(\\.[0-9]+)?|\\.[0-9]+)([eE][+-]?[0-9]+)?");

  private static final Pattern LISTED_NAME =
      Pattern.compile("\\G(\\s*+`[^`]*+`\\s*+|[^,]*+)(,|\\z)");

  private Values() {}

  static Node.Scalar scalar(Node node) {
    if (node instanceof Node.Scalar scalar) {
      return scalar;
    }
    throw new SyntaxError(
        node.span(),
        "expected a single value here, not a "
            + (node instanceof Node.Mapping ? "mapping" : "list"),
        "quote an expression that holds ': ' or starts with a bracket");
  }

  static String line(Node node) {
    // Only quotation marks keep the spaces at a value's ends.
    boolean quoted = node.span().text().matches("(?s)[\"'].*");
    String text = quoted ? scalar(node).text() : scalar(node).text().strip();
    if (text.contains("\n") || text.contains("\r")) {
      throw new SyntaxError(node.span(), "this must be on one line", "");
    }
    return text;
  }

  static List<Node.Entry> entries(Node node) {
    if (node instanceof Node.Mapping mapping) {
      return mapping.entries();
    }
    if (node.span().text().isEmpty()) {
      return List.of();
    }
    throw new SyntaxError(node.span(), "expected 'name: value' entries here", "");
  }

  /** A list's items; a single value is a list of one. */
  static List<Node> items(Node node) {
    if (node instanceof Node.Sequence sequence) {
      if (sequence.items().isEmpty()) {
        throw new SyntaxError(node.span(), "this list is empty", "");
      }
      return sequence.items();
    }
    return List.of(node);
  }

  static Expr.Name name(Node node) {
    return name(line(node), node.span());
  }

  private static Expr.Name name(String written, Span span) {
    String text = written.matches("`.+`") ? written.substring(1, written.length() - 1) : written;
    if (text.isEmpty() || text.contains("`")) {
      throw new SyntaxError(
          span, "expected a name here", text.isEmpty() ? "" : "a name cannot hold a backtick");
    }
    return new Expr.Name(text, span);
  }

  /**
   * A list of names, or one string in which commas separate them unless they are within backticks.
   */
  static List<Expr.Name> names(Node node) {
    if (!(node instanceof Node.Scalar)) {
      return items(node).stream().map(Values::name).toList();
    }
    List<Expr.Name> names = new ArrayList<>();
    Matcher next = LISTED_NAME.matcher(line(node));
    boolean more = true;
    while (more && next.find()) {
      names.add(name(next.group(1).strip(), node.span()));
      more = !next.group(2).isEmpty();
    }
    return List.copyOf(names);
  }

  static Expr.Numeral number(Node node) {
    if (expression(node) instanceof Expr.Numeral numeral) {
      return numeral;
    }
    throw new SyntaxError(node.span(), "expected a number here", "");
  }

  /** A value of a domain or a code: a number only if it is written as one, without quotes. */
  static Expr literal(Node node) {
    Node.Scalar scalar = scalar(node);
    if (scalar.isPlain() && NUMBER.matcher(scalar.text()).matches()) {
      return number(node);
    }
    String text = line(node);
    return scalar.isPlain() && Words.isIdentifier(text)
        ? new Expr.Name(text, node.span())
        : new Expr.Text(text, node.span());
  }

  static List<Expr> expressions(Node node) {
    return Values.items(node).stream().map(Values::expression).toList();
  }

  static Expr expression(Node node) {
    return fragment(node).expression();
  }

  /** Places a scalar's characters in the source, past any quotes, escapes and folded lines. */
  static Fragment fragment(Node node) {
    Node.Scalar scalar = scalar(node);
    Span span = scalar.span();
    String written = span.text();
    int[] codePoints = scalar.text().codePoints().toArray();
    int[] offsets = new int[codePoints.length + 1];
    int at = scalar.isPlain() ? 0 : 1;
    if (written.startsWith("|") || written.startsWith(">")) {
      at = written.indexOf('\n') + 1;
    }
    for (int i = 0; i < codePoints.length; i++) {
      int found = Character.isWhitespace(codePoints[i]) ? -1 : written.indexOf(codePoints[i], at);
      offsets[i] = span.start() + (found < 0 ? at : found);
      at = found < 0 ? at : found + Character.charCount(codePoints[i]);
    }
    offsets[codePoints.length] = span.start() + at;
    return new Fragment(span.source(), scalar.text(), offsets);
  }
}
