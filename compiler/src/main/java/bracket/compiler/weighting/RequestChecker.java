package bracket.compiler.weighting;

import bracket.compiler.check.Methods;
import bracket.compiler.check.ModelChecker;
import bracket.compiler.check.Sweeps;
import bracket.compiler.model.Method;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Relation;
import bracket.grammar.tree.Statement;
import bracket.grammar.tree.SyntaxTree;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Checks the bounds, tests, sweeps, breakdowns and grids of a weighting plan. */
final class RequestChecker {
  private static final int GRID_ENTROPIES = 50;
  private static final Method SUBSAMPLING = Method.of(Method.Kind.SUBSAMPLING);

  private final ModelChecker.Input input;
  private final AssumptionChecker assumptions;
  private final EntropyChecker entropies;
  private final Diagnostics diagnostics;
  private final Method usual;
  private final Map<String, Request.Bound> bounds = new LinkedHashMap<>();
  private final Map<String, Request.Subject> subjects = new LinkedHashMap<>();

  RequestChecker(
      ModelChecker.Input input, AssumptionChecker assumptions, EntropyChecker entropies) {
    this.input = input;
    this.assumptions = assumptions;
    this.entropies = entropies;
    diagnostics = entropies.diagnostics();
    usual = Objects.requireNonNullElse(input.inference().intervals(), SUBSAMPLING);
  }

  List<Request> check() {
    SyntaxTree tree = input.tree();
    for (Statement.Bound statement : tree.all(Statement.Bound.class)) {
      bound(statement)
          .ifPresentOrElse(
              bound -> bounds.put(bound.name(), bound),
              () -> diagnostics.excuse(statement.name().text()));
    }
    subjects.putAll(bounds);
    for (Statement.Test statement : input.tests()) {
      test(statement)
          .ifPresentOrElse(
              test -> subjects.put(test.name(), test),
              () -> diagnostics.excuse(statement.name().text()));
    }
    List<Request> all = new ArrayList<>(subjects.values());
    tree.all(Statement.Sweep.class).forEach(s -> sweep(s).ifPresent(all::add));
    tree.all(Statement.Breakdown.class).forEach(s -> breakdown(s).ifPresent(all::add));
    tree.all(Statement.Grid.class).forEach(s -> all.add(grid(s)));
    return List.copyOf(all);
  }

  private Optional<Request.Bound> bound(Statement.Bound statement) {
    Expr using = statement.method();
    boolean isJoint = using instanceof Expr.Name word && word.text().equals("joint");
    Method method = using == null || isJoint ? usual : method(using);
    Optional<Contrast> target =
        new TargetChecker(entropies.roles(), diagnostics).check(statement.target());
    target.ifPresent(t -> assumptions.require(statement.name(), t));
    if (using != null
        && isJoint
        && target.filter(t -> !t.hasBoth(0) && !t.hasBoth(1)).isPresent()) {
      diagnostics.error(
          using.span(),
          "'joint' tightens only indirect effects, whose two means share their units",
          "these bounds are sharp without it");
    }
    return target.map(
        t ->
            new Request.Bound(
                statement.name().text(),
                ExpressionPrinter.print(statement.target()),
                t,
                isJoint,
                method));
  }

  private Method method(Expr expr) {
    Method method = Methods.check(expr, diagnostics).orElse(SUBSAMPLING);
    WeightingChecker.requireSubsampling(method, expr.span(), diagnostics);
    return method.kind() == Method.Kind.SUBSAMPLING && method.size() == 0
        ? subsampling(usual)
        : method;
  }

  private static Method subsampling(Method preferred) {
    return preferred.kind() == Method.Kind.SUBSAMPLING ? preferred : SUBSAMPLING;
  }

