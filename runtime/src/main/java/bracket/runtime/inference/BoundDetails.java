package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.PointInfluence;
import bracket.runtime.bounds.Study;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sample.ArmMeans;
import java.util.List;
import java.util.Optional;

/**
 * Adds a standard error to a bound that is a point, and the nearest bounds to one that is refuted.
 */
public record BoundDetails(Inferences inferences, boolean isPopulation) {
  /** Beyond these sizes, a point's derivatives are not sought by solving again. */
  private static final int MOST_CELLS = 64;

  private static final int MOST_ROWS = 50_000;

  public Result addTo(Result result, Question.Bound<Target> bound, List<Assumption> written) {
    Study study = inferences.study();
    if (result.status() == Status.REFUTED) {
      return inferences
          .nearest()
          .addTo(
              result, bound, study.resolved(written, bound.target()).assumptions(), isPopulation);
    }
    Ends ends = study.ends(written, bound.target());
    if (isPopulation || !ends.isPoint() || ends.mayBeEmpty()) {
      return result;
    }
    Method method = bound.method();
    try {
      ArmMeans means = inferences.means(inferences.settings().corrects(method));
      if (study.sample().independent() < 2L * study.model().graph().arms()) {
        return result;
      }
      PointInfluence point = new PointInfluence(study, written, bound.target());
      boolean isSmall =
          study.model().graph().allCells() <= MOST_CELLS && study.sample().rows() <= MOST_ROWS;
      return point
          .scoresByPrices(means)
          .or(() -> isSmall ? Optional.of(point.scoresByDifferences(means)) : Optional.empty())
          .map(
              scores ->
                  result.withBound(
                      found -> found.withSe(TestOutcome.rounded(Vectors.norm(scores)))))
          .orElse(result);
    } catch (UnsolvedException | ModelTooLargeException irregular) {
      // Ends that meet by a coincidence of the sample have no normal approximation.
      return result;
    }
  }
}
