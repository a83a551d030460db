package bracket.compiler.check;

import bracket.compiler.model.Claim;
import bracket.compiler.model.Method;
import bracket.compiler.model.Premise;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.program.Mediation;
import bracket.compiler.words.PlainWords;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Checks bounds, tests, sweeps and breakdowns. */
final class Questions {
  private final SyntaxTree tree;
  private final Scope scope;
  private final Diagnostics diagnostics;
  private final Scenarios scenarios;
  private final List<Premise> baseline;
  private final MethodChoice methods;
  private final Map<String, Question> checked = new LinkedHashMap<>();
  private final Map<String, Target> targets = new LinkedHashMap<>();

  Questions(
      SyntaxTree tree,
      Scope scope,
      Scenarios scenarios,
      List<Premise> baseline,
      MethodChoice methods) {
    this.tree = tree;
    this.scope = scope;
    diagnostics = scope.diagnostics;
    this.scenarios = scenarios;
    this.baseline = baseline;
    this.methods = methods;
  }

  /** The targets of the bounds, by name. */
  Map<String, Target> targets() {
    return targets;
  }

  List<Question> check(List<Statement.Test> tests) {
    tree.all(Statement.Bound.class).forEach(s -> add(s, () -> bound(s)));
    tests.forEach(s -> add(s, () -> test(s)));
    tree.all(Statement.Sweep.class).forEach(s -> add(s, () -> sweep(s)));
    tree.all(Statement.Breakdown.class).forEach(s -> add(s, () -> breakdown(s)));
    return List.copyOf(checked.values());
  }

  private void add(Statement.Named statement, Supplier<Optional<? extends Question>> check) {
    scope
        .statement(statement.span(), check)
        .<Question>flatMap(question -> question)
        .ifPresentOrElse(
            question -> checked.putIfAbsent(question.name(), question),
            () -> diagnostics.excuse(statement.name().text()));
  }

  private Optional<Question> bound(Statement.Bound s) {
    int errors = diagnostics.errorCount();
    Target target = new Targets(scope, Map.of()).target(s.target());
    if (errors == diagnostics.errorCount()) {
      targets.putIfAbsent(s.name().text(), target);
    }
    return Optional.of(
        new Question.Bound(
            s.name().text(), target, methods.forBound(s, target), new PlainWords(tree).of(s)));
  }

  private Optional<Question> test(Statement.Test s) {
    Optional<Method> written =
        Optional.ofNullable(s.method()).flatMap(method -> Methods.check(method, diagnostics));
    // Kitagawa's test needs no bins, so its claim is only checked, on a stand-in that has them.
    boolean standIn = written.filter(method -> method.kind() == Method.Kind.KITAGAWA).isPresent();
    Targets lowering =
        new Targets(
            standIn ? new Scope(Mediation.withBins(scope.graph), tree, diagnostics) : scope,
            targets);
    boolean model =
        s.claim() instanceof Expr.Name name
            && name.text().equals("model")
            && !scope.isStratum("model");
    int errors = diagnostics.errorCount();
    Claim claim = model ? Claim.NOTHING : lowering.claim(s.claim());
    if (errors != diagnostics.errorCount()) {
      return Optional.empty();
    }
    Optional<Question.Threshold> value = lowering.threshold(s.claim());
    if (model
        && !standIn
        && scope.graph.realOutcomes().stream().anyMatch(outcome -> outcome.size() == 1)) {
      diagnostics.warn(
          s.claim().span(),
          "this test leaves out the real outcome, which has no bins",
          "add 'bins 5' or 'cut at ...' to its declaration");
    }
    return Optional.of(
        new Question.Test(
            s.name().text(),
            claim,
            value.orElse(null),
            methods.forTest(s, written, claim, value.isPresent()),
            new PlainWords(tree).of(s)));
  }

  private Optional<Question> subject(Expr.Name name, String kind, Predicate<Question> fits) {
    Optional<Question> found = Optional.ofNullable(checked.get(name.text())).filter(fits);
    if (found.isEmpty()
        && tree.all(Statement.Test.class).stream()
            .anyMatch(test -> test.name().text().equals(name.text()) && test.signs().isPresent())) {
      diagnostics.error(
          name.span(),
          "'" + name.text() + "' is a sign test, which has no relaxation to move",
          "sweep a bound, or a test of the model");
    } else if (found.isEmpty()) {
      diagnostics.unknown(
          name.span(),
          kind,
          name.text(),
          checked.values().stream().filter(fits).map(Question::name).toList());
    }
    return found;
  }

  private List<String> relaxing(List<Expr.Name> names) {
    Set<String> seen = new LinkedHashSet<>();
    for (Expr.Name name : names) {
      scenarios.relaxable(name, baseline);
      if (!seen.add(name.text())) {
        diagnostics.error(name.span(), "'" + name.text() + "' is listed twice");
      }
    }
    return List.copyOf(seen);
  }

  private Optional<Question> sweep(Statement.Sweep s) {
    List<String> relaxing = relaxing(s.relaxing());
    List<Double> points = Sweeps.points(s, 1, diagnostics);
    return subject(
            s.subject(),
            "bound or test",
            q -> q instanceof Question.Bound || q instanceof Question.Test)
        .map(
            subject ->
                new Question.Sweep(
                    s.name().text(), subject, relaxing, points, new PlainWords(tree).of(s)));
  }

  private Optional<Question> breakdown(Statement.Breakdown s) {
    List<String> relaxing = relaxing(s.relaxing());
    return Sweeps.conclusion(s, diagnostics)
        .flatMap(
            conclusion ->
                subject(conclusion.bound(), "bound", Question.Bound.class::isInstance)
                    .map(Question.Bound.class::cast)
                    .map(
                        bound ->
                            new Question.Breakdown(
                                s.name().text(),
                                bound,
                                new Question.Threshold(
                                    bound.target(), conclusion.relation(), conclusion.value()),
                                relaxing,
                                new PlainWords(tree).of(s))));
  }
}
