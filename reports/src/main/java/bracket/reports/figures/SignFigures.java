package bracket.reports.figures;

import bracket.runtime.results.Results;
import java.util.List;

/** The figures of sign tests. */
final class SignFigures {
  private SignFigures() {}

  static List<Figure> of(Results run) {
    return List.of();
  }
}
