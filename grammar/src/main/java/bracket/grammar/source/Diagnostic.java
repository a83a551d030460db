package bracket.grammar.source;

import java.util.Locale;

/** An error or a warning about a place in a plan. The hint may be empty. */
public record Diagnostic(boolean isError, Span span, String message, String hint) {
  private static final int WINDOW = 100;

  /** The message, an excerpt with a caret, and the hint. */
  public String render() {
    Source source = span.source();
    String line = source.lineText(span.line());
    int at = span.start() - source.lineStart(span.line());
    int from = at > WINDOW ? at - WINDOW / 2 : 0;
    int to = Math.min(line.length(), Math.max(from + WINDOW + 20, at));
    String before = (from > 0 ? "..." : "") + line.substring(from, at);
    String marked = line.substring(at, Math.min(to, at + span.end() - span.start()));
    String excerpt = before + line.substring(at, to) + (to < line.length() ? "..." : "");
    String gutter = String.format(Locale.ROOT, "%5d", span.line());
    return Printable.of(
            source.name()
                + ":"
                + span.line()
                + ":"
                + span.column()
                + ": "
                + (isError ? "error: " : "warning: ")
                + message)
        + "\n"
        + gutter
        + " | "
        + Printable.of(excerpt)
        + "\n"
        + " ".repeat(gutter.length())
        + " | "
        + " ".repeat(width(before))
        + "^".repeat(Math.max(1, width(marked)))
        + "\n"
        + (hint.isEmpty() ? "" : "  " + Printable.of(hint) + "\n");
  }

  private static int width(String text) {
    return text.codePointCount(0, text.length());
  }
}
