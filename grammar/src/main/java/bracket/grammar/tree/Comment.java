package bracket.grammar.tree;

import bracket.grammar.source.Source;

/** A comment with its {@code #} marks. One that has code before it on its line is trailing. */
public record Comment(String text, int offset, boolean isTrailing) {
  public static Comment at(Source source, int offset) {
    int line = source.line(offset);
    String whole = source.lineText(line);
    int column = offset - source.lineStart(line);
    return new Comment(
        whole.substring(column).stripTrailing(), offset, !whole.substring(0, column).isBlank());
  }

  /** Whether a comment's text is prose. A rule of {@code #} marks is not. */
  public static boolean isProse(String text) {
    return text.startsWith("##") && !text.startsWith("###");
  }
}
