package bracket.compiler.check.weighting;

import bracket.compiler.model.Domain;
import bracket.compiler.model.Variable;
import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.PotentialMean;
import bracket.compiler.weighting.Roles;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.tree.Expr;
import bracket.grammar.tree.Operator;
import bracket.grammar.tree.Relation;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

/** Lowers a target to a linear combination of weighted means, or the ratio of two. */
record TargetChecker(Roles roles, Diagnostics diagnostics) {
  Optional<Contrast> check(Expr target) {
    return checked(target, () -> lower(target, false));
  }

  /** The left side of a claim less its right. */
  Optional<Contrast> difference(Expr.Comparison claim) {
    List<Expr> sides = claim.operands();
    return checked(
        claim, () -> sum(lower(sides.get(0), false), lower(sides.get(1), false).times(-1), claim));
  }

  private Optional<Contrast> checked(Expr target, Supplier<Contrast> lowering) {
    int errors = diagnostics.errorCount();
    Contrast contrast = lowering.get();
    if (errors != diagnostics.errorCount()) {
      return Optional.empty();
    }
    if (!Double.isFinite(contrast.constant())
        || !contrast.multiples().stream().allMatch(Double::isFinite)) {
      refuse(target, "this divides by zero, or is too large for a number", "");
    } else if (contrast.means().isEmpty()) {
      refuse(target, "this target is a constant", example());
    }
    return errors == diagnostics.errorCount() ? Optional.of(contrast) : Optional.empty();
  }

  private Contrast lower(Expr expr, boolean inMean) {
    if (expr instanceof Expr.Numeral number) {
      return Contrast.of(number.value());
    } else if (expr instanceof Expr.Negative negative) {
      return lower(negative.operand(), inMean).times(-1);
    } else if (expr instanceof Expr.Binary binary && !binary.operator().isLogical()) {
      return arithmetic(binary, inMean);
    } else if (expr instanceof Expr.Moment moment && moment.level() != null) {
      return refuse(
          expr,
          "weighting bounds means, and no quantiles",
          "to bound a quantile, declare the treatment randomized within the cells of a 'covariate',"
              + " without 'ignorable'");
    } else if (expr instanceof Expr.Moment moment && !inMean) {
      Contrast mean = moment.isProbability() ? event(moment.body()) : lower(moment.body(), true);
      return moment.condition() == null ? mean : among(mean, moment.condition());
    } else if (inMean && expr instanceof Expr.Comparison) {
      return event(expr);
    } else if (inMean && expr instanceof Expr.Call call) {
      return roles.outcome().domain() instanceof Domain.Labels labels
          ? refuse(
              call,
              "'" + roles.outcome().name() + "' has labels, which have no mean",
              "compare it with one of " + labels.describe())
          : potential(call);
    }
    return refuse(
        expr, "weighting bounds sums and differences of mean potential outcomes", example());
  }

  /** The only condition that weighting can serve is one arm of the treatment. */
  private Contrast among(Contrast mean, Expr condition) {
    if (condition instanceof Expr.Comparison c
        && c.relations().size() == 1
        && !c.relations().get(0).isOrder()) {
      for (int side = 0; side < 2; side++) {
        if (c.operands().get(side) instanceof Expr.Name name
            && name.text().equals(roles.treatment().name())) {
          int arm = arm(c.operands().get(1 - side));
          return mean.among(c.relations().get(0) == Relation.EQUAL ? arm : 1 - arm);
        }
      }
    }
    return refuse(
        condition,
        "weighting bounds means over the whole population, or given the treatment, as in "
            + roles.arm(1).replace(" = ", " == "),
        "to study a subgroup, keep it with 'where' in the data block");
  }

  private Contrast sum(Contrast left, Contrast right, Expr at) {
    Contrast denominator = left.denominator();
    if (Objects.equals(denominator, right.denominator())) {
      return left.plus(1, right).over(denominator);
    } else if (denominator != null && right.means().isEmpty()) {
      return left.plus(right.constant(), denominator).over(denominator);
    }
    return left.means().isEmpty()
        ? sum(right, left, at)
        : refuse(
            at, "only a number can be added to a ratio of means", "bound each of them by itself");
  }

