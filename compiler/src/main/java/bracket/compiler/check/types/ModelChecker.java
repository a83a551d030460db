package bracket.compiler.check.types;

import bracket.compiler.check.AnalysisChecker;
import bracket.compiler.check.CheckContext;
import bracket.compiler.check.DeclarationChecker;
import bracket.compiler.check.MethodChecker;
import bracket.compiler.model.Analysis;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Method;
import bracket.compiler.model.Model;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.program.IdentifiedShares;
import bracket.compiler.program.Mediation;
import bracket.compiler.program.ProgramBuilder;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.types.ModelTooLargeException;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks a model of response types: its statements one by one, and then together. */
public final class ModelChecker {
  private final SyntaxTree tree;
  private final Diagnostics diagnostics;
  private final MethodChoice methods;
  private final Scope scope;
  private final ModelRules rules;
  private final Identification identification;

  private ModelChecker(CheckContext context, Graph graph) {
    tree = context.tree();
    diagnostics = context.diagnostics();
    methods = new MethodChoice(context.data(), context.inference(), graph, diagnostics);
    identification = new Identification(graph, diagnostics, new IdentifiedShares.Weights());
    scope = new Scope(graph, tree, diagnostics);
    rules = new ModelRules(context, scope, methods);
  }

  public static Optional<Model> check(CheckContext context, Feasibility feasibility) {
    return new DeclarationChecker(context.tree(), context.diagnostics())
        .variables()
        .map(variables -> new IncompleteDataChecker(context, variables).graph())
        .map(graph -> new ModelChecker(context, graph).model(context, feasibility));
  }

  private Model model(CheckContext context, Feasibility feasibility) {
    List<Model.Stratum> strata = new ArrayList<>();
    for (Statement.Stratum s : tree.all(Statement.Stratum.class)) {
      scope
          .statement(s.condition().span(), () -> scope.stratum(s.name().text(), s.name().span()))
          .ifPresent(condition -> strata.add(new Model.Stratum(s.name().text(), condition)));
    }
    Model model = new Model(scope.graph, strata, new AnalysisChecker<>(context, rules).check());
    checkTogether(scope.graph.hasCovariates() ? model.expanded() : model, feasibility);
    return model;
  }

  private void checkTogether(Model model, Feasibility feasibility) {
    methods.checkGeneral(tree, model.analysis().bounds());
    checkAdjustment(model);
    CompleteDataNeeds.checkArmShares(tree, model, diagnostics);
    int cells = scope.graph.withinBlock().allCells();
    if (cells > ProgramBuilder.mostCells(scope.graph)) {
      diagnostics.warn(
          tree.all(Statement.Declaration.class).get(0).span(),
          "this model has "
              + cells
              + " cells, and is beyond reach if the data occupy more than "
              + ProgramBuilder.mostCells(scope.graph),
          "use fewer values, bins or parents");
    }
    Definedness definedness = new Definedness(scope.graph, diagnostics);
    Consistency consistency = new Consistency(scope, rules, feasibility);
    Set<String> swept = new HashSet<>();
    try {
      int errors = diagnostics.errorCount();
      for (Scenario<List<Assumption>> scenario : model.scenarios()) {
        String where =
            scenario.isBaseline() ? "" : ", which the scenario '" + scenario.name() + "' admits";
        int before = diagnostics.errorCount();
        checkAssumptions(scenario.assumptions(), definedness, where);
        if (before == diagnostics.errorCount() && consistency.check(scenario)) {
          model
              .analysis()
              .questions()
              .forEach(
                  question -> checkQuestion(question, scenario.assumptions(), definedness, where));
        }
      }
      Analysis<Target, List<Assumption>> analysis = model.analysis();
      for (Analysis.Sweep<Target> sweep : analysis.sweeps()) {
        swept.addAll(sweep.relaxing());
        checkRelaxed(
            sweep.name(), sweep.subject(), sweep.relaxing(), analysis.baseline(), definedness);
      }
      for (Analysis.Breakdown<Target> breakdown : analysis.breakdowns()) {
        swept.addAll(breakdown.relaxing());
        checkRelaxed(
            breakdown.name(),
            breakdown.bound(),
            breakdown.relaxing(),
            analysis.baseline(),
            definedness);
      }
      if (errors == diagnostics.errorCount()) {
        consistency.warnOfIdle(model.scenarios(), swept);
      }
    } catch (ModelTooLargeException tooLarge) {
      diagnostics.error(
          tree.all(Statement.Declaration.class).get(0).span(),
          String.valueOf(tooLarge.getMessage()),
          ModelTooLargeException.ADVICE);
    }
  }

  private void checkRelaxed(
      String name,
      Question<Target> subject,
      List<String> relaxing,
      List<Assumption> baseline,
      Definedness definedness) {
    List<Assumption> loose =
        Assumption.change(baseline, relaxing, assumption -> assumption.relaxedBy(1));
    String where = ", which '" + name + "' admits";
    checkAssumptions(loose, definedness, where);
    checkQuestion(subject, loose, definedness, where);
  }

