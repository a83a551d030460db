package bracket.compiler.check.types;

import bracket.compiler.model.Claim;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.program.Program;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.ResponseTypes;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

/** Lowers expressions over means: targets, and claims that compare them. */
final class TargetLowering {
  private static final Target FAULTY = Target.mean(Quantity.ONE);
  private static final String LINEAR =
      "a target is a linear combination of means under one condition, or one ratio of two";

  private final Scope scope;
  private final Map<String, Target> bounds;

  /** A test may name the {@code bounds}. */
  TargetLowering(Scope scope, Map<String, Target> bounds) {
    this.scope = scope;
    this.bounds = bounds;
  }

  Target target(Expr expr) {
    if (!isAboutMeans(expr)
        && !(expr instanceof Expr.Call call && List.of("E", "P").contains(call.callee().text()))) {
      return failed(
          expr, "a target is a mean or a probability", "write E[...] or P[...] around it");
    }
    return target(expr, Map.of());
  }

  private boolean isAboutMeans(Expr expr) {
    return expr.contains(
        e ->
            e instanceof Expr.Moment
                || (e instanceof Expr.Name name
                    && bounds.containsKey(name.text())
                    && scope.graph.variables().stream()
                        .noneMatch(v -> v.domain().labels().contains(name.text()))));
  }

  private Target target(Expr expr, Map<String, Value> bound) {
    if (!isAboutMeans(expr)) {
      int errors = scope.diagnostics.errorCount();
      Target number = Target.mean(scope.number(expr, bound));
      return constant(number).isPresent() || errors != scope.diagnostics.errorCount()
          ? number
          : failed(
              expr,
              "this varies between units, so it cannot be mixed with means",
              "write E[...] around it");
    } else if (expr instanceof Expr.Name name) {
      return Objects.requireNonNull(bounds.get(name.text()));
    } else if (expr instanceof Expr.Moment e) {
      Quantity body =
          e.isProbability() ? scope.condition(e.body(), bound) : scope.number(e.body(), bound);
      if (e.condition() == null) {
        return Target.mean(body.times(1));
      }
      Quantity condition = scope.condition(e.condition(), bound);
      return new Target(Target.Shape.CONDITIONAL, body.where(condition), condition);
    } else if (expr instanceof Expr.Negative e) {
      return times(target(e.operand(), bound), -1);
    } else if (expr instanceof Expr.Binary e && !e.operator().isLogical()) {
      Target left = target(e.left(), bound);
      Target right = target(e.right(), bound);
      return switch (e.operator()) {
        case PLUS -> sum(left, right, e);
        case MINUS -> sum(left, times(right, -1), e);
        case TIMES -> product(left, right, e);
        default -> quotient(left, right, e);
      };
    }
    return failed(expr, "this is not linear in the means", LINEAR);
  }

  private static OptionalDouble constant(Target target) {
    Quantity value = target.numerator();
    return target.shape() == Target.Shape.MEAN
            && !value.dependsOnArm()
            && value.isDiscrete()
            && value.in(0).plain() instanceof Term.Constant c
        ? OptionalDouble.of(c.value())
        : OptionalDouble.empty();
  }

  private static Target times(Target target, double factor) {
    return new Target(target.shape(), target.numerator().times(factor), target.denominator());
  }

  /** A quantity times, or divided by, a target that is a constant. */
  private static Quantity scaled(Quantity quantity, Operation operation, Target constant) {
    double value = constant(constant).orElseThrow();
    return quantity
        .times(operation == Operation.PRODUCT ? value : 1 / value)
        .madeBy(quantity.recipe().with(operation, constant.numerator().recipe()));
  }

  private static Target scaled(Target target, Operation operation, Target constant) {
    return new Target(
        target.shape(), scaled(target.numerator(), operation, constant), target.denominator());
  }

  private Target sum(Target a, Target b, Expr at) {
    if (constant(b).isPresent()) {
      return new Target(
          a.shape(),
          a.numerator().plus(scaled(a.denominator(), Operation.PRODUCT, b)),
          a.denominator());
    }
    if (constant(a).isPresent()) {
      return sum(b, a, at);
    }
    if (!sameDenominator(a, b)) {
      return failed(at, "this is not linear: its means are under different conditions", LINEAR);
    }
    return new Target(
        a.shape() == Target.Shape.RATIO ? a.shape() : b.shape(),
        a.numerator().plus(b.numerator()),
        a.denominator());
  }

  /** Conditions are compared by meaning, so that a stratum's name and its definition agree. */
  private boolean sameDenominator(Target a, Target b) {
    if (a.denominator().equals(b.denominator())) {
      return true;
    }
    return a.denominator().isDiscrete()
        && b.denominator().isDiscrete()
        && ResponseTypes.example(
                scope.graph,
                List.of(
                    Terms.not(
                        a.denominator()
                            .with(
                                b.denominator(),
                                (x, y) ->
                                    Linear.of(Terms.apply(Operation.EQUAL, x.plain(), y.plain())))
                            .always())))
            .isEmpty();
  }

