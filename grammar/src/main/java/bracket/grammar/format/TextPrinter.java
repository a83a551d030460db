package bracket.grammar.format;

import bracket.grammar.tree.Notes;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.List;

/** Prints a plan in the text form's standard layout, with its comments and its paragraphs. */
public final class TextPrinter {
  private static final int WIDTH = 100;
  private static final List<String> BREAKS =
      List.of(", ", ": ", " and ", " or ", " implies ", " | ");

  private final SyntaxTree tree;
  private final OutputLines page = new OutputLines();
  private final int[] widths = new int[2];

  private TextPrinter(SyntaxTree tree) {
    this.tree = tree;
    for (Statement statement : tree.statements()) {
      List<String> columns = StatementPrinter.columns(statement);
      for (int column = 0; column < widths.length && !columns.isEmpty(); column++) {
        widths[column] =
            Math.max(widths[column], Math.min(WIDTH / 2, columns.get(column).length()));
      }
    }
  }

  public static String print(SyntaxTree tree) {
    TextPrinter printer = new TextPrinter(tree);
    printer.statements(tree.statements(), 0);
    printer.page.lines(0, tree.footer());
    return printer.page.text();
  }

  private void statements(List<? extends Statement> statements, int depth) {
    for (int i = 0; i < statements.size(); i++) {
      Statement statement = statements.get(i);
      Notes notes = tree.notes(statement);
      // YAML's paragraphs are its sections.
      if (depth == 0
          && i > 0
          && tree.source().isYaml()
          && !statement.kind().section().equals(statements.get(i - 1).kind().section())) {
        page.line(0, "");
      }
      page.lines(depth, notes.above());
      if (StatementPrinter.hasBlock(statement)) {
        block(statement, notes);
      } else {
        wrapped(depth, aligned(statement), notes.trailing());
      }
    }
  }

  private void block(Statement statement, Notes notes) {
    List<? extends Statement> members = statement.members();
    String line = StatementPrinter.print(statement).replace("{  }", "{ }");
    boolean bare =
        notes.closing().isEmpty()
            && members.stream()
                .allMatch(
                    m ->
                        tree.notes(m).trailing().isEmpty()
                            && String.join("", tree.notes(m).above()).isEmpty());
    if (bare && members.size() <= 1 && line.length() <= WIDTH) {
      page.line(0, line, notes.trailing());
      return;
    }
    page.line(0, StatementPrinter.head(statement) + " {", notes.trailing());
    page.openBlock();
    statements(members, 1);
    page.lines(1, notes.closing());
    page.line(0, "}");
  }

  private String aligned(Statement statement) {
    List<String> columns = StatementPrinter.columns(statement);
    if (columns.isEmpty()) {
      return StatementPrinter.head(statement);
    }
    return padded(columns, 0) + padded(columns, 1) + columns.get(2);
  }

  private String padded(List<String> columns, int column) {
    return columns.get(column)
        + " ".repeat(1 + Math.max(0, widths[column] - columns.get(column).length()));
  }

  private void wrapped(int depth, String text, String comment) {
    int from = 0;
    int indent = depth;
    while (text.length() - from + 2 * indent > WIDTH) {
      int at = breakIn(text, from, from + WIDTH - 2 * indent);
      if (at < 0) {
        break;
      }
      page.line(indent, text.substring(from, at));
      from = at + 1;
      indent = depth + 2;
    }
    page.line(indent, text.substring(from), comment);
  }

  /** The last space up to the limit after which the statement would go on, or else the first. */
  private static int breakIn(String text, int from, int limit) {
    int best = -1;
    int round = 0;
    char quote = 0;
    for (int i = from; i < text.length() && (i <= limit || best < 0); i++) {
      char c = text.charAt(i);
      int end = i + 1;
      if (quote != 0) {
        i += quote == '"' && c == '\\' ? 1 : 0;
        quote = c == quote ? 0 : quote;
      } else if (c == '"' || c == '`') {
        quote = c;
      } else if (c == '(' || c == ')') {
        round += c == '(' ? 1 : -1;
      } else if (c == ' ' && BREAKS.stream().anyMatch(b -> text.startsWith(b, end - b.length()))) {
        best = round > 0 && text.charAt(i - 1) == ',' ? best : i;
      }
    }
    return best;
  }
}
