package bracket.compiler.check.weighting;

import bracket.compiler.check.AnalysisChecker;
import bracket.compiler.check.AnalysisRules;
import bracket.compiler.check.CheckContext;
import bracket.compiler.check.MethodChecker;
import bracket.compiler.check.NamedThreshold;
import bracket.compiler.model.Analysis;
import bracket.compiler.model.Claim;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.Entropy;
import bracket.compiler.weighting.Relaxation;
import bracket.compiler.weighting.Score;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Statement;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/** The scenarios, bounds, tests and grids of a weighting plan. */
final class WeightingRules implements AnalysisRules<Contrast, Relaxation> {
  private static final int GRID_ENTROPIES = 50;

  private final CheckContext context;
  private final AssumptionChecker assumptions;
  private final EntropyChecker entropies;
  private final TargetChecker targets;
  private final Diagnostics diagnostics;
  private final Method usual;

  WeightingRules(CheckContext context, AssumptionChecker assumptions, EntropyChecker entropies) {
    this.context = context;
    this.assumptions = assumptions;
    this.entropies = entropies;
    diagnostics = context.diagnostics();
    targets = new TargetChecker(entropies.roles(), diagnostics);
    usual =
        Objects.requireNonNullElse(
            context.inference().intervals(), context.inference().usual(false));
  }

  @Override
  public Relaxation noAssumptions() {
    return new Relaxation(Map.of());
  }

  @Override
  public Relaxation assume(Relaxation before, Statement.Assume statement, boolean inScenario) {
    if (inScenario) {
      diagnostics.error(
          statement.span(),
          "a scenario of a weighting plan cannot add an assumption",
          "assume it in the plan itself, and relax it by entropy here");
    }
    return before;
  }

  @Override
  public Relaxation relax(Relaxation before, Expr.Name name, Statement.Relax statement) {
    boolean isShare = statement.measure() == Statement.Measure.SHARE;
    if (isShare) {
      diagnostics.error(
          statement.amount().span(),
          "an 'ignorable' assumption is relaxed by entropy or by odds, not by a share",
          "for example: by entropy 0.05, or by odds 2");
    }
    Optional<Entropy> entropy =
        isShare ? Optional.empty() : entropies.check(statement.measure(), statement.amount());
    Optional<Score> score = assumptions.score(name);
    if (entropy.isEmpty() || score.isEmpty()) {
      return before;
    } else if (!entropy.get().suits(score.get())) {
      entropies.unsuited(name.span(), entropy.get(), name.text());
    }
    return before.with(List.of(score.get()), entropy.get());
  }

  @Override
  public Relaxation drop(Relaxation before, Expr.Name name) {
    assumptions.drop(name);
    return before;
  }

  @Override
  public void checkRelaxable(Relaxation baseline, Expr.Name name) {
    assumptions.score(name);
  }

  @Override
  public double mostRelaxation() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public void checkOdds(Expr.Name owner) {
    // Every assumption of a weighting plan has odds to move.
  }

  @Override
  public Optional<Question.Bound<Contrast>> bound(Statement.Bound statement) {
    Expr using = statement.method();
    boolean isJoint =
        using instanceof Expr.Name word && word.text().equals(Method.Kind.JOINT.keyword());
    Method method = using == null || isJoint ? usual : method(using);
    Optional<Contrast> target = targets.check(statement.target());
    target.ifPresent(t -> assumptions.require(statement.name(), t));
    if (using != null && isJoint && target.filter(t -> !t.isPlain()).isPresent()) {
      diagnostics.error(
          using.span(),
          "'joint' takes no ratio, and no condition on the treatment",
          "leave it out; the bounds are then valid, but may not be sharp");
    } else if (using != null
        && isJoint
        && target.filter(t -> !t.hasBoth(0) && !t.hasBoth(1)).isPresent()) {
      diagnostics.error(
          using.span(),
          "'joint' tightens only indirect effects, whose two means share their units",
          "these bounds are sharp without it");
    }
    return target.map(
        t ->
            new Question.Bound<>(
                statement.name().text(),
                isJoint ? t.joint() : t,
                method,
                context.words().of(statement)));
  }

  private Method method(Expr expr) {
    Method method = MethodChecker.check(expr, diagnostics).orElse(forTest(usual));
    WeightingChecker.requireMethodForMeans(method, expr.span(), diagnostics);
    return method.kind() == usual.kind() && method.size() == 0 ? usual : method;
  }

  /** A test needs a method, even where intervals are left out. */
  private Method forTest(Method preferred) {
    return preferred.is(Method.Use.MEANS) ? preferred : context.inference().usual(false);
  }

