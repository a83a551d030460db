package bracket.runtime.inference;

import bracket.compiler.model.Assumption;
import bracket.compiler.model.Method;
import bracket.compiler.model.Question;
import bracket.compiler.model.Target;
import bracket.compiler.program.Cases;
import bracket.compiler.types.ModelTooLargeException;
import bracket.runtime.bounds.Ends;
import bracket.runtime.bounds.PointInfluence;
import bracket.runtime.bounds.Study;
import bracket.runtime.numerics.UnsolvedException;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.Result;
import bracket.runtime.results.Status;
import bracket.runtime.sample.SampleMeans;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * Adds a standard error to a bound that is a point, and the nearest bounds to one that is refuted.
 */
public record BoundDetails(Inferences inferences, boolean isPopulation) {
  /** Beyond these sizes, a point's derivatives are not sought by solving again. */
  private static final int MOST_CELLS = 64;

  private static final int MOST_ROWS = 50_000;

  public Result addTo(Result plain, Question.Bound<Target> bound, List<Assumption> written) {
    Study study = inferences.study();
    Result result =
        plain.noting(
            isPopulation || plain.status() == Status.UNDEFINED
                ? List.of()
                : Inferences.bias(written));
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
      if (bound.target().isQuantile()) {
        OptionalDouble se =
            method.is(Method.Use.NOTHING)
                ? OptionalDouble.empty()
                : inferences.quantiles(study.resolved(written).assumptions(), bound.target()).se();
        return se.isEmpty()
            ? result
            : result.withBound(found -> found.withSe(TestOutcome.rounded(se.getAsDouble())));
      }
      if (study.model().graph().hasCovariates()) {
        return withStratifiedSe(
            result, bound.target(), study.resolved(written, bound.target()).assumptions());
      }
      SampleMeans means = inferences.means(inferences.settings().corrects(method));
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

  /** Under alternatives there is a standard error only if the data leave one. */
  private Result withStratifiedSe(Result result, Target target, List<Assumption> assumptions) {
    Study study = inferences.study();
    List<List<Assumption>> fitting =
        Cases.of(study.model().graph(), assumptions, target.means()).stream()
            .map(Cases.Case::assumptions)
            .filter(own -> study.ends(own, target).exist())
            .toList();
    Linearisation linear = inferences.linearised(fitting.get(0), target, false);
    OptionalDouble se =
        fitting.size() > 1
            ? OptionalDouble.empty()
            : inferences.stratified(linear.assumptions(), linear.target()).se();
    return se.isEmpty()
        ? result
        : result.withBound(found -> found.withSe(TestOutcome.rounded(se.getAsDouble())));
  }
}
