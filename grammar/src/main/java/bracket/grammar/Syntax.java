package bracket.grammar;

import bracket.grammar.format.StatementPrinter;
import bracket.grammar.format.TextPrinter;
import bracket.grammar.format.YamlPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.text.TextReader;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.yaml.YamlReader;
import java.util.List;
import java.util.stream.Stream;

/** The way into the grammar module. */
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
                    : Stream.of(StatementPrinter.head(s) + lines(s.members())))
        // YAML quotes a label where the text form has backticks.
        .map(line -> line.replace('`', '"'))
        .sorted()
        .toList();
  }

  public static String format(SyntaxTree tree, boolean asYaml) {
    return asYaml ? YamlPrinter.print(tree) : TextPrinter.print(tree);
  }
}
