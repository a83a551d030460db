package bracket.grammar.source;

/** The characters of a source from {@code start} up to, but without, {@code end}. */
public record Span(Source source, int start, int end) {
  public int line() {
    return source.line(start);
  }

  public int column() {
    return source.text().codePointCount(source.lineStart(line()), start) + 1;
  }

  public Span to(Span last) {
    return source.span(start, last.end);
  }

  public String text() {
    return source.text().substring(start, end);
  }
}
