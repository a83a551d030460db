package bracket.lsp;

import bracket.grammar.source.Source;
import bracket.grammar.source.Span;
import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;

/**
 * Converts between an editor's positions, which count UTF-16 units in its own text, and offsets in
 * a {@link Source}, which has dropped the byte-order mark and composed the accents. Both have the
 * same lines, and composing never crosses a grapheme's edge, so each line is walked by graphemes.
 */
final class Positions {
  private static final Pattern GRAPHEME = Pattern.compile("\\X");

  private final Source source;
  private final String[] lines;

  Positions(String text, Source source) {
    this.source = source;
    lines = text.split("\r\n|\r|\n", -1);
  }

  /** A position past the end of its line, or of the text, means that end. */
  int offset(Position position) {
    int line = Math.max(0, position.getLine());
    return line >= lines.length
        ? source.text().length()
        : source.lineStart(line + 1) + convert(line, Math.max(0, position.getCharacter()), true);
  }

  Position position(int offset) {
    int line = source.line(Math.min(offset, source.text().length())) - 1;
    return new Position(line, convert(line, offset - source.lineStart(line + 1), false));
  }

  Range range(Span span) {
    return new Range(position(span.start()), position(span.end()));
  }

  private int convert(int line, int column, boolean toSource) {
    String written = lines[line];
    if (written.equals(source.lineText(line + 1))) {
      return Math.min(column, written.length());
    }
    int mark = line == 0 && written.startsWith("\uFEFF") ? 1 : 0;
    int inEditor = mark;
    int inSource = 0;
    Matcher grapheme = GRAPHEME.matcher(written.substring(mark));
    while ((toSource ? inEditor : inSource) < column && grapheme.find()) {
      inEditor += grapheme.group().length();
      inSource += Normalizer.normalize(grapheme.group(), Normalizer.Form.NFC).length();
    }
    return toSource ? inSource : inEditor;
  }
}
