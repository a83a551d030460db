package bracket.grammar.format;

import java.util.ArrayList;
import java.util.List;

/** Lines of output, with never two blank ones together, nor one at the top of a block. */
final class OutputLines {
  private final List<String> lines = new ArrayList<>();
  private boolean atTop = true;

  void line(int depth, String text) {
    if (!text.isEmpty()) {
      lines.add("  ".repeat(depth) + text);
      atTop = false;
    } else if (!atTop && !lines.get(lines.size() - 1).isEmpty()) {
      lines.add("");
    }
  }

  void line(int depth, String text, String comment) {
    line(depth, comment.isEmpty() ? text : text + "  " + comment);
  }

  void lines(int depth, List<String> texts) {
    texts.forEach(text -> line(depth, text));
  }

  void openBlock() {
    atTop = true;
  }

  String text() {
    return lines.isEmpty() ? "" : String.join("\n", lines).stripTrailing() + "\n";
  }
}
