package bracket.compiler.check;

import bracket.compiler.model.Scenario;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.HashMap;
import java.util.Map;

/**
 * Checks that each name is given once, and that a plan has at most one title and one of each block.
 */
public final class NameChecker {
  private NameChecker() {}

  public static void check(SyntaxTree tree, Diagnostics diagnostics) {
    Map<String, Statement> seen = new HashMap<>();
    for (Statement statement : tree.statements()) {
      if (statement instanceof Statement.Named named) {
        claim(named, seen, diagnostics);
      } else if (statement instanceof Statement.Data data && data.name() != null) {
        claim("sample", data.name(), data, seen, diagnostics);
      } else if (!(statement instanceof Statement.Relax || statement instanceof Statement.Label)) {
        String keyword = statement.kind().keyword();
        Statement earlier = seen.putIfAbsent(keyword, statement);
        if (earlier != null) {
          diagnostics.error(
              statement.span(),
              "a plan has only one '" + keyword + "' statement",
              "the first is on line "
                  + earlier.span().line()
                  + (statement instanceof Statement.Data
                      ? "; several samples each need a name, as in: data trial \"trial.csv\""
                      : ""));
        }
      }
    }
    for (Statement.Scenario scenario : tree.all(Statement.Scenario.class)) {
      if (scenario.name().text().equals(Scenario.BASELINE)) {
        diagnostics.error(
            scenario.name().span(),
            "'baseline' is the name of the plan as written",
            "give this scenario another name");
      }
      Map<String, Statement> local = new HashMap<>(seen);
      for (Statement member : scenario.members()) {
        if (member instanceof Statement.Named named) {
          claim(named, local, diagnostics);
        }
      }
    }
  }

  /** Names clash only within a namespace, so a bound may be named after its stratum. */
  private static void claim(
      Statement.Named statement, Map<String, Statement> seen, Diagnostics diagnostics) {
    claim(statement.kind().namespace().name(), statement.name(), statement, seen, diagnostics);
  }

  private static void claim(
      String space,
      Expr.Name name,
      Statement statement,
      Map<String, Statement> seen,
      Diagnostics diagnostics) {
    Statement earlier = seen.putIfAbsent(space + ":" + name.text(), statement);
    if (earlier != null) {
      diagnostics.error(
          name.span(),
          "the name '" + name.text() + "' is already taken",
          "it is first given on line " + earlier.span().line());
    }
  }
}
