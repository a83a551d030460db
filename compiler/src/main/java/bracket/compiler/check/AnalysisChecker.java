package bracket.compiler.check;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Limits;
import bracket.compiler.model.Question;
import bracket.compiler.model.Scenario;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import bracket.grammar.tree.Words;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Checks scenarios, bounds, tests, sweeps, breakdowns and grids, for any kind of analysis. */
public final class AnalysisChecker<T, A> {
  private final SyntaxTree tree;
  private final Diagnostics diagnostics;
  private final AnalysisRules<T, A> rules;
  private final boolean nestsBands;
  private final Map<String, Question.Bound<T>> bounds = new LinkedHashMap<>();
  private final Map<String, Question<T>> questions = new LinkedHashMap<>();

  public AnalysisChecker(CheckContext context, AnalysisRules<T, A> rules) {
    tree = context.tree();
    diagnostics = context.diagnostics();
    this.rules = rules;
    nestsBands = context.inference().nestsBands();
  }

  public Analysis<T, A> check() {
    List<Scenario<A>> scenarios = scenarios();
    A baseline = scenarios.get(0).assumptions();
    each(Statement.Bound.class, rules::bound)
        .forEach(bound -> bounds.putIfAbsent(bound.name(), bound));
    questions.putAll(bounds);
    each(
            Statement.Test.class,
            s -> s.signs().isPresent() ? Optional.empty() : rules.test(s, bounds))
        .forEach(test -> questions.putIfAbsent(test.name(), test));
    return new Analysis<>(
        scenarios,
        List.copyOf(questions.values()),
        each(Statement.Sweep.class, s -> sweep(s, baseline)),
        each(Statement.Breakdown.class, s -> breakdown(s, baseline)),
        each(Statement.Grid.class, s -> rules.grid(s, baseline)));
  }

  /** The statements of a kind that have no error. Uses of the others are not reported again. */
  private <S extends Statement.Named, R> List<R> each(
      Class<S> kind, Function<S, Optional<R>> check) {
    List<R> sound = new ArrayList<>();
    for (S statement : tree.all(kind)) {
      int errors = diagnostics.errorCount();
      Optional<R> checked = check.apply(statement);
      if (errors == diagnostics.errorCount()) {
        checked.ifPresent(sound::add);
      } else {
        diagnostics.excuse(statement.name().text());
      }
    }
    return List.copyOf(sound);
  }

  private List<Scenario<A>> scenarios() {
    A baseline = apply(rules.noAssumptions(), tree.statements(), false);
    List<Scenario<A>> all = new ArrayList<>(List.of(new Scenario<>(Scenario.BASELINE, baseline)));
    for (Statement.Scenario scenario : tree.all(Statement.Scenario.class)) {
      Expr.Name name = scenario.name();
      if (all.size() > Limits.SCENARIOS) {
        diagnostics.error(
            name.span(),
            "a plan may have at most " + Limits.SCENARIOS + " scenarios",
            "use a sweep");
        break;
      }
      if (scenario.members().isEmpty()) {
        diagnostics.warn(name.span(), "the scenario '" + name.text() + "' changes nothing", "");
      }
      all.add(new Scenario<>(name.text(), apply(baseline, scenario.members(), true)));
    }
    return List.copyOf(all);
  }

  private A apply(A start, List<Statement> statements, boolean inScenario) {
    A assumptions = start;
    for (Statement statement : statements) {
      if (statement instanceof Statement.Assume assume) {
        assumptions = rules.assume(assumptions, assume, inScenario);
      }
    }
    Set<String> changed = new HashSet<>();
    for (Statement statement : statements) {
      for (Expr.Name name :
          statement instanceof Statement.Relax r
              ? r.assumptions()
              : statement instanceof Statement.Drop d ? d.assumptions() : List.<Expr.Name>of()) {
        if (!changed.add(name.text())) {
          diagnostics.error(
              name.span(), "'" + name.text() + "' is already relaxed or dropped here");
        } else {
          assumptions =
              statement instanceof Statement.Relax relax
                  ? rules.relax(assumptions, name, relax)
                  : rules.drop(assumptions, name);
        }
      }
    }
    return assumptions;
  }

