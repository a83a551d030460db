package bracket.compiler.words;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Inference;
import bracket.compiler.model.Question;
import bracket.compiler.weighting.Contrast;
import bracket.compiler.weighting.Relaxation;
import bracket.compiler.weighting.Roles;
import bracket.compiler.weighting.Weighting;
import bracket.grammar.tree.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Says what a weighting plan will fit and solve. */
public final class WeightingWords {
  private WeightingWords() {}

  public static List<String> of(Weighting plan, Inference inference) {
    Roles roles = plan.roles();
    List<String> lines = new ArrayList<>();
    plan.assumptions()
        .forEach(
            (score, name) ->
                lines.add(
                    name
                        + " gives the score "
                        + roles.formula(score)
                        + ", fitted by "
                        + inference.link().keyword()
                        + " on "
                        + roles.predictors().stream().filter(score::uses).count()
                        + " columns of the blocks."));
    lines.add(
        "An entropy e lets each unit's true probability differ from its score p by e * sqrt(p * (1"
            + " - p)).");
    if (plan.usesOdds()) {
      lines.add(
          "An odds factor f lets each unit's true odds lie between 1 / f and f times p / (1 - p)."
              + " Such bounds are valid, but not sharp.");
    }
    if (inference.trim() > 0) {
      lines.add(
          "Units with a score within "
              + Words.number(inference.trim())
              + " of 0, or a treatment score as near 1, are left out of the means.");
    }
    for (Question.Bound<Contrast> bound : plan.analysis().bounds()) {
      Contrast target = bound.target();
      lines.add(
          bound.name()
              + " rests on "
              + String.join(
                  ", ",
                  plan.names(plan.assumptions().keySet().stream().filter(target::reads).toList()))
              + ". It is made of "
              + target.means().stream()
                  .map(
                      mean ->
                          roles.formula(mean) + ", a weighted mean where " + roles.arm(mean.arm()))
                  .collect(Collectors.joining(", and "))
              + ". "
              + (target.isJoint()
                  ? "The means share their probabilities, and are bounded together."
                  : target.hasBoth(0) || target.hasBoth(1)
                      ? "The means are bounded apart, which is valid but may not be sharp."
                      : "Its bounds are sharp" + (plan.usesOdds() ? ", except under odds." : ".")));
    }
    for (Analysis.Grid<Relaxation> grid : plan.analysis().grids()) {
      lines.add(grid.name() + " runs each bound under " + grid.cells().size() + " relaxations.");
    }
    return lines;
  }
}
