package bracket.compiler.check;

import bracket.compiler.model.Claim;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Method;
import bracket.compiler.model.Model;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.compiler.model.Target;
import bracket.compiler.program.Draft;
import bracket.compiler.program.Mediation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.types.BeyondReach;
import bracket.compiler.words.PlainWords;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Span;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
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
  private final Scenarios scenarios;
  private Map<String, Target> targets = Map.of();

  private ModelChecker(SyntaxTree tree, Graph graph, MethodChoice methods) {
    this.tree = tree;
    this.methods = methods;
    diagnostics = methods.diagnostics();
    scope = new Scope(graph, tree, diagnostics);
    scenarios = new Scenarios(tree, scope);
  }

  /** What a model is checked from; {@code tests} are those of the plan's that concern it. */
  public record Input(
      SyntaxTree tree, List<Statement.Test> tests, DataSpec data, Inference inference) {}

  public static Optional<Model> check(
      Input input, Feasibility feasibility, Diagnostics diagnostics) {
    return begin(input, Map.of(), diagnostics)
        .map(
            checker -> {
              Model model = checker.lower(input);
              checker.checkTogether(model, feasibility);
              return model;
            });
  }

  /** A model that has passed its checks, again, with the cuts that the data give its bins. */
  public static Model withCuts(Input input, Map<String, double[]> cuts) {
    return begin(input, cuts, new Diagnostics()).orElseThrow().lower(input);
  }

  private static Optional<ModelChecker> begin(
      Input input, Map<String, double[]> cuts, Diagnostics diagnostics) {
    return new Declarations(input.tree(), diagnostics)
        .graph(cuts)
        .map(
            graph ->
                new ModelChecker(
                    input.tree(),
                    graph,
                    new MethodChoice(input.data(), input.inference(), diagnostics)));
  }

  private Model lower(Input input) {
    List<Model.Stratum> strata = new ArrayList<>();
    for (Statement.Stratum s : tree.all(Statement.Stratum.class)) {
      scope
          .statement(s.condition().span(), () -> scope.stratum(s.name().text(), s.name().span()))
          .ifPresent(
              condition ->
                  strata.add(
                      new Model.Stratum(s.name().text(), condition, new PlainWords(tree).of(s))));
    }
    List<Scenario> all = scenarios.check();
    Questions questions = new Questions(tree, scope, scenarios, all.get(0).premises(), methods);
    Model model = new Model(scope.graph, strata, all, questions.check(input.tests()));
    targets = questions.targets();
    return model;
  }

  private void checkTogether(Model model, Feasibility feasibility) {
    methods.checkGeneral(tree, model.all(Question.Bound.class));
    checkAdjustment(model);
    if (scope.graph.allCells() > Draft.mostCells(scope.graph)) {
      diagnostics.warn(
          tree.all(Statement.Declaration.class).get(0).span(),
          "this model has "
              + scope.graph.allCells()
              + " cells, and is beyond reach if the data occupy more than "
              + Draft.mostCells(scope.graph),
          "use fewer values, bins or parents");
    }
    Definedness definedness = new Definedness(scope.graph, diagnostics);
    Consistency consistency = new Consistency(scope, scenarios, feasibility);
    Set<String> swept = new HashSet<>();
    try {
      int errors = diagnostics.errorCount();
      for (Scenario scenario : model.scenarios()) {
        String where =
            scenario.name().equals(Scenario.BASELINE)
                ? ""
                : ", which the scenario '" + scenario.name() + "' admits";
        int before = diagnostics.errorCount();
        checkPremises(scenario.premises(), definedness, where);
        if (before == diagnostics.errorCount() && consistency.check(scenario)) {
          model
              .questions()
              .forEach(
                  question -> checkQuestion(question, scenario.premises(), definedness, where));
        }
      }
      for (Question question : model.questions()) {
        List<String> relaxing =
            question instanceof Question.Sweep s
                ? s.relaxing()
                : question instanceof Question.Breakdown b ? b.relaxing() : List.of();
        if (!relaxing.isEmpty()) {
          swept.addAll(relaxing);
          List<Premise> loose =
              Premise.change(
                  model.baseline().premises(), relaxing, premise -> premise.relaxedBy(1));
          String where = ", which '" + question.name() + "' admits";
          checkPremises(loose, definedness, where);
          checkQuestion(
              question instanceof Question.Sweep s
                  ? s.subject()
                  : ((Question.Breakdown) question).bound(),
              loose,
              definedness,
              where);
        }
      }
      if (errors == diagnostics.errorCount()) {
        consistency.warnOfIdle(model.scenarios(), swept);
      }
    } catch (BeyondReach tooLarge) {
      diagnostics.error(
          tree.all(Statement.Declaration.class).get(0).span(),
          String.valueOf(tooLarge.getMessage()),
          BeyondReach.ADVICE);
    }
  }

  private void checkPremises(List<Premise> premises, Definedness definedness, String where) {
    for (Premise premise : premises) {
      Expr written = scenarios.statement(premise.assumption()).claim();
      List<Term> others =
          Premise.sure(premises.stream().filter(other -> !other.equals(premise)).toList());
      definedness.check(
          written.span(), List.of(premise.assumption().claim().condition()), others, where);
      checkClaim(written, premise.quantities(), Premise.sure(premises), definedness, where);
      premise
          .quantities()
          .forEach(quantity -> definedness.hasRanges(written.span(), quantity, "an assumption"));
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
          .statement(written.span(), () -> new Targets(scope, targets).ratios(written))
          .orElse(List.of())
          .forEach(ratio -> definedness.checkDenominator(written.span(), ratio, admitted, where));
    }
  }

  private void checkQuestion(
      Question question, List<Premise> premises, Definedness definedness, String where) {
    List<Term> admitted = Premise.sure(premises);
    if (question instanceof Question.Bound bound) {
      Span span = written(Statement.Bound.class, bound).target().span();
      definedness.check(
          span, List.of(bound.target().numerator(), bound.target().denominator()), admitted, where);
      definedness.checkDenominator(span, bound.target(), admitted, where);
    } else if (question instanceof Question.Test test) {
      Statement.Test written = written(Statement.Test.class, test);
      if (test.method().kind() == Method.Kind.ARP || test.method().kind() == Method.Kind.KITAGAWA) {
        Mediation.misfit(scope.graph, premises, test)
            .ifPresent(
                why ->
                    diagnostics.error(
                        Objects.requireNonNull(written.method()).span(),
                        "'"
                            + test.method().kind().keyword()
                            + "' does not fit this test: "
                            + why
                            + where.replace(", which", ", and that is what"),
                        "use cox_shi or fsst"));
      } else {
        checkClaim(
            written.claim(),
            Stream.concat(
                    Stream.of(test.claim().condition()),
                    test.claim().constraints().stream().map(Claim.Constraint::quantity))
                .toList(),
            admitted,
            definedness,
            where);
      }
      if (test.method().kind() != Method.Kind.SUBSAMPLING
          && !premises.stream().allMatch(p -> p.assumption().claim().isDiscrete())) {
        diagnostics.warn(
            written.name().span(),
            "this test leaves out the assumptions about means of a real outcome",
            "");
      }
    }
  }

  private <T extends Statement.Named> T written(Class<T> kind, Question question) {
    return tree.all(kind).stream()
        .filter(s -> s.name().text().equals(question.name()))
        .findFirst()
        .orElseThrow();
  }

  private void checkAdjustment(Model model) {
    for (Statement.Data data : tree.all(Statement.Data.class)) {
      for (Statement.Setting setting : data.members()) {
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
            && !(model.all(Question.Bound.class).stream().allMatch(b -> b.target().isDiscrete())
                && model.all(Question.Test.class).stream().allMatch(t -> t.claim().isDiscrete()))) {
          diagnostics.error(
              setting.key().span(),
              "'instrumented_by' gives the compliers' cell probabilities, but not their exact"
                  + " values of a real outcome",
              "bound probabilities of the binned outcome, or declare the instrument as a variable");
        }
      }
    }
  }
}
