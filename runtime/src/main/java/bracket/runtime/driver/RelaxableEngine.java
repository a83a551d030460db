package bracket.runtime.driver;

import bracket.compiler.model.Analysis;
import bracket.compiler.model.Question;
import bracket.runtime.results.Finding;
import java.util.List;
import java.util.Map;

/**
 * An engine whose assumptions can be relaxed by an amount, as sweeps and breakdown points require.
 *
 * @param <T> what a target is
 * @param <A> what a set of assumptions is
 */
public interface RelaxableEngine<T, A> extends Engine<Question<T>, A> {
  /**
   * How curves and grids are presented. Stored results differ in this by their kind of analysis.
   *
   * @param axis what a relaxation measures, up to the assumptions' names
   * @param curvesLast whether sweeps and breakdowns follow all scenarios, or the baseline
   * @param locatesRemarks whether a sweep repeats its points' messages too, and says where each
   *     first appears
   * @param legends for some notes, what stands before them in a grid instead of a list of cells
   */
  record Layout(
      String axis, boolean curvesLast, boolean locatesRemarks, Map<String, String> legends) {}

  Layout layout();

  /** The baseline, with some assumptions relaxed by an amount, which may be an odds factor. */
  A relaxed(Question<T> question, List<String> names, double amount, boolean byOdds);

  /** Amounts that give a sense of scale, greatest first. */
  default List<Finding.Mark> marks(Question<T> question, List<String> names) {
    return List.of();
  }

  /** Where the bounds first lose a conclusion. */
  Loss boundsLoss(Analysis.Breakdown<T> breakdown);

  /**
   * Adds where the confidence interval first loses it. The interval contains the bounds, so it
   * loses the conclusion no later than they do.
   */
  Loss intervalLoss(Analysis.Breakdown<T> breakdown, Loss byBounds);

  @Override
  default Finding nothing(Question<T> question) {
    return question.match(
        bound -> Finding.Bound.NONE, test -> Finding.Test.none(test.method().kind().keyword()));
  }
}
