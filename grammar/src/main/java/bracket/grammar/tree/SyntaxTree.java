package bracket.grammar.tree;

import bracket.grammar.source.Source;
import bracket.grammar.source.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A whole plan: its statements in the order written, and the comments that go with each. */
public final class SyntaxTree {
  private final Source source;
  private final List<Statement> statements;
  private final IdentityHashMap<Statement, Notes> notes = new IdentityHashMap<>();
  private final List<String> footer = new ArrayList<>();

  public SyntaxTree(Source source, List<Statement> statements, List<Comment> comments) {
    this.source = source;
    this.statements = List.copyOf(statements);
    Deque<Comment> pending =
        comments.stream()
            .sorted(Comparator.comparingInt(Comment::offset))
            .collect(Collectors.toCollection(ArrayDeque::new));
    attach(statements, pending, Integer.MAX_VALUE);
    footer.addAll(take(pending, Integer.MAX_VALUE));
  }

  public Source source() {
    return source;
  }

  public List<Statement> statements() {
    return statements;
  }

  /** The top-level statements of one kind. */
  public <T extends Statement> List<T> all(Class<T> kind) {
    return statements.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  /** The settings of the plan's first block of a kind, or of all its samples. */
  public List<Statement.Setting> settings(Statement.Kind block) {
    return statements.stream()
        .filter(statement -> statement.kind() == block)
        .limit(block == Statement.Kind.DATA ? statements.size() : 1)
        .flatMap(statement -> statement.members().stream())
        .flatMap(member -> member instanceof Statement.Setting s ? Stream.of(s) : Stream.empty())
        .toList();
  }

  public Notes notes(Statement statement) {
    return notes.getOrDefault(statement, Notes.NONE);
  }

  /** The comments after the last statement. */
  public List<String> footer() {
    return List.copyOf(footer);
  }

  private void attach(List<? extends Statement> siblings, Deque<Comment> pending, int limit) {
    for (int i = 0; i < siblings.size(); i++) {
      Statement statement = siblings.get(i);
      Span span = statement.span();
      List<? extends Statement> members = statement.members();
      List<String> above = take(pending, span.start() + 1);
      boolean sharesLine = i > 0 && source.line(siblings.get(i - 1).span().end()) == span.line();
      if (!sharesLine
          && blankBefore(span.start())
          && (above.isEmpty() || !above.get(above.size() - 1).isEmpty())) {
        above.add("");
      }
      int next = i + 1 < siblings.size() ? siblings.get(i + 1).span().start() : limit;
      int lastLine = source.line(span.end());
      int lineEnd = Math.min(next, source.lineEnd(lastLine));
      List<String> trailing = new ArrayList<>();
      List<String> closing = List.of();
      if (members.isEmpty()) {
        if (source.isYaml() && span.line() < lastLine) {
          trailing.addAll(take(pending, source.lineEnd(span.line())));
        }
        // Comments inside a continued statement move above it.
        take(pending, source.lineStart(lastLine)).stream()
            .filter(line -> !line.isEmpty())
            .map(SyntaxTree::asComment)
            .forEach(above::add);
      } else {
        int opening = source.lineEnd(span.line());
        trailing.addAll(take(pending, Math.min(opening, members.get(0).span().start())));
        attach(members, pending, source.isYaml() ? next : span.end());
        closing = take(pending, span.end());
      }
      trailing.addAll(take(pending, lineEnd));
      if (source.isYaml() && !members.isEmpty()) {
        closing =
            Stream.concat(
                    closing.stream(), take(pending, Math.min(next, indentedEnd(span))).stream())
                .toList();
      }
      notes.put(statement, new Notes(List.copyOf(above), String.join(" ", trailing), closing));
    }
  }

  /** A YAML block has no closing brace: it goes on while comments are indented within it. */
  private int indentedEnd(Span block) {
    int end = source.lineEnd(source.line(block.end()));
    while (end < source.text().length()) {
      String line = source.lineText(source.line(end + 1));
      if (!line.isBlank()
          && !(line.stripLeading().startsWith("#") && line.indexOf('#') >= block.column())) {
        break;
      }
      end += line.length() + 1;
    }
    return end;
  }

  private static String asComment(String line) {
    return Comment.isProse(line) ? "# " + line : line;
  }

  private List<String> take(Deque<Comment> pending, int before) {
    List<String> lines = new ArrayList<>();
    int previous = -1;
    while (!pending.isEmpty() && pending.getFirst().offset() < before) {
      Comment comment = pending.removeFirst();
      if (!comment.isTrailing() && comment.offset() != previous && blankBefore(comment.offset())) {
        lines.add("");
      }
      previous = comment.offset();
      lines.add(comment.text());
    }
    return lines;
  }

  private boolean blankBefore(int offset) {
    int line = source.line(offset);
    return line > 1 && source.lineText(line - 1).isBlank();
  }
}