  /** The assumptions that a sensitivity analysis moves, each named once. */
  public static <A> List<String> relaxing(
      List<Expr.Name> names, A baseline, AnalysisRules<?, A> rules, Diagnostics diagnostics) {
    Set<String> seen = new LinkedHashSet<>();
    for (Expr.Name name : names) {
      rules.checkRelaxable(baseline, name);
      if (!seen.add(name.text())) {
        diagnostics.error(name.span(), "'" + name.text() + "' is listed twice");
      }
    }
    return List.copyOf(seen);
  }

  private <Q extends Question<T>> Optional<Q> subject(
      Expr.Name user, Expr.Name name, String kind, Map<String, Q> known, List<String> relaxing) {
    Q found = known.get(name.text());
    if (found == null
        && tree.all(Statement.Test.class).stream()
            .anyMatch(test -> test.name().text().equals(name.text()) && test.signs().isPresent())) {
      diagnostics.error(
          name.span(),
          "'" + name.text() + "' is a sign test, which has no relaxation to move",
          "sweep a bound, or a test of the model");
    } else if (found == null) {
      diagnostics.unknown(name.span(), kind, name.text(), known.keySet());
    } else if (rules.ignores(found, relaxing)) {
      diagnostics.warn(user.span(), "'" + name.text() + "' does not rest on what this relaxes", "");
    }
    return Optional.ofNullable(found);
  }

  private Optional<Analysis.Sweep<T>> sweep(Statement.Sweep s, A baseline) {
    List<String> relaxing = relaxing(s.relaxing(), baseline, rules, diagnostics);
    if (s.byOdds()) {
      rules.checkOdds(s.name());
    }
    List<Double> points = points(s, rules.mostRelaxation());
    return subject(s.name(), s.subject(), "bound or test", questions, relaxing)
        .map(
            subject ->
                new Analysis.Sweep<>(
                    s.name().text(), subject, relaxing, s.byOdds(), points, nestsBands));
  }

  /** A sweep's points, in decimal arithmetic so that 0.1 three times is 0.3. */
  private List<Double> points(Statement.Sweep sweep, double ceiling) {
    double from = sweep.from().value();
    double to = sweep.to().value();
    double step = sweep.step().value();
    int floor = sweep.byOdds() ? 1 : 0;
    if (from < floor || to > ceiling || from > to) {
      diagnostics.error(
          sweep.from().span().to(sweep.to().span()),
          "a sweep runs upwards, from at least "
              + floor
              + (Double.isFinite(ceiling) ? " to at most " + Words.number(ceiling) : ""));
    } else if (step <= 0) {
      diagnostics.error(sweep.step().span(), "a sweep's step must be above zero");
    } else if ((to - from) / step >= Limits.SWEEP_POINTS) {
      diagnostics.error(
          sweep.step().span(),
          "a sweep may have at most " + Limits.SWEEP_POINTS + " points",
          "take a longer step");
    } else {
      return Stream.iterate(
              BigDecimal.valueOf(from),
              at -> at.doubleValue() <= to,
              at -> at.add(BigDecimal.valueOf(step)))
          .limit(Limits.SWEEP_POINTS)
          .map(BigDecimal::doubleValue)
          .toList();
    }
    return List.of();
  }

  private Optional<Analysis.Breakdown<T>> breakdown(Statement.Breakdown s, A baseline) {
    List<String> relaxing = relaxing(s.relaxing(), baseline, rules, diagnostics);
    if (s.byOdds()) {
      rules.checkOdds(s.name());
    }
    Optional<NamedThreshold> conclusion =
        NamedThreshold.of(s.conclusion())
            .filter(c -> c.relation() == Relation.LESS || c.relation() == Relation.GREATER);
    if (conclusion.isEmpty()) {
      diagnostics.error(
          s.conclusion().span(),
          "a conclusion compares a bound's name with a number, by '>' or '<'",
          "for example: late > 0");
    }
    return conclusion.flatMap(
        c ->
            subject(s.name(), c.name(), "bound", bounds, relaxing)
                .map(
                    bound ->
                        new Analysis.Breakdown<>(
                            s.name().text(),
                            bound,
                            c.relation() == Relation.GREATER,
                            c.value(),
                            relaxing,
                            s.byOdds())));
  }
}
