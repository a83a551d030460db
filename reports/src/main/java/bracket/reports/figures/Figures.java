package bracket.reports.figures;

import bracket.runtime.results.Results;
import java.util.List;
import java.util.stream.Stream;

/** Every figure of a run. */
public final class Figures {
  private Figures() {}

  public static List<Figure> of(Results run) {
    return Stream.of(
            CausalDiagram.of(run),
            IntervalPlot.of(run),
            ForestPlot.of(run),
            QuantileCurve.of(run),
            SweepCurve.of(run),
            DensityBars.of(run),
            WeightingFigures.of(run),
            SignFigures.of(run))
        .flatMap(List::stream)
        .toList();
  }
}
