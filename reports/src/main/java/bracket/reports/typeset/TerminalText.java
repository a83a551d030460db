package bracket.reports.typeset;

import bracket.grammar.source.Printable;
import java.util.List;

/** Plain text for a terminal, in which users' text cannot act as control codes. */
public final class TerminalText {
  private static final int WIDTH = 100;

  private final StringBuilder text = new StringBuilder();

  /** Starts a paragraph. */
  public TerminalText heading(String heading) {
    text.append(text.isEmpty() ? "" : "\n");
    return wrapped(heading, "", "");
  }

  public TerminalText line(String line) {
    return wrapped(line, "  ", "    ");
  }

  public TerminalText subline(String line) {
    return wrapped(line, "    ", "    ");
  }

  private TerminalText wrapped(String line, String first, String later) {
    StringBuilder current = new StringBuilder(first);
    boolean empty = true;
    for (String word : Printable.of(line).split(" ", -1)) {
      if (!empty && current.length() + 1 + word.length() > WIDTH) {
        text.append(current).append('\n');
        current = new StringBuilder(later);
        empty = true;
      }
      current.append(empty ? "" : " ").append(word);
      empty = false;
    }
    text.append(current).append('\n');
    return this;
  }

  /** Rows in aligned columns. */
  public TerminalText table(List<List<String>> rows) {
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int column = 0; column < row.size(); column++) {
        int at = column;
        int width = rows.stream().mapToInt(other -> other.get(at).length()).max().orElse(0);
        line.append("  ")
            .append(Printable.of(row.get(column)))
            .append(" ".repeat(width - row.get(column).length()));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return this;
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
