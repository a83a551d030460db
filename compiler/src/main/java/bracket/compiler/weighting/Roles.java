package bracket.compiler.weighting;

import bracket.compiler.model.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables of a weighting plan.
 *
 * @param mediators the name of the block of mediators, if there is one
 * @param covariates the names of the blocks of covariates
 * @param predictors the columns of the covariates, then those of the mediators
 */
public record Roles(
    Variable treatment,
    @Nullable String mediators,
    @Nullable Variable selection,
    Variable outcome,
    List<String> covariates,
    List<Predictor> predictors) {

  /** What a score's assumption calls ignorable, if the plan has it. */
  public Optional<String> subject(Score score) {
    return switch (score) {
      case TREATMENT -> Optional.of(treatment.name());
      case MEDIATORS -> Optional.ofNullable(mediators);
      case SELECTION -> Optional.ofNullable(selection).map(Variable::name);
    };
  }

  /** What a score's assumption must be given. */
  public List<String> given(Score score) {
    return Stream.concat(
            Arrays.stream(Score.values())
                .takeWhile(earlier -> earlier != score)
                .flatMap(earlier -> subject(earlier).stream()),
            covariates.stream())
        .toList();
  }

  /** A score's assumption as a plan would write it. */
  public String claim(Score score) {
    List<String> given = given(score);
    return "ignorable "
        + subject(score).orElseThrow()
        + (given.isEmpty() ? "" : " given " + String.join(", ", given));
  }

  /** These roles without the blocks of covariates that are not named. */
  public Roles keeping(Set<String> blocks) {
    return new Roles(
        treatment,
        mediators,
        selection,
        outcome,
        covariates.stream().filter(blocks::contains).toList(),
        predictors.stream().filter(p -> p.isMediator() || blocks.contains(p.block())).toList());
  }

  /** Such as {@code D = 1}. */
  public String arm(int arm) {
    return treatment.name() + " = " + treatment.domain().label(arm);
  }

  /** Such as {@code P(D = 1 | M, X)}. */
  public String formula(Score score) {
    List<String> given = new ArrayList<>(given(score));
    if (score == Score.MEDIATORS) {
      given.set(0, subject(score).orElseThrow());
    }
    return "P("
        + (score == Score.SELECTION ? subject(score).orElseThrow() + " = 1" : arm(1))
        + (given.isEmpty() ? "" : " | " + String.join(", ", given))
        + ")";
  }

  /** Such as {@code E[Y(1, M(0))]}. */
  public String formula(PotentialMean mean) {
    String other = treatment.domain().label(mean.isCrossed() ? 1 - mean.arm() : mean.arm());
    return outcome.parents().stream()
        .map(
            p -> p.equals(mediators) ? p + "(" + other + ")" : treatment.domain().label(mean.arm()))
        .collect(
            Collectors.joining(
                ", ",
                "E[" + outcome.name() + "(",
                (mean.among() == PotentialMean.EVERYONE ? ")" : ") | " + arm(mean.among())) + "]"));
  }
}