  @Override
  public Optional<Question.Test<Contrast>> test(
      Statement.Test statement, Map<String, Question.Bound<Contrast>> bounds) {
    if (statement.claim() instanceof Expr.Comparison c
        && c.relations().size() == 1
        && c.relations().get(0) != Relation.UNEQUAL) {
      Expr using = statement.method();
      Optional<Method> chosen = Optional.ofNullable(using).map(this::method);
      if (using != null && chosen.orElseThrow().is(Method.Use.NOTHING)) {
        diagnostics.error(using.span(), "a test needs a method", MethodChecker.FOR_MEANS);
      }
      BiFunction<Question.Threshold<Contrast>, Method, Question.Test<Contrast>> test =
          (claim, preferred) ->
              new Question.Test<>(
                  statement.name().text(),
                  Claim.NOTHING,
                  claim,
                  chosen.orElse(forTest(preferred)),
                  context.words().of(statement));
      NamedThreshold named = NamedThreshold.of(c).orElse(null);
      if (named != null) {
        Question.Bound<Contrast> bound = bounds.get(named.name().text());
        if (bound == null) {
          diagnostics.unknown(named.name().span(), "bound", named.name().text(), bounds.keySet());
        }
        return Optional.ofNullable(bound)
            .map(
                b ->
                    test.apply(
                        new Question.Threshold<>(b.target(), named.relation(), named.value()),
                        b.method()));
      } else if (c.operands().stream().noneMatch(Expr.Name.class::isInstance)) {
        Optional<Contrast> gap = targets.difference(c);
        gap.ifPresent(target -> assumptions.require(statement.name(), target));
        return gap.map(
            target -> test.apply(new Question.Threshold<>(target, c.relations().get(0), 0), usual));
      }
    }
    diagnostics.error(
        statement.claim().span(),
        "a weighting plan can only test a bound's name against a number, or compare means, by '==',"
            + " '<=' or '>='",
        "ignorability itself has no test; for example: direct == 0");
    return Optional.empty();
  }

  @Override
  public boolean ignores(Question<Contrast> question, List<String> relaxing) {
    List<Score> scores = assumptions.scores(relaxing);
    return !scores.isEmpty() && scores.stream().noneMatch(question.about().orElseThrow()::reads);
  }

  @Override
  public Optional<Analysis.Grid<Relaxation>> grid(Statement.Grid statement, Relaxation baseline) {
    List<String> names =
        AnalysisChecker.relaxing(statement.relaxing(), baseline, this, diagnostics);
    List<Score> relaxing = assumptions.scores(names);
    List<Entropy> columns = new ArrayList<>();
    for (Expr expr : statement.amounts()) {
      Optional<Entropy> entropy = entropies.check(statement.measure(), expr);
      if (entropy.isEmpty() || relaxing.isEmpty()) {
        continue;
      }
      if (columns.contains(entropy.get())) {
        diagnostics.error(expr.span(), "this entropy is in the grid twice");
      } else if (relaxing.stream().noneMatch(entropy.get()::suits)) {
        entropies.unsuited(expr.span(), entropy.get(), statement.relaxing().get(0).text());
      } else if (columns.size() == GRID_ENTROPIES) {
        diagnostics.error(
            expr.span(), "a grid may have at most " + GRID_ENTROPIES + " entropies", "use a sweep");
        break;
      }
      columns.add(entropy.get());
    }
    if (context.tree().all(Statement.Bound.class).isEmpty()) {
      diagnostics.error(statement.name().span(), "a grid shows the plan's bounds, and it has none");
    }

    // Smaller subsets first. An entropy that cannot relax all of a subset has no cell there.
    List<Analysis.Cell<Relaxation>> cells = new ArrayList<>();
    for (int set :
        IntStream.range(1, 1 << relaxing.size())
            .boxed()
            .sorted(Comparator.comparingInt(Integer::bitCount))
            .toList()) {
      List<Score> subset =
          relaxing.stream().filter(s -> (set >> relaxing.indexOf(s) & 1) == 1).toList();
      List<String> row = subset.stream().map(assumptions.names()::get).toList();
      columns.stream()
          .filter(entropy -> subset.stream().allMatch(entropy::suits))
          .forEach(
              entropy ->
                  cells.add(
                      new Analysis.Cell<>(row, entropy.label(), baseline.with(subset, entropy))));
    }
    return Optional.of(
        new Analysis.Grid<>(
            statement.name().text(),
            columns.stream().map(Entropy::label).toList(),
            List.copyOf(cells)));
  }
}
