package bracket.compiler.words;

import bracket.compiler.model.Wording;
import bracket.grammar.format.StatementPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** A plan's statements in words, in an order that is the same for its text and its YAML. */
public record Outline(List<Node> nodes, List<Entry> entries) {
  private static final List<String> ORDER =
      List.of(
          "data",
          "variable",
          "stratum",
          "assume",
          "relax",
          "scenario",
          "estimate",
          "bound",
          "test",
          "sweep",
          "breakdown",
          "grid",
          "inference");

  public record Node(String name, String role, boolean randomized, List<String> parents) {}

  /** A statement; {@code kind} is its keyword, or {@code variable}. */
  public record Entry(String kind, String name, Wording wording, List<Symbol> mathematics) {}

  public static Outline of(SyntaxTree tree) {
    List<Node> nodes = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    for (Statement statement : tree.statements()) {
      String kind = StatementPrinter.print(statement).split(" ", 2)[0];
      String name = statement instanceof Statement.Named named ? named.name().text() : "";
      if (statement instanceof Statement.Declaration d) {
        nodes.add(
            new Node(
                name,
                d.role().keyword(),
                d.randomized() || d.role() == Role.INSTRUMENT,
                d.parents().stream().map(Expr.Name::text).toList()));
        kind = "variable";
      } else if (statement instanceof Statement.ColumnBlock block) {
        nodes.add(
            new Node(name, kind, false, block.parents().stream().map(Expr.Name::text).toList()));
        kind = "variable";
      }
      if (ORDER.contains(kind)) {
        entries.add(
            new Entry(
                kind, name, new PlainWords(tree).of(statement), Mathematics.of(tree, statement)));
      }
    }
    entries.sort(Comparator.comparingInt(entry -> ORDER.indexOf(entry.kind())));
    return new Outline(nodes, entries);
  }
}
