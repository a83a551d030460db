package bracket.pipeline.frames;

import bracket.compiler.estimates.Estimates;
import bracket.compiler.estimates.Step;
import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Formula;
import bracket.compiler.model.Variable;
import bracket.compiler.plan.CheckedPlan;
import bracket.compiler.weighting.Roles;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** What a plan does with each column, which decides how a factor must be read. */
final class ColumnUses {
  /** Equality with text, a domain of labels and clusters suit every reading, and are left out. */
  enum Use {
    /** In arithmetic, in a domain of numbers, or compared with anything but text. */
    NUMBER,
    /** Compared with text by order. */
    ORDER,
    /** Adjusted for, as a number or as categories according to what it holds. */
    PREDICTOR,
    /** Under {@code factor}, or in a covariate whose values the data list. */
    CATEGORIES
  }

  private final Map<String, Set<Use>> uses = new HashMap<>();

  ColumnUses(CheckedPlan plan, DataSpec spec) {
    variables(plan).forEach(this::variable);
    Stream.of(
            spec.counts(),
            spec.probabilities(),
            spec.weights(),
            spec.where(),
            spec.instrument(),
            spec.baseline().propensity())
        .filter(Objects::nonNull)
        .forEach(measure -> read(measure.formula(), Use.NUMBER));
    if (spec.cluster() != null && !(spec.cluster().formula() instanceof Formula.Column)) {
      read(spec.cluster().formula(), Use.NUMBER);
    }
    spec.baseline().predictions().values().stream()
        .flatMap(List::stream)
        .forEach(measure -> read(measure.formula(), Use.NUMBER));
    spec.adjust().forEach(this::predictor);
    spec.baseline().columns().forEach(this::predictor);
    if (plan.weighting() != null) {
      plan.weighting().roles().predictors().forEach(each -> predictor(each.measure()));
    }
    Estimates estimates = plan.estimates();
    if (estimates != null) {
      estimates.predictors().forEach(this::predictor);
      for (Step step : estimates.arithmetic().steps()) {
        if (step instanceof Step.Mean mean) {
          read(mean.value().formula(), Use.NUMBER);
          read(mean.condition().formula(), Use.NUMBER);
        }
      }
    }
  }

  static List<Variable> variables(CheckedPlan plan) {
    List<Variable> variables = new ArrayList<>();
    if (plan.model() != null) {
      variables.addAll(plan.model().graph().variables());
    }
    if (plan.weighting() != null) {
      Roles roles = plan.weighting().roles();
      Stream.of(roles.treatment(), roles.selection(), roles.outcome())
          .filter(Objects::nonNull)
          .forEach(variables::add);
    }
    if (plan.estimates() != null) {
      variables.addAll(plan.estimates().variables());
    }
    return variables;
  }

  /** The uses of the columns that the plan reads, by their names in a frame. */
  Map<String, Set<Use>> in(FrameFile frame) {
    Map<String, Set<Use>> found = new HashMap<>();
    uses.forEach((name, own) -> frame.named(name).forEach(c -> of(found, c.name()).addAll(own)));
    return found;
  }

  private static Set<Use> of(Map<String, Set<Use>> uses, String column) {
    return uses.computeIfAbsent(column, first -> EnumSet.noneOf(Use.class));
  }

  private void variable(Variable variable) {
    Formula source = variable.source().formula();
    if (!(variable.domain() instanceof Domain.Labels && source instanceof Formula.Column)) {
      read(source, variable.domain() instanceof Domain.Unlisted ? Use.CATEGORIES : Use.NUMBER);
    }
  }

  private void predictor(ColumnExpression measure) {
    read(measure.formula(), measure.isFactor() ? Use.CATEGORIES : Use.PREDICTOR);
  }

  /** {@code bare} is the use if the formula is just a column. */
  private void read(Formula formula, Use bare) {
    if (formula instanceof Formula.Column column) {
      of(uses, column.name()).add(bare);
    } else if (formula instanceof Formula.Compare compare) {
      List<Formula> sides = List.of(compare.left(), compare.right());
      boolean withText = sides.stream().anyMatch(Formula.Text.class::isInstance);
      if (!withText || compare.relation().isOrder()) {
        sides.forEach(side -> read(side, withText ? Use.ORDER : Use.NUMBER));
      }
    } else if (formula instanceof Formula.Apply apply) {
      apply.operands().stream()
          .filter(part -> apply.kind() != Formula.Kind.MISSING || !(part instanceof Formula.Column))
          .forEach(part -> read(part, Use.NUMBER));
    }
  }
}
