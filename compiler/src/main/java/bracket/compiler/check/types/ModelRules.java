package bracket.compiler.check.types;

import bracket.compiler.check.AnalysisRules;
import bracket.compiler.check.CheckContext;
import bracket.compiler.check.MethodChecker;
import bracket.compiler.model.Analysis;
import bracket.compiler.model.Assumption;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.model.Wording;
import bracket.compiler.program.Mediation;
import bracket.compiler.term.Quantity;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Suggestions;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Statement;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The assumptions, bounds and tests of a model of response types. */
final class ModelRules implements AnalysisRules<Target, List<Assumption>> {
  private final CheckContext context;
  private final Scope scope;
  private final Diagnostics diagnostics;
  private final MethodChoice methods;
  private final IdentityHashMap<Wording, Statement.Assume> written = new IdentityHashMap<>();
  private final Map<String, Target> targets = new LinkedHashMap<>();

  ModelRules(CheckContext context, Scope scope, MethodChoice methods) {
    this.context = context;
    this.scope = scope;
    this.methods = methods;
    diagnostics = scope.diagnostics;
  }

  Statement.Assume statement(Assumption assumption) {
    return Objects.requireNonNull(written.get(assumption.wording()));
  }

  /** The targets of the bounds, by name. */
  Map<String, Target> targets() {
    return targets;
  }

  @Override
  public List<Assumption> noAssumptions() {
    return List.of();
  }

  @Override
  public List<Assumption> assume(List<Assumption> before, Statement.Assume s, boolean inScenario) {
    Optional<Claim> claim =
        scope.statement(
            s.claim().span(),
            () ->
                expanded(
                    new ClaimLowering(scope, new TargetLowering(scope, Map.of())).claim(s.claim()),
                    s));
    if (claim.isEmpty()) {
      diagnostics.excuse(s.name().text());
      return before;
    }
    Assumption assumption = Assumption.strict(s.name().text(), claim.get(), context.words().of(s));
    written.put(assumption.wording(), s);
    return Stream.concat(
            before.stream().filter(p -> !p.name().equals(assumption.name())), Stream.of(assumption))
        .toList();
  }

  /** A claim within each value after {@code by}, written out now if the plan lists those values. */
  private Claim expanded(Claim claim, Statement.Assume s) {
    List<String> by = scope.covariates(s.by());
    if (!by.isEmpty()
        && claim.constraints().isEmpty()
        && claim.choices().isEmpty()
        && claim.deferred().isEmpty()) {
      diagnostics.error(
          s.by().get(0).span(),
          "what holds for every unit holds in each subgroup, so 'by' would change nothing",
          "leave it out; for a direction that may differ, write either(S(1) >= S(0), S(1) <= S(0))"
              + " by "
              + by.get(0));
    }
    return claim.deferred().isEmpty()
            && scope.graph.named(by).stream().noneMatch(v -> v.domain() instanceof Domain.Unlisted)
        ? claim.by(by).expanded(scope.graph)
        : claim.by(by);
  }

  private Question.Grouping grouping(List<Expr.Name> by) {
    return new Question.Grouping(scope.covariates(by), Question.Grouping.EVERYONE);
  }

  @Override
  public List<Assumption> relax(List<Assumption> before, Expr.Name name, Statement.Relax s) {
    return relaxable(name, before).isEmpty()
        ? before
        : Assumption.change(before, List.of(name.text()), assumption -> relaxed(assumption, s));
  }

  @Override
  public List<Assumption> drop(List<Assumption> before, Expr.Name name) {
    return find(name, before)
        .map(gone -> before.stream().filter(p -> !p.equals(gone)).toList())
        .orElse(before);
  }

  @Override
  public void checkRelaxable(List<Assumption> baseline, Expr.Name name) {
    relaxable(name, baseline);
  }

  @Override
  public double mostRelaxation() {
    return 1;
  }

  @Override
  public void checkOdds(Expr.Name owner) {
    diagnostics.error(
        owner.span(),
        "odds relax only 'ignorable' assumptions",
        "leave out 'by odds' to move the share that may violate");
  }

  private Optional<Assumption> find(Expr.Name name, List<Assumption> assumptions) {
    Optional<Assumption> found =
        assumptions.stream()
            .filter(assumption -> assumption.name().equals(name.text()))
            .findFirst();
    if (found.isEmpty()) {
      List<String> known = assumptions.stream().map(Assumption::name).toList();
      String hint =
          Suggestions.nearest(name.text(), known)
              .map(
                  near ->
                      "did you mean '"
                          + near
                          + "' (line "
                          + statement(assumptions.get(known.indexOf(near))).span().line()
                          + ")?")
              .orElseGet(() -> Suggestions.hint(name.text(), known));
      diagnostics.unknown(name.span(), "assumption", name.text(), hint);
    }
    return found;
  }

