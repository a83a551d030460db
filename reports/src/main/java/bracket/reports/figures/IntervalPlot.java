package bracket.reports.figures;

import bracket.reports.typeset.Cells;
import bracket.reports.typeset.TargetScale;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Bounds as bars and their intervals as whiskers: a panel, with its own axis, for each target. */
final class IntervalPlot {
  private static final double WIDTH = Svg.WIDTH;
  private static final double ROW = 22;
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
                results -> results.stream().allMatch(result -> ends(result).findAny().isEmpty()));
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
    Svg svg =
        new Svg(
            WIDTH,
            targets.values().stream().mapToDouble(results -> PANEL + ROW * results.size()).sum());
    double top = 0;
    for (Map.Entry<String, List<Result>> target : targets.entrySet()) {
      List<Result> results = target.getValue();
      boolean contrast =
          run.plan()
              .find("bound", target.getKey())
              .filter(e -> TargetScale.isContrast(e.formula()))
              .isPresent();
      Axis axis =
          Axis.covering(
              DoubleStream.concat(
                  results.stream().flatMapToDouble(IntervalPlot::ends),
                  contrast ? DoubleStream.of(0) : DoubleStream.empty()),
              left,
              WIDTH - 28);
      double bottom = top + 28 + ROW * results.size();
      svg.text(0, top + 16, "start", Svg.fitted(target.getKey(), WIDTH - 40), "font-weight", "600");
      axis.drawBelow(svg, bottom, top + 24, "");
      if (axis.holds(0)) {
        svg.dashed(axis.at(0), top + 24, axis.at(0), bottom);
      }
      for (int i = 0; i < results.size(); i++) {
        double y = top + 26 + ROW * (i + 0.5);
        if (scenarios) {
          svg.text(left - 16, y + 4, "end", Svg.fitted(results.get(i).scenario(), LABEL));
        }
        row(svg, axis, y, results.get(i));
      }
      top += PANEL + ROW * results.size();
    }
    boolean intervals =
        targets.values().stream()
            .flatMap(List::stream)
            .anyMatch(result -> ((Finding.Bound) result.finding()).interval() != null);
    return List.of(
        svg.figure(
            "bounds",
            "Bounds (bars; a dot where they meet)"
                + (intervals
                    ? " and "
                        + Numbers.percent(run.plan().level())
                        + " confidence intervals (whiskers)."
                    : ".")
                + (targets.size() > 1 ? " Each target has its own axis." : "")
                + (targets.values().stream()
                        .flatMap(List::stream)
                        .flatMapToDouble(IntervalPlot::allEnds)
                        .anyMatch(Double::isInfinite)
                    ? " An arrow marks an infinite end."
                    : "")
                + (partial ? " A target with no finite end is not drawn." : "")));
  }

  private static DoubleStream ends(Result result) {
    return allEnds(result).filter(Double::isFinite);
  }

  private static DoubleStream allEnds(Result result) {
    Finding.Bound bound = (Finding.Bound) result.finding();
    Interval interval = bound.interval();
    return Stream.of(
            bound.lower(),
            bound.upper(),
            interval == null ? null : interval.lower(),
            interval == null ? null : interval.upper())
        .filter(Objects::nonNull)
        .mapToDouble(Double::doubleValue);
  }

  private static void row(Svg svg, Axis axis, double y, Result result) {
    Finding.Bound bound = (Finding.Bound) result.finding();
    Interval interval = bound.interval();
    if (interval != null && interval.lower() != null && interval.upper() != null) {
      svg.line(axis.at(interval.lower()), y, axis.at(interval.upper()), y, Svg.INK, 1.2, 1);
      DoubleStream.of(interval.lower(), interval.upper())
          .filter(Double::isFinite)
          .forEach(end -> svg.line(axis.at(end), y - 5, axis.at(end), y + 5, Svg.INK, 1.2, 1));
      if (interval.lower().isInfinite()) {
        svg.arrowhead(axis.start() - 8, y, Math.PI, 9, Svg.INK);
      }
      if (interval.upper().isInfinite()) {
        svg.arrowhead(axis.end() + 8, y, 0, 9, Svg.INK);
      }
    }
    if (bound.lower() == null || bound.upper() == null) {
      svg.text(
          axis.start() + 6,
          interval == null || interval.empty() ? y + 4 : y - 3,
          "start",
          Cells.status(result.status()),
          "font-style",
          "italic",
          "font-size",
          "11");
      return;
    }
    double from = axis.at(bound.lower());
    double to = axis.at(bound.upper());
    if (bound.lower().equals(bound.upper())) {
      svg.add("circle", "cx", from, "cy", y, "r", 5, "fill", Svg.BLUE);
    } else {
      svg.rectangle(from, y - 4.5, Math.max(1.5, to - from), 9, Svg.BLUE, 1);
    }
    if (bound.lower().isInfinite()) {
      svg.arrowhead(from - 14, y, Math.PI, 16, Svg.BLUE);
    }
    if (bound.upper().isInfinite()) {
      svg.arrowhead(to + 14, y, 0, 16, Svg.BLUE);
    }
  }
}
