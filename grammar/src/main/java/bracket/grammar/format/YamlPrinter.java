package bracket.grammar.format;

import bracket.grammar.tree.Comment;
import bracket.grammar.tree.Notes;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints a plan as YAML. Statements of one kind gather in one section, in their order. */
public final class YamlPrinter {

  private final SyntaxTree tree;
  private final OutputLines page = new OutputLines();

  private YamlPrinter(SyntaxTree tree) {
    this.tree = tree;
  }

  public static String print(SyntaxTree tree) {
    YamlPrinter printer = new YamlPrinter(tree);
    printer.sections(tree.statements(), 0);
    printer.page.lines(0, tree.footer());
    return printer.page.text();
  }

  private void sections(List<? extends Statement> statements, int depth) {
    Map<String, List<Statement>> sections = new LinkedHashMap<>();
    statements.forEach(s -> sections.computeIfAbsent(section(s), key -> new ArrayList<>()).add(s));
    sections.forEach(
        (key, members) -> {
          if (depth == 0) {
            page.line(0, "");
          }
          if (key.equals("drop")) {
            drops(members, depth);
          } else if (key.equals(Statement.Data.SAMPLES)) {
            page.line(depth, key + ":");
            page.openBlock();
            members.forEach(
                member -> block(YamlFields.scalar(sampleName(member)), member, depth + 1));
          } else if (members.get(0).kind().keys().isEmpty()) {
            members.forEach(member -> single(key, member));
          } else {
            page.line(depth, key + ":");
            page.openBlock();
            members.forEach(member -> entry(member, depth + 1));
          }
        });
  }

  private static String section(Statement statement) {
    return sampleName(statement).isEmpty() ? statement.kind().section() : Statement.Data.SAMPLES;
  }

  private static String sampleName(Statement statement) {
    return statement instanceof Statement.Data data && data.name() != null
        ? data.name().text()
        : "";
  }

  private void drops(List<Statement> drops, int depth) {
    drops.forEach(drop -> page.lines(depth, tree.notes(drop).above()));
    page.line(
        depth,
        "drop: "
            + YamlFields.names(
                drops.stream()
                    .flatMap(
                        s ->
                            s instanceof Statement.Drop drop
                                ? drop.assumptions().stream()
                                : Stream.empty())
                    .toList()),
        drops.stream()
            .map(drop -> tree.notes(drop).trailing())
            .collect(Collectors.joining(" "))
            .strip());
  }

  private Notes comments(Statement statement, int depth) {
    Notes notes = tree.notes(statement);
    page.lines(depth, notes.above().stream().filter(line -> !Comment.isProse(line)).toList());
    return notes;
  }

  private void about(Notes notes, int depth) {
    List<String> lines = notes.prose().lines().toList();
    if (lines.size() == 1
        || lines.stream().anyMatch(line -> line.codePoints().anyMatch(Character::isISOControl))) {
      page.line(depth, "about: " + YamlFields.scalar(notes.prose()));
    } else if (!lines.isEmpty()) {
      page.line(depth, "about: |");
      page.lines(depth + 1, lines);
    }
  }

  private void single(String key, Statement statement) {
    if (statement instanceof Statement.Edition edition) {
      page.lines(0, tree.notes(edition).above());
      page.line(0, "edition: " + edition.number().text(), tree.notes(edition).trailing());
      return;
    }
    if (statement instanceof Statement.Title title) {
      Notes notes = comments(statement, 0);
      page.line(0, "plan: " + YamlFields.scalar(title.text()), notes.trailing());
      about(notes, 0);
      return;
    }
    block(key, statement, 0);
  }

  private void block(String key, Statement statement, int depth) {
    Notes notes = comments(statement, depth);
    page.line(depth, key + ":", notes.trailing());
    page.openBlock();
    about(notes, depth + 1);
    if (statement instanceof Statement.Data data && data.file() != null) {
      page.line(depth + 1, "file: " + YamlFields.scalar(data.file()));
    }
    for (Statement member : statement.members()) {
      page.lines(depth + 1, tree.notes(member).above());
      YamlFields.of(member)
          .forEach(
              (name, value) ->
                  page.line(depth + 1, name + ": " + value, tree.notes(member).trailing()));
    }
    page.lines(depth + 1, notes.closing());
  }

  private void entry(Statement statement, int depth) {
    Notes notes = comments(statement, depth);
    String key =
        YamlFields.scalar(
            statement instanceof Statement.Relax relax
                ? relax.assumptions().stream()
                    .map(YamlFields::listed)
                    .collect(Collectors.joining(", "))
                : statement instanceof Statement.Named named
                    ? named.name().text()
                    : statement instanceof Statement.Label label ? label.variable().text() : "");
    Map<String, String> fields = YamlFields.of(statement);
    if (fields.size() == 1 && notes.prose().isEmpty()) {
      page.line(depth, key + ": " + fields.values().iterator().next(), notes.trailing());
      return;
    }
    page.line(depth, key + ":", notes.trailing());
    page.openBlock();
    about(notes, depth + 1);
    fields.forEach((field, value) -> page.line(depth + 1, field + ": " + value));
    sections(statement.members(), depth + 1);
    page.lines(depth + 1, notes.closing());
  }
}
