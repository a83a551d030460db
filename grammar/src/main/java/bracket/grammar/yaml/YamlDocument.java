package bracket.grammar.yaml;

import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.source.Span;
import bracket.grammar.source.TextLimits;
import bracket.grammar.text.SyntaxError;
import bracket.grammar.tree.Comment;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLFactory;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/** Reads YAML into nodes, and finds its comments in what the scalars leave over. */
final class YamlDocument {
  private static final Pattern INDENTED_BY_SPACE = Pattern.compile("(?m)^ ++[^\\s#]");
  private static final Pattern TABS = Pattern.compile("[ \\t]++");
  private static final Pattern CURLY =
      Pattern.compile(
          "[\\u201C\\u201E][^\\u201C\\u201D]*+[\\u201C\\u201D]|\\u2018[^\\u2018\\u2019]*+\\u2019");

  private static final String IN_BRACES =
      "within YAML's {...} or [...], quote an expression that holds a comma, a brace or a square"
          + " bracket";

  private final Source source;
  private final Diagnostics diagnostics;
  private final int[] offsets;
  private final BitSet inScalar = new BitSet();

  YamlDocument(Source source, Diagnostics diagnostics) {
    this.source = source;
    this.diagnostics = diagnostics;
    offsets = Source.codePointOffsets(source.text());
  }

  Node read() {
    try (YAMLParser parser = new YAMLFactory().createParser(withSpaces(source.text()))) {
      if (parser.nextToken() == null) {
        return new Node.Mapping(List.of(), source.span(0, 0));
      }
      Node root = node(parser, 0);
      if (parser.nextToken() != null) {
        throw new SyntaxError(
            here(parser), "a plan is one YAML document", "remove the '---' line above");
      }
      return root;
    } catch (JsonProcessingException e) {
      throw malformed(e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * YAML takes neither no-break spaces nor tabs for layout. Each becomes one space, which keeps
   * every place. Indenting tabs stay, to be refused, where other lines indent with spaces: how deep
   * they look then depends on the editor.
   */
  private static String withSpaces(String text) {
    String spaced = text.replace('\u00A0', ' ');
    boolean mixed = INDENTED_BY_SPACE.matcher(spaced).find();
    return TABS.matcher(spaced)
        .replaceAll(
            tabs -> {
              char before = tabs.start() == 0 ? '\n' : spaced.charAt(tabs.start() - 1);
              char after = tabs.end() == spaced.length() ? '\n' : spaced.charAt(tabs.end());
              boolean layout =
                  after == '\n'
                      || after == '#'
                      || before == ':'
                      || before == ','
                      || (before == '\n' && !mixed);
              return layout ? " ".repeat(tabs.group().length()) : tabs.group();
            });
  }

  private SyntaxError malformed(JsonProcessingException e) {
    if (e.getCause() instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
      int at = offset(marked.getProblemMark().getIndex());
      String hint =
          source.text().startsWith("\t", at)
              ? "indent with spaces, or with tabs on every line"
              : String.valueOf(marked.getProblem()).startsWith("expected ',' or")
                  ? IN_BRACES
                  : "check the indentation, and quote an expression that holds ': ' or starts with"
                      + " a bracket or a quotation mark";
      return new SyntaxError(
          source.span(at, at + 1), "this is not valid YAML: " + marked.getProblem(), hint);
    }
    JsonLocation location = e.getLocation();
    int at = location == null ? 0 : offset(location.getCharOffset());
    return new SyntaxError(
        source.span(at, at + 1), "this is not valid YAML: " + e.getOriginalMessage(), "");
  }

  private Node node(YAMLParser parser, int depth) throws IOException {
    Span start = here(parser);
    if (depth > TextLimits.BRACKETS) {
      throw new SyntaxError(
          start, "YAML may be nested at most " + TextLimits.BRACKETS + " deep", "");
    }
    if (parser.isCurrentAlias() || parser.getTypeId() != null) {
      throw aliased(start);
    }
    Span last = start;
    if (parser.currentToken() == JsonToken.START_ARRAY) {
      List<Node> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(node(parser, depth + 1));
        last = items.get(items.size() - 1).span();
      }
      return new Node.Sequence(items, start.to(last));
    }
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      return scalar(parser);
    }
    Map<String, Node.Entry> entries = new LinkedHashMap<>();
    while (parser.nextToken() != JsonToken.END_OBJECT) {
      Node.Scalar key = scalar(parser);
      parser.nextToken();
      Node value = node(parser, depth + 1);
      last = value.span();
      if (isCutAtComma(value)) {
        throw new SyntaxError(last, "YAML ends this value at the comma after it", IN_BRACES);
      }
      Node.Entry earlier = entries.putIfAbsent(key.text(), new Node.Entry(key, value));
      if (earlier != null) {
        diagnostics.error(
            key.span(),
            "the key '" + key.text() + "' is repeated",
            "it first stands on line " + earlier.span().line());
      }
    }
    return new Node.Mapping(List.copyOf(entries.values()), start.to(last));
  }

  /** As {@code Y(1} is in <code>{that: Y(1, 0) >= 0}</code>. */
  private boolean isCutAtComma(Node value) {
    String text = value.span().text();
    return value instanceof Node.Scalar
        && !text.matches("(?s)[\"'|>].*")
        && source.text().startsWith(",", value.span().end())
        && text.chars().filter(c -> c == '(').count() > text.chars().filter(c -> c == ')').count();
  }

  private Node.Scalar scalar(YAMLParser parser) throws IOException {
    Span whole = here(parser);
    Span span = source.span(whole.start(), whole.start() + whole.text().stripTrailing().length());
    inScalar.set(span.start(), span.end());
    boolean plain = span.text().isEmpty() || "\"'|>".indexOf(span.text().charAt(0)) < 0;
    if (span.text().startsWith("&") || span.text().startsWith("!")) {
      throw aliased(span);
    }
    String text =
        plain && !span.text().contains("\n")
            ? span.text().replace('\u00A0', ' ')
            : parser.getText();
    // Curly quotation marks from a word processor count as ordinary ones.
    return plain && CURLY.matcher(text).matches()
        ? new Node.Scalar(text.substring(1, text.length() - 1), false, span)
        : new Node.Scalar(text, plain, span);
  }

  private static SyntaxError aliased(Span span) {
    return new SyntaxError(
        span,
        "a plan cannot use YAML anchors, aliases or tags",
        "write the value out, in quotes if it starts with '&', '*' or '!'");
  }

  private Span here(YAMLParser parser) {
    return source.span(
        offset(parser.currentTokenLocation().getCharOffset()),
        offset(parser.currentLocation().getCharOffset()));
  }

  private int offset(long codePoint) {
    return offsets[(int) Math.max(0, Math.min(codePoint, offsets.length - 1))];
  }

  List<Comment> comments() {
    List<Comment> comments = new ArrayList<>();
    String text = source.text();
    int at = text.indexOf('#');
    while (at >= 0) {
      int next = at + 1;
      if (!inScalar.get(at)) {
        Comment comment = Comment.at(source, at);
        comments.add(comment);
        next = at + comment.text().length();
      }
      at = text.indexOf('#', next);
    }
    return comments;
  }
}
