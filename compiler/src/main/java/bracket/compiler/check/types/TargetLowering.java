package bracket.compiler.check.types;

import bracket.compiler.model.Blocks;
import bracket.compiler.model.ConditionalMean;
import bracket.compiler.model.Quantile;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.model.ValueComparisons;
import bracket.compiler.term.Linear;
import bracket.compiler.term.Operation;
import bracket.compiler.term.Quantity;
import bracket.compiler.term.Term;
import bracket.compiler.term.Terms;
import bracket.compiler.types.ResponseTypes;
import bracket.grammar.format.ExpressionPrinter;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/** Lowers expressions over means to targets. */
final class TargetLowering {
  private static final Target FAULTY = Target.mean(Quantity.ONE);
  private static final String LINEAR =
      "a target is a linear combination of means, or one ratio of two under one condition";

  private static final String QUANTILES = "for example: Q(0.5)[Y(1)] - Q(0.5)[Y(0)]";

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

  boolean isAboutMeans(Expr expr) {
    return expr.contains(
        e ->
            e instanceof Expr.Moment
                || (e instanceof Expr.Name name
                    && bounds.containsKey(name.text())
                    && scope.graph.variables().stream()
                        .noneMatch(v -> v.domain().labels().contains(name.text()))));
  }

  Target target(Expr expr, Map<String, Value> bound) {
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
      if (e.level() != null) {
        return quantile(e, e.level().value(), body, bound);
      } else if (e.condition() == null) {
        return Target.mean(body.times(1));
      }
      Quantity condition = scope.condition(e.condition(), bound);
      scope.conditionWords.putIfAbsent(
          condition,
          ExpressionPrinter.print(e.condition())
              + (bound.isEmpty() ? "" : " (" + ClaimLowering.place(bound) + ")"));
      return new Target(Target.Shape.CONDITIONAL, body.where(condition), condition);
    } else if (expr instanceof Expr.Negative e) {
      return times(target(e.operand(), bound), -1);
    } else if (expr instanceof Expr.Binary e && !e.operator().isLogical()) {
      Target left = target(e.left(), bound);
      Target right = target(e.right(), bound);
      if (left.isQuantile() || right.isQuantile()) {
        return ofQuantiles(left, right, e);
      }
      return switch (e.operator()) {
        case PLUS -> sum(left, right);
        case MINUS -> difference(left, right);
        case TIMES -> product(left, right, e);
        default -> quotient(left, right, e);
      };
    }
    return failed(expr, "this is not linear in the means", LINEAR);
  }

  private Target quantile(Expr.Moment e, double level, Quantity value, Map<String, Value> bound) {
    Quantile quantile =
        new Quantile(
            1,
            level,
            value,
            e.condition() == null ? Quantity.ONE : scope.condition(e.condition(), bound));
    try {
      scope.spend(
          quantile
              .share(scope.graph, Relation.AT_MOST, 0)
              .numerator()
              .terms()
              .mapToLong(Term::size)
              .sum());
      return Target.of(List.of(quantile), 0);
    } catch (ValueComparisons.Unsupported unsupported) {
      return failed(
          e.body(),
          "a quantile is of one potential value, or of the difference of two",
          "for example: Q(0.5)[Y(1)] or Q(0.5)[Y(1) - Y(0)]");
    }
  }

  private Target ofQuantiles(Target a, Target b, Expr.Binary at) {
    boolean isSum = at.operator() == Operator.PLUS || at.operator() == Operator.MINUS;
    double number = constant(a.isQuantile() ? b : a).orElse(Double.NaN);
    if (isSum
        && (!Double.isNaN(number)
            || (a.isQuantile()
                && b.isQuantile()
                && a.quantiles().size() + b.quantiles().size() == 2))) {
      return at.operator() == Operator.PLUS ? sum(a, b) : difference(a, b);
    } else if (!isSum
        && number != 0
        && Double.isFinite(number)
        && (a.isQuantile() || at.operator() == Operator.TIMES)) {
      return times(a.isQuantile() ? a : b, at.operator() == Operator.TIMES ? number : 1 / number);
    }
    return failed(
        at,
        "a quantile can be combined only with numbers, and with one other quantile by a sum or a"
            + " difference",
        QUANTILES);
  }

  static OptionalDouble constant(Target target) {
    Quantity value = target.numerator();
    return target.shape() == Target.Shape.MEAN
            && target.means().isEmpty()
            && !value.dependsOnArm()
            && value.isDiscrete()
            && value.in(0).plain() instanceof Term.Constant c
        ? OptionalDouble.of(c.value())
        : OptionalDouble.empty();
  }

  private static Target times(Target target, double factor) {
    return new Target(
        target.shape(),
        target.numerator().times(factor),
        target.denominator(),
        target.means().stream().map(mean -> mean.times(factor)).toList(),
        target.quantiles().stream().map(quantile -> quantile.times(factor)).toList());
  }

  /** A quantity times, or divided by, a target that is a constant. */
  private static Quantity scaled(Quantity quantity, Operation operation, Target constant) {
    double value = constant(constant).orElseThrow();
    return quantity
        .times(operation == Operation.PRODUCT ? value : 1 / value)
        .madeBy(quantity.recipe().with(operation, constant.numerator().recipe()));
  }

  private static Target scaled(Target target, Operation operation, Target constant) {
    double value = constant(constant).orElseThrow();
    return new Target(
        target.shape(),
        scaled(target.numerator(), operation, constant),
        target.denominator(),
        times(target, operation == Operation.PRODUCT ? value : 1 / value).means());
  }

  Target difference(Target a, Target b) {
    return sum(a, times(b, -1));
  }

  private Target sum(Target a, Target b) {
    if (a.isQuantile() || b.isQuantile()) {
      return Target.of(
          Stream.concat(a.quantiles().stream(), b.quantiles().stream()).toList(),
          Stream.of(a, b)
              .mapToDouble(
                  term -> term.isQuantile() ? term.offset() : constant(term).orElse(Double.NaN))
              .sum());
    } else if (constant(b).isPresent() && !a.means().isEmpty()) {
      // A constant joins the first conditional mean, so that it concerns only the same blocks.
      List<ConditionalMean> means = new ArrayList<>(a.means());
      ConditionalMean first = means.get(0);
      means.set(
          0,
          new ConditionalMean(
              first.numerator().plus(scaled(first.condition(), Operation.PRODUCT, b)),
              first.condition(),
              first.words(),
              null));
      return new Target(a.shape(), a.numerator(), a.denominator(), means);
    } else if (constant(b).isPresent()) {
      return new Target(
          a.shape(),
          a.numerator().plus(scaled(a.denominator(), Operation.PRODUCT, b)),
          a.denominator());
    }
    if (constant(a).isPresent()) {
      return sum(b, a);
    }
    if (!a.means().isEmpty() || !b.means().isEmpty() || !sameDenominator(a, b)) {
      Quantity plain = Quantity.ZERO;
      List<ConditionalMean> means = new ArrayList<>();
      for (Target term : List.of(a, b)) {
        if (term.shape() != Target.Shape.MEAN) {
          means.add(
              new ConditionalMean(
                  term.numerator(),
                  term.denominator(),
                  scope.conditionWords.getOrDefault(term.denominator(), ""),
                  null));
        } else if (!term.numerator().isZero()) {
          plain = plain.isZero() ? term.numerator() : plain.plus(term.numerator());
        }
        means.addAll(term.means());
      }
      return new Target(Target.Shape.MEAN, plain, Quantity.ONE, means);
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
    Blocks blocks = scope.graph.blocks();
    return a.denominator().isDiscrete()
        && b.denominator().isDiscrete()
        && blocks.span(a.denominator()).equals(blocks.span(b.denominator()))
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
    if (!a.means().isEmpty() || !b.means().isEmpty()) {
      return failed(
          at,
          "this is not a ratio of two linear forms: its means must be under one condition",
          LINEAR);
    }
    if (at instanceof Expr.Binary ratio) {
      scope.conditionWords.putIfAbsent(b.numerator(), ExpressionPrinter.print(ratio.right()));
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
      ClaimLowering.forEach(
          scope, e.bindings(), bound, names -> collectRatios(e.body(), names, found));
    } else {
      expr.children().forEach(child -> collectRatios(child, bound, found));
    }
  }

  /** Whether an expression reads a quantile, itself or through the name of a bound. */
  boolean readsQuantile(Expr expr) {
    return expr.contains(
        e ->
            (e instanceof Expr.Moment moment && moment.level() != null)
                || (e instanceof Expr.Name name
                    && bounds.getOrDefault(name.text(), FAULTY).isQuantile()));
  }

  /** The claim as one target against a number, if it is that. */
  Optional<Question.Threshold<Target>> threshold(Expr expr) {
    if (!(expr instanceof Expr.Comparison e) || e.relations().size() != 1 || !isAboutMeans(e)) {
      return Optional.empty();
    }
    Target left = target(e.operands().get(0), Map.of());
    Target right = target(e.operands().get(1), Map.of());
    if ((left.isQuantile() || right.isQuantile())
        && !ofQuantiles(
                left,
                right,
                new Expr.Binary(Operator.MINUS, e.operands().get(0), e.operands().get(1), e.span()))
            .isQuantile()) {
      return Optional.empty();
    } else if (constant(right).isPresent()) {
      return Optional.of(
          new Question.Threshold<>(left, e.relations().get(0), constant(right).getAsDouble()));
    }
    return constant(left).isPresent()
        ? Optional.of(
            new Question.Threshold<>(
                right, e.relations().get(0).mirrored(), constant(left).getAsDouble()))
        : Optional.of(new Question.Threshold<>(difference(left, right), e.relations().get(0), 0));
  }

  Target failed(Expr at, String message, String hint) {
    scope.diagnostics.error(at.span(), message, hint);
    return FAULTY;
  }
}
