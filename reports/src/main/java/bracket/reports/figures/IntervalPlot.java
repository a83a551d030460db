package bracket.reports.figures;

import bracket.reports.typeset.Labels;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Bounds as bars and their intervals as whiskers: a panel, with its own axis, for each target. */
final class IntervalPlot {
  private static final double WIDTH = Svg.WIDTH;
  private static final double ROW = BoundBars.ROW;
  private static final double PANEL = 60;
  private static final double LABEL = 140;

  private IntervalPlot() {}

  static List<Figure> of(Results run) {
    Map<String, List<Result>> targets =
        run.results().stream()
            .filter(r -> r.finding() instanceof Finding.Bound)
            .collect(Collectors.groupingBy(Result::name, LinkedHashMap::new, Collectors.toList()));
    boolean partial =
        targets
            .values()
            .removeIf(
                results ->
                    results.stream()
                        .allMatch(result -> BoundBars.ends(result).findAny().isEmpty()));
    if (targets.isEmpty()) {
      return List.of();
    }
    boolean scenarios = targets.values().stream().anyMatch(results -> results.size() > 1);
    double longest =
        targets.values().stream()
            .flatMap(List::stream)
            .mapToDouble(result -> Svg.width(result.scenario()))
            .max()
            .orElse(0);
    double left = scenarios ? 20 + Math.min(LABEL, longest) : 28;
    Svg svg = new Svg(WIDTH, 0);
    Labels labels = Labels.of(run);
    double top = 0;
    for (Map.Entry<String, List<Result>> target : targets.entrySet()) {
      List<Result> results = target.getValue();
      Axis axis = BoundBars.axis(run, results, left);
      String words = labels.title(target.getKey());
      List<String> title = Svg.wrapped(words, WIDTH);
      svg.lines(
          0,
          top + 16,
          "start",
          title,
          "font-weight",
          words.equals(target.getKey()) ? "600" : "400");
      top += Svg.LINE * (title.size() - 1);
      double bottom = top + 28 + ROW * results.size();
      axis.drawBelow(svg, bottom, top + 24, "");
      if (axis.holds(0)) {
        svg.dashed(axis.at(0), top + 24, axis.at(0), bottom);
      }
      for (int i = 0; i < results.size(); i++) {
        double y = top + 26 + ROW * (i + 0.5);
        if (scenarios) {
          svg.text(left - 16, y + 4, "end", Svg.fitted(results.get(i).scenario(), LABEL));
        }
        BoundBars.draw(svg, axis, y, ROW, results.get(i));
      }
      top += PANEL + ROW * results.size();
    }
    return List.of(
        svg.figure(
            "bounds",
            (targets.size() > 1
                    ? "Bounds on each target, on its own axis."
                    : "Bounds on the target.")
                + (partial ? " A target with no finite end is not drawn." : ""),
            BoundBars.legend(run, targets.values().stream().flatMap(List::stream).toList())
                .toArray(String[]::new)));
  }
}
