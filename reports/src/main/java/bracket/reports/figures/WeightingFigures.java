package bracket.reports.figures;

import bracket.runtime.results.Results;
import java.util.List;

/** The figures of a weighting analysis. */
final class WeightingFigures {
  private WeightingFigures() {}

  static List<Figure> of(Results run) {
    return List.of();
  }
}