  private Optional<Request.Test> test(Statement.Test statement) {
    String title = statement.name().text();
    Expr using = statement.method();
    if (statement.claim() instanceof Expr.Comparison c
        && c.relations().size() == 1
        && c.relations().get(0) != Relation.UNEQUAL) {
      Optional<Method> chosen = Optional.ofNullable(using).map(this::method);
      if (using != null && chosen.orElseThrow().kind() == Method.Kind.NONE) {
        diagnostics.error(using.span(), "a test needs a method", "use subsampling");
      }
      for (int side = 0; side < 2; side++) {
        if (c.operands().get(side) instanceof Expr.Name name
            && c.operands().get(1 - side) instanceof Expr.Numeral value) {
          Relation relation = side == 0 ? c.relations().get(0) : c.relations().get(0).mirrored();
          return find(name, "bound", bounds)
              .map(
                  bound ->
                      new Request.Test(
                          title,
                          bound.target(),
                          bound.isJoint(),
                          relation,
                          value.value(),
                          chosen.orElse(subsampling(bound.method()))));
        }
      }
      if (c.operands().stream().noneMatch(Expr.Name.class::isInstance)) {
        Optional<Contrast> gap = new TargetChecker(entropies.roles(), diagnostics).difference(c);
        gap.ifPresent(target -> assumptions.require(statement.name(), target));
        Method method = chosen.orElse(subsampling(usual));
        return gap.map(
            target -> new Request.Test(title, target, false, c.relations().get(0), 0, method));
      }
    }
    diagnostics.error(
        statement.claim().span(),
        "a weighting plan can only test a bound's name against a number, or compare means, by"
            + " '==', '<=' or '>='",
        "ignorability itself has no test; for example: direct == 0");
    return Optional.empty();
  }

  private Optional<Request> sweep(Statement.Sweep statement) {
    List<Score> relaxing = assumptions.scores(statement.relaxing());
    List<Double> points = Sweeps.points(statement, Double.POSITIVE_INFINITY, diagnostics);
    Optional<Request.Subject> subject = find(statement.subject(), "bound or test", subjects);
    subject.ifPresent(s -> warnIfIdle(statement.name(), s, relaxing));
    return subject.map(s -> new Request.Sweep(statement.name().text(), s, relaxing, points));
  }

  private Optional<Request> breakdown(Statement.Breakdown statement) {
    List<Score> relaxing = assumptions.scores(statement.relaxing());
    return Sweeps.conclusion(statement, diagnostics)
        .flatMap(
            conclusion ->
                find(conclusion.bound(), "bound", bounds)
                    .map(
                        bound -> {
                          warnIfIdle(statement.name(), bound, relaxing);
                          return new Request.Breakdown(
                              statement.name().text(),
                              bound,
                              conclusion.relation() == Relation.GREATER,
                              conclusion.value(),
                              relaxing);
                        }));
  }

  private void warnIfIdle(Expr.Name name, Request.Subject subject, List<Score> relaxing) {
    if (!relaxing.isEmpty() && relaxing.stream().noneMatch(subject.target()::reads)) {
      diagnostics.warn(
          name.span(), "'" + subject.name() + "' does not rest on what this relaxes", "");
    }
  }

  private Request grid(Statement.Grid statement) {
    List<Score> relaxing = assumptions.scores(statement.relaxing());
    List<Entropy> columns = new ArrayList<>();
    for (Expr expr : statement.entropies()) {
      Optional<Entropy> entropy = entropies.check(expr);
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
    if (input.tree().all(Statement.Bound.class).isEmpty()) {
      diagnostics.error(statement.name().span(), "a grid shows the plan's bounds, and it has none");
    }
    return new Request.Grid(statement.name().text(), relaxing, List.copyOf(columns));
  }

  private <T> Optional<T> find(Expr.Name name, String kind, Map<String, T> known) {
    if (!known.containsKey(name.text())) {
      diagnostics.unknown(name.span(), kind, name.text(), known.keySet());
    }
    return Optional.ofNullable(known.get(name.text()));
  }
}