  private void checkAssumptions(
      List<Assumption> assumptions, Definedness definedness, String where) {
    for (Assumption assumption : assumptions) {
      Expr written = rules.statement(assumption).claim();
      List<Term> others =
          Assumption.sure(assumptions.stream().filter(other -> !other.equals(assumption)).toList());
      definedness.check(
          written.span(), assumption.claim().parts().map(Claim::condition).toList(), others, where);
      List<Quantity> quantities =
          Stream.concat(
                  assumption.quantities().stream(),
                  assumption.claim().parts().skip(1).flatMap(part -> part.quantities().stream()))
              .toList();
      int errors = diagnostics.errorCount();
      checkClaim(written, quantities, Assumption.sure(assumptions), definedness, where);
      if (errors == diagnostics.errorCount()) {
        identification.check(written.span(), assumption.claim().means(), assumptions, where);
      }
      quantities.forEach(
          quantity ->
              definedness.checkSeenOrRanged(
                  written.span(), quantity, Assumption.sure(assumptions)));
    }
  }

  private void checkClaim(
      Expr written,
      List<Quantity> quantities,
      List<Term> admitted,
      Definedness definedness,
      String where) {
    definedness.check(written.span(), quantities, admitted, where);
    if (written.contains(e -> e instanceof Expr.Binary b && b.operator() == Operator.DIVIDE)) {
      scope
          .statement(
              written.span(), () -> new TargetLowering(scope, rules.targets()).ratios(written))
          .orElse(List.of())
          .forEach(ratio -> definedness.checkDenominator(written.span(), ratio, admitted, where));
    }
  }

  private void checkQuestion(
      Question<Target> question,
      List<Assumption> assumptions,
      Definedness definedness,
      String where) {
    List<Term> admitted = Assumption.sure(assumptions);
    if (question instanceof Question.Bound<Target> bound) {
      Span span = written(Statement.Bound.class, bound).target().span();
      int errors = diagnostics.errorCount();
      definedness.check(span, bound.target().quantities(), admitted, where);
      definedness.checkDenominator(span, bound.target(), admitted, where);
      if (errors == diagnostics.errorCount()) {
        identification.check(span, bound.target().means(), assumptions, where);
      }
    } else if (question instanceof Question.Test<Target> test) {
      Statement.Test written = written(Statement.Test.class, test);
      if (test.method().is(Method.Use.MEDIATION)) {
        Mediation.misfit(scope.graph, assumptions, test)
            .ifPresent(
                why ->
                    diagnostics.error(
                        Objects.requireNonNull(written.method()).span(),
                        "'"
                            + test.method().kind().keyword()
                            + "' does not fit this test: "
                            + why
                            + where.replace(", which", ", and that is what"),
                        MethodChecker.FOR_CELLS));
      } else {
        int errors = diagnostics.errorCount();
        checkClaim(
            written.claim(),
            Stream.concat(
                    test.claim().everyQuantity(),
                    test.about().filter(Target::isQuantile).stream()
                        .flatMap(target -> target.quantities().stream()))
                .toList(),
            admitted,
            definedness,
            where);
        if (errors == diagnostics.errorCount()) {
          identification.check(written.claim().span(), test.claim().means(), assumptions, where);
        }
        if (test.value() == null) {
          test.claim()
              .parts()
              .flatMap(part -> part.quantities().stream())
              .forEach(
                  quantity ->
                      definedness.checkSeenOrRanged(written.claim().span(), quantity, admitted));
        }
      }
      if (!test.method().is(Method.Use.MEANS)
          && !assumptions.stream().allMatch(p -> p.claim().isDiscrete())) {
        diagnostics.warn(
            written.name().span(),
            "this test leaves out the assumptions about means of a real outcome",
            "");
      }
    }
  }

  private <T extends Statement.Named> T written(Class<T> kind, Question<Target> question) {
    return tree.all(kind).stream()
        .filter(s -> s.name().text().equals(question.name()))
        .findFirst()
        .orElseThrow();
  }

  private void checkAdjustment(Model model) {
    for (Statement.Setting setting : tree.settings(Statement.Kind.DATA)) {
      boolean instrumented = setting.key().text().equals("instrumented_by");
      if (!instrumented && !setting.key().text().equals("adjust for")) {
        continue;
      }
      if (scope.graph.arms() == 1 || (instrumented && scope.graph.arms() != 2)) {
        diagnostics.error(
            setting.key().span(),
            "'"
                + setting.key().text()
                + "' needs "
                + (instrumented
                    ? "one binary randomized treatment"
                    : "an instrument or a randomized treatment"));
      } else if (instrumented
          && !(model.analysis().bounds().stream().allMatch(b -> b.target().isDiscrete())
              && model.analysis().tests().stream()
                  .allMatch(
                      t ->
                          t.claim().isDiscrete() && t.about().stream().allMatch(Target::isDiscrete))
              && !Assumption.orderValues(model.assumptions()))) {
        diagnostics.error(
            setting.key().span(),
            "'instrumented_by' gives the compliers' cell probabilities, but not their exact"
                + " values of a real outcome",
            "bound probabilities of the binned outcome, or declare the instrument as a variable");
      }
    }
  }
}