  private Target product(Target a, Target b, Expr at) {
    if (constant(a).isPresent()) {
      return scaled(b, Operation.PRODUCT, a);
    }
    return constant(b).isPresent()
        ? scaled(a, Operation.PRODUCT, b)
        : failed(at, "a product of means is not linear", LINEAR);
  }

  private Target quotient(Target a, Target b, Expr at) {
    if (constant(b).isPresent()) {
      return constant(b).getAsDouble() == 0
          ? failed(at, "this divides by zero", "")
          : scaled(a, Operation.DIVIDE, b);
    }
    if (constant(a).isPresent() && b.shape() != Target.Shape.RATIO) {
      return new Target(
          Target.Shape.RATIO, scaled(b.denominator(), Operation.PRODUCT, a), b.numerator());
    }
    if (a.shape() == Target.Shape.RATIO
        || b.shape() == Target.Shape.RATIO
        || !sameDenominator(a, b)) {
      return failed(
          at,
          "this is not a ratio of two linear forms: its means must be under one condition",
          LINEAR);
    }
    return new Target(Target.Shape.RATIO, a.numerator(), b.numerator());
  }

  Claim claim(Expr expr) {
    return claim(expr, Map.of());
  }

  private Claim claim(Expr expr, Map<String, Value> bound) {
    if (!isAboutMeans(expr)) {
      return new Claim(scope.condition(expr, bound), List.of());
    }
    if (expr instanceof Expr.Binary e && e.operator() == Operator.AND) {
      return claim(e.left(), bound).and(claim(e.right(), bound));
    }
    List<Claim> parts = new ArrayList<>();
    if (expr instanceof Expr.Quantified e && e.isUniversal()) {
      new ExpressionLowering(scope, 0, bound)
          .forEach(e.bindings(), names -> parts.add(claim(e.body(), names)));
    } else if (expr instanceof Expr.Comparison e) {
      List<Target> sides = e.operands().stream().map(side -> target(side, bound)).toList();
      for (int i = 0; i < e.relations().size(); i++) {
        parts.add(
            constraint(sum(sides.get(i), times(sides.get(i + 1), -1), e), e.relations().get(i), e));
      }
    } else {
      failed(
          expr,
          "a claim about means compares them, and joins comparisons only by 'and' or 'forall'",
          "for example: P[Y(1) < Y(0)] <= 0.05");
    }
    if (parts.size() > Program.ROWS) {
      throw new Scope.TooLarge();
    }
    return parts.stream().reduce(Claim.NOTHING, Claim::and);
  }

  private Claim constraint(Target difference, Relation relation, Expr at) {
    if (relation == Relation.UNEQUAL) {
      failed(at, "'!=' between means is not a linear restriction", "use '==', '<=' or '>='");
    } else if (relation == Relation.LESS || relation == Relation.GREATER) {
      scope.diagnostics.warn(
          at.span(),
          "between means, '" + relation.symbol() + "' is read as '" + relation.symbol() + "='",
          "no bound or test can tell the two apart");
    }
    Quantity excess = difference.numerator().times(relation.holds(1) ? -1 : 1);
    return new Claim(
        Quantity.ONE, List.of(new Claim.Constraint(excess, relation == Relation.EQUAL)));
  }

  /** The denominators that a claim multiplies through by, and that must not be negative. */
  List<Target> ratios(Expr expr) {
    List<Target> found = new ArrayList<>();
    collectRatios(expr, Map.of(), found);
    return found;
  }

  private void collectRatios(Expr expr, Map<String, Value> bound, List<Target> found) {
    if (!isAboutMeans(expr)) {
      return;
    }
    if (expr instanceof Expr.Comparison e) {
      e.operands().stream()
          .map(side -> target(side, bound))
          .filter(t -> t.shape() == Target.Shape.RATIO)
          .forEach(found::add);
    } else if (expr instanceof Expr.Quantified e) {
      new ExpressionLowering(scope, 0, bound)
          .forEach(e.bindings(), names -> collectRatios(e.body(), names, found));
    } else {
      expr.children().forEach(child -> collectRatios(child, bound, found));
    }
  }

  /** The claim as one target against a number, if it is that. */
  Optional<Question.Threshold<Target>> threshold(Expr expr) {
    if (!(expr instanceof Expr.Comparison e) || e.relations().size() != 1 || !isAboutMeans(e)) {
      return Optional.empty();
    }
    Target left = target(e.operands().get(0), Map.of());
    Target right = target(e.operands().get(1), Map.of());
    if (constant(right).isPresent()) {
      return Optional.of(
          new Question.Threshold<>(left, e.relations().get(0), constant(right).getAsDouble()));
    }
    return constant(left).isPresent()
        ? Optional.of(
            new Question.Threshold<>(
                right, e.relations().get(0).mirrored(), constant(left).getAsDouble()))
        : Optional.of(
            new Question.Threshold<>(sum(left, times(right, -1), e), e.relations().get(0), 0));
  }

  private Target failed(Expr at, String message, String hint) {
    scope.diagnostics.error(at.span(), message, hint);
    return FAULTY;
  }
}