  private Optional<Assumption> relaxable(Expr.Name name, List<Assumption> assumptions) {
    Optional<Assumption> found = find(name, assumptions);
    if (found.isPresent() && !found.get().claim().isSure()) {
      diagnostics.error(
          name.span(),
          "'"
              + name.text()
              + "' is about means, so no share of the population can violate it and it cannot be"
              + " relaxed",
          "in a scenario, drop it and assume a weaker one");
      return Optional.empty();
    }
    return found;
  }

  private Assumption relaxed(Assumption assumption, Statement.Relax relax) {
    if (relax.measure() != Statement.Measure.SHARE) {
      diagnostics.error(
          relax.amount().span(),
          (relax.measure() == Statement.Measure.ODDS ? "odds relax" : "entropy relaxes")
              + " only 'ignorable' assumptions",
          "relax '" + assumption.name() + "' by a share, such as 0.05");
    } else if (relax.amount() instanceof Expr.Name word && word.text().equals("minimum")) {
      return assumption.toMinimum();
    } else if (relax.amount() instanceof Expr.Numeral share
        && share.value() >= 0
        && share.value() <= 1) {
      return assumption.relaxedBy(share.value());
    } else {
      diagnostics.error(
          relax.amount().span(),
          "a relaxation is a share from 0 to 1, or 'minimum'",
          "for 5%, write 0.05");
    }
    return assumption.relaxedBy(1);
  }

  @Override
  public Optional<Question.Bound<Target>> bound(Statement.Bound s) {
    Optional<Target> target =
        scope.statement(s.span(), () -> new TargetLowering(scope, Map.of()).target(s.target()));
    target.ifPresent(sound -> targets.putIfAbsent(s.name().text(), sound));
    Method method = methods.forBound(s, target.orElse(Target.mean(Quantity.ONE)));
    return target.map(
        sound ->
            new Question.Bound<>(
                s.name().text(), sound, method, context.words().of(s), grouping(s.by())));
  }

  @Override
  public Optional<Question.Test<Target>> test(
      Statement.Test s, Map<String, Question.Bound<Target>> bounds) {
    return scope.statement(s.span(), () -> test(s)).flatMap(test -> test);
  }

  private Optional<Question.Test<Target>> test(Statement.Test s) {
    Optional<Method> chosen =
        Optional.ofNullable(s.method()).flatMap(method -> MethodChecker.check(method, diagnostics));
    // Kitagawa's test needs no bins, but lowering its claim does, so the claim is checked on a
    // graph with placeholder bins.
    boolean standIn = chosen.filter(method -> method.kind() == Method.Kind.KITAGAWA).isPresent();
    Scope own =
        standIn && !scope.graph.hasCovariates()
            ? new Scope(Mediation.withBins(scope.graph), context.tree(), diagnostics)
            : scope;
    TargetLowering lowering = new TargetLowering(own, targets);
    boolean model =
        s.claim() instanceof Expr.Name name
            && name.text().equals("model")
            && !scope.isStratum("model");
    int errors = diagnostics.errorCount();
    boolean isOfQuantile =
        lowering.readsQuantile(s.claim())
            && s.claim() instanceof Expr.Comparison one
            && one.relations().size() == 1
            && one.relations().get(0) != Relation.UNEQUAL;
    Claim claim =
        model || isOfQuantile ? Claim.NOTHING : new ClaimLowering(own, lowering).claim(s.claim());
    Optional<Question.Threshold<Target>> value =
        errors == diagnostics.errorCount() ? lowering.threshold(s.claim()) : Optional.empty();
    if (errors != diagnostics.errorCount()) {
      return Optional.empty();
    }
    if (model
        && !standIn
        && scope.graph.realOutcomes().stream().anyMatch(outcome -> outcome.size() == 1)) {
      diagnostics.warn(
          s.claim().span(),
          "this test leaves out the real outcome, which has no bins",
          "add 'bins 5' or 'cut at ...' to its declaration");
    }
    return Optional.of(
        new Question.Test<>(
            s.name().text(),
            claim,
            value.orElse(null),
            methods.forTest(s, chosen, claim, value.map(Question.Threshold::target)),
            context.words().of(s),
            grouping(s.by())));
  }

  @Override
  public boolean ignores(Question<Target> question, List<String> relaxing) {
    return false;
  }

  @Override
  public Optional<Analysis.Grid<List<Assumption>>> grid(
      Statement.Grid s, List<Assumption> baseline) {
    diagnostics.error(
        s.name().span(), "a grid relaxes only 'ignorable' assumptions", "use scenarios or a sweep");
    return Optional.empty();
  }
}
