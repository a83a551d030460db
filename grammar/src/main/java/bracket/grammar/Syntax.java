package bracket.grammar;

import bracket.grammar.format.StatementPrinter;
import bracket.grammar.format.TextPrinter;
import bracket.grammar.format.YamlPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.text.TextReader;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import bracket.grammar.yaml.YamlReader;
import java.util.List;
import java.util.stream.Stream;

/** The entry point of the grammar module. */
public final class Syntax {
  private Syntax() {}

  /** Reads a plan in the form that its name says. Statements with errors are left out. */
  public static SyntaxTree parse(Source source, Diagnostics diagnostics) {
    return source.isYaml()
        ? YamlReader.read(source, diagnostics)
        : TextReader.read(source, diagnostics);
  }

  /** Whether two trees have the same statements, in any order. The formatter is held to this. */
  public static boolean saySame(SyntaxTree a, SyntaxTree b) {
    return lines(a.statements()).equals(lines(b.statements()));
  }

  private static List<String> lines(List<? extends Statement> statements) {
    return statements.stream()
        .flatMap(
            s ->
                s instanceof Statement.Drop drop
                    ? drop.assumptions().stream().map(name -> "drop " + name.text())
                    : Stream.of(StatementPrinter.head(quoted(s)) + lines(s.members())))
        .sorted()
        .toList();
  }

  /** A label means the same in backticks as in quotes, and YAML has only quotes. */
  private static Statement quoted(Statement statement) {
    if (statement instanceof Statement.Setting s
        && Words.LITERAL_SETTINGS.contains(s.key().text())) {
      return new Statement.Setting(s.key(), quoted(s.values()), s.span());
    }
    if (statement instanceof Statement.Label s) {
      return new Statement.Label(
          s.variable(),
          s.text(),
          s.values().stream()
              .map(v -> new Statement.Label.ValueLabel(quoted(List.of(v.value())).get(0), v.text()))
              .toList(),
          s.span());
    }
    if (statement instanceof Statement.Declaration s && s.domain() instanceof Expr.SetOf set) {
      Expr domain = new Expr.SetOf(quoted(set.items()), set.span());
      return new Statement.Declaration(
          s.randomized(),
          s.role(),
          s.name(),
          s.parents(),
          domain,
          s.from(),
          s.bins(),
          s.cuts(),
          s.unobserved(),
          s.seenIf(),
          s.span());
    }
    return statement;
  }

  private static List<Expr> quoted(List<Expr> labels) {
    return labels.stream()
        .map(
            label ->
                label instanceof Expr.Name name ? new Expr.Text(name.text(), name.span()) : label)
        .toList();
  }

  public static String format(SyntaxTree tree, boolean asYaml) {
    return asYaml ? YamlPrinter.print(tree) : TextPrinter.print(tree);
  }
}
