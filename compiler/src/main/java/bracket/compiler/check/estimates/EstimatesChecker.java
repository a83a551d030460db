package bracket.compiler.check.estimates;

import bracket.compiler.check.CheckContext;
import bracket.compiler.check.ColumnFormulaChecker;
import bracket.compiler.check.DeclarationChecker;
import bracket.compiler.estimates.Estimate;
import bracket.compiler.estimates.Estimates;
import bracket.compiler.estimates.SignTest;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Model;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Variable;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Role;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks estimates, and the tests that compare their signs. */
public final class EstimatesChecker {
  private EstimatesChecker() {}

  public static Optional<Estimates> check(CheckContext input, @Nullable Model model) {
    Diagnostics diagnostics = input.diagnostics();
    SyntaxTree tree = input.tree();
    List<Statement.Test> tests =
        tree.all(Statement.Test.class).stream().filter(test -> test.signs().isPresent()).toList();
    if (tests.isEmpty() && tree.all(Statement.Estimate.class).isEmpty()) {
      return Optional.empty();
    }
    List<Variable> variables =
        (model == null ? declared(tree) : model.graph().variables().stream())
            .sorted(Comparator.comparing(v -> v.role() == Role.OUTCOME))
            .toList();
    EstimateChecker estimates = new EstimateChecker(input, variables, diagnostics);
    List<Estimate> stated = estimates.all();
    SignTestChecker hypotheses = new SignTestChecker(input, estimates, diagnostics);
    List<SignTest> checked = tests.stream().flatMap(t -> hypotheses.check(t).stream()).toList();
    // Whatever is wrong with a block of columns is reported by the analysis that owns it.
    ColumnFormulaChecker quiet = new ColumnFormulaChecker(new Diagnostics());
    return Optional.of(
        new Estimates(
            stated,
            checked,
            estimates.arithmetic(),
            variables,
            Stream.concat(
                    input.data().adjust().stream(),
                    tree.all(Statement.ColumnBlock.class).stream()
                        .flatMap(block -> block.columns().stream())
                        .map(quiet::predictor))
                .toList(),
            model != null
                ? model.scenarios()
                : Stream.concat(
                        Stream.of(Scenario.BASELINE),
                        tree.all(Statement.Scenario.class).stream().map(s -> s.name().text()))
                    .map(name -> new Scenario<>(name, List.<Assumption>of()))
                    .toList()));
  }

  private static Stream<Variable> declared(SyntaxTree tree) {
    DeclarationChecker quiet = new DeclarationChecker(tree, new Diagnostics());
    return tree.all(Statement.Declaration.class).stream()
        .flatMap(declaration -> quiet.variable(declaration).stream())
        .sorted(Comparator.comparing(Variable::name));
  }
}
