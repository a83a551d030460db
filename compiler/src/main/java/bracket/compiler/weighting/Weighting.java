package bracket.compiler.weighting;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Scenario;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * A plan that rests on ignorability assumptions, with each target lowered to weighted means.
 *
 * @param assumptions the name of the assumption behind each score that is to be fitted; a
 *     randomized treatment needs none, and has its own name here
 */
public record Weighting(
    Roles roles, Map<Score, String> assumptions, Analysis<Contrast, Relaxation> analysis) {
  /**
   * The scores of the named assumptions. If an assumption has the same name as a randomized
   * treatment, the assumption's score is taken.
   */
  public List<Score> scores(List<String> names) {
    return names.stream()
        .map(
            name ->
                assumptions.keySet().stream()
                    .filter(score -> assumption(score).equals(name))
                    .reduce((first, second) -> second)
                    .orElseThrow())
        .toList();
  }

  /** The baseline, with one entropy or odds factor for some assumptions in both arms. */
  public Relaxation relaxed(List<String> names, double amount, boolean byOdds) {
    return analysis
        .baseline()
        .with(scores(names), byOdds ? new Entropy.Odds(amount) : new Entropy.Given(amount, amount));
  }

  /** Whether anything in the plan relaxes by odds. */
  public boolean usesOdds() {
    return analysis.sweeps().stream().anyMatch(Analysis.Sweep::byOdds)
        || analysis.breakdowns().stream().anyMatch(Analysis.Breakdown::byOdds)
        || Stream.concat(
                analysis.scenarios().stream().map(Scenario::assumptions),
                analysis.grids().stream()
                    .flatMap(grid -> grid.cells().stream())
                    .map(Analysis.Cell::assumptions))
            .flatMap(relaxation -> relaxation.entropies().values().stream())
            .anyMatch(Entropy.Odds.class::isInstance);
  }

  public String assumption(Score score) {
    return Objects.requireNonNull(assumptions.get(score));
  }

  public List<String> names(List<Score> scores) {
    return scores.stream().map(this::assumption).toList();
  }

  /**
   * The means that the assumptions identify: those over everyone, and any other that is asked for.
   */
  public List<PotentialMean> means() {
    List<Score> lacking =
        Arrays.stream(Score.values())
            .filter(score -> roles.subject(score).isPresent() && !assumptions.containsKey(score))
            .toList();
    return PotentialMean.ALL.stream()
        .filter(
            mean ->
                mean.among() == PotentialMean.EVERYONE
                    || analysis.questions().stream()
                        .anyMatch(q -> q.about().orElseThrow().means().contains(mean)))
        .filter(mean -> !mean.isCrossed() || roles.mediators() != null)
        .filter(mean -> lacking.stream().noneMatch(mean::reads))
        .toList();
  }
}
