package bracket.compiler.check;

import bracket.compiler.model.Family;
import bracket.compiler.model.Method;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Checks that each family is made of tests with p-values, and that no test is in two. */
public final class FamilyChecker {
  private FamilyChecker() {}

  public static List<Family> check(CheckContext context) {
    Diagnostics diagnostics = context.diagnostics();
    Map<String, Statement.Test> tests = new LinkedHashMap<>();
    context.tree().all(Statement.Test.class).forEach(test -> tests.put(test.name().text(), test));
    Map<String, Statement.Family> owners = new HashMap<>();
    List<Family> families = new ArrayList<>();
    for (Statement.Family family : context.tree().all(Statement.Family.class)) {
      for (Expr.Name name : family.tests()) {
        Statement.Test test = tests.get(name.text());
        Statement.Family earlier = owners.putIfAbsent(name.text(), family);
        if (test == null) {
          diagnostics.unknown(name.span(), "test", name.text(), tests.keySet());
        } else if (earlier != null) {
          diagnostics.error(
              name.span(),
              "'" + name.text() + "' is already in the family '" + earlier.name().text() + "'",
              "a test has one adjusted p-value, so it is listed once");
        } else if (test.method() instanceof Expr.Name method
            && method.text().equals(Method.Kind.SIMILAR.keyword())) {
          diagnostics.error(
              name.span(),
              "'" + name.text() + "' uses 'similar', which gives no p-value to adjust",
              "remove 'using similar' to get the recommended test");
        } else if (context.data().isPopulation() && !isOfReportedEstimates(test, context.tree())) {
          diagnostics.error(
              name.span(),
              "'" + name.text() + "' has no p-value to adjust",
              "a table of probabilities has no sampling error");
        }
      }
      families.add(
          new Family(family.name().text(), family.tests().stream().map(Expr.Name::text).toList()));
    }
    return List.copyOf(families);
  }

  private static boolean isOfReportedEstimates(Statement.Test test, SyntaxTree tree) {
    return test.signs().isPresent()
        && tree.all(Statement.Estimate.class).stream()
            .filter(estimate -> estimate.standardError() != null)
            .anyMatch(
                estimate ->
                    test.claim()
                        .contains(
                            e ->
                                e instanceof Expr.Name name
                                    && name.text().equals(estimate.name().text())));
  }
}