  private Contrast arithmetic(Expr.Binary binary, boolean inMean) {
    Contrast left = lower(binary.left(), inMean);
    Contrast right = lower(binary.right(), inMean);
    if (binary.operator() == Operator.PLUS || binary.operator() == Operator.MINUS) {
      return sum(left, right.times(binary.operator() == Operator.PLUS ? 1 : -1), binary);
    }
    boolean isProduct = binary.operator() == Operator.TIMES;
    if (right.means().isEmpty()) {
      return left.times(isProduct ? right.constant() : 1 / right.constant());
    }
    if (!isProduct && !inMean && left.denominator() == null && right.denominator() == null) {
      return left.over(right);
    }
    return isProduct && left.means().isEmpty()
        ? right.times(left.constant())
        : refuse(
            binary,
            "weighting bounds no products, and only one ratio, of two means",
            "for example: "
                + roles.formula(new PotentialMean(1, false))
                + " / "
                + roles.formula(new PotentialMean(0, false)));
  }

  /** For a binary outcome, the indicator of one value is linear in the outcome. */
  private Contrast event(Expr expr) {
    Domain domain = roles.outcome().domain();
    if (domain.size() == 2 && expr instanceof Expr.Comparison c && c.relations().size() == 1) {
      int side = c.operands().get(0) instanceof Expr.Call ? 0 : 1;
      Relation relation = side == 0 ? c.relations().get(0) : c.relations().get(0).mirrored();
      Expr other = c.operands().get(1 - side);
      if (c.operands().get(side) instanceof Expr.Call call) {
        if (domain instanceof Domain.Numbers numbers && other instanceof Expr.Numeral number) {
          return indicator(call, numbers.values(), relation, number.value() + 0.0);
        } else if (domain instanceof Domain.Labels && !(other instanceof Expr.Call)) {
          return indicator(call, new double[] {0, 1}, relation, level(roles.outcome(), other));
        }
      }
    }
    return refuse(
        expr,
        "weighting bounds a probability only for one potential outcome with two values",
        "make the event the outcome, as in: in {0, 1} from wage > 10");
  }

  private Contrast indicator(Expr.Call call, double[] values, Relation relation, double value) {
    double[] truth =
        Arrays.stream(values).map(v -> relation.holds(Double.compare(v, value)) ? 1 : 0).toArray();
    double slope = (truth[1] - truth[0]) / (values[1] - values[0]);
    return Contrast.of(truth[0] - slope * values[0]).plus(slope, potential(call));
  }

  private Contrast potential(Expr.Call call) {
    List<String> parents = roles.outcome().parents();
    if (!call.callee().text().equals(roles.outcome().name())) {
      return refuse(
          call.callee(),
          "weighting bounds means of the outcome, '" + roles.outcome().name() + "', alone",
          example());
    }
    if (call.arguments().size() != parents.size()) {
      return refuse(
          call, roles.outcome().signature() + " takes one argument for each parent", example());
    }
    int arm = arm(call.arguments().get(parents.indexOf(roles.treatment().name())));
    String mediators = roles.mediators();
    if (mediators == null) {
      return Contrast.of(new PotentialMean(arm, false));
    }
    Expr argument = call.arguments().get(parents.indexOf(mediators));
    if (argument instanceof Expr.Call inner
        && inner.callee().text().equals(mediators)
        && inner.arguments().size() == 1) {
      return Contrast.of(new PotentialMean(arm, arm != arm(inner.arguments().get(0))));
    }
    return refuse(
        argument, "the mediators can only be set to their values under a treatment", example());
  }

  private int arm(Expr expr) {
    return level(roles.treatment(), expr);
  }

  private int level(Variable variable, Expr expr) {
    Domain domain = variable.domain();
    int level =
        expr instanceof Expr.Numeral number
            ? domain.levelOf(number.value())
            : expr instanceof Expr.Text text
                ? domain.labels().indexOf(text.value())
                : expr instanceof Expr.Name name ? domain.labels().indexOf(name.text()) : -1;
    if (level < 0) {
      diagnostics.error(
          expr.span(),
          "expected a value of '" + variable.name() + "', which is in " + domain.describe());
    }
    return Math.max(0, level);
  }

  private String example() {
    return "for example: "
        + roles.formula(new PotentialMean(1, false))
        + " - "
        + roles.formula(new PotentialMean(0, false));
  }

  private Contrast refuse(Expr expr, String message, String hint) {
    diagnostics.error(expr.span(), message, hint);
    return Contrast.of(1);
  }
}
