package bracket.reports.figures;

import bracket.runtime.results.Finding;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A sweep as a band of bounds within its confidence band, or as a curve of p-values. */
final class SweepCurve {
  private static final double LEFT = 72;
  private static final double RIGHT = 616;
  private static final double TOP = 22;
  private static final double BOTTOM = 262;

  /** One point's reach; either end is null where there is none. */
  private record Reach(double at, @Nullable Double low, @Nullable Double high) {
    DoubleStream values() {
      return low == null || high == null ? DoubleStream.empty() : DoubleStream.of(low, high);
    }
  }

  private SweepCurve() {}

  static List<Figure> of(Results run) {
    return run.results().stream()
        .filter(r -> r.finding() instanceof Finding.Sweep sweep && !sweep.points().isEmpty())
        .map(r -> draw(r.name(), (Finding.Sweep) r.finding(), run.plan().level()))
        .toList();
  }

  private static Figure draw(String name, Finding.Sweep sweep, double level) {
    boolean isTest = sweep.points().get(0).finding() instanceof Finding.Test;
    List<Reach> inner = new ArrayList<>();
    List<Reach> outer = new ArrayList<>();
    for (Finding.Point point : sweep.points()) {
      if (point.finding() instanceof Finding.Bound bound) {
        inner.add(new Reach(point.at(), bound.lower(), bound.upper()));
        outer.add(
            bound.interval() == null
                ? new Reach(point.at(), null, null)
                : new Reach(point.at(), bound.interval().lower(), bound.interval().upper()));
      } else if (point.finding() instanceof Finding.Test test) {
        inner.add(new Reach(point.at(), test.pValue(), test.pValue()));
      }
    }
    Svg svg = new Svg(640, 310);
    Axis x = Axis.covering(inner.stream().mapToDouble(Reach::at), LEFT, RIGHT);
    Axis y =
        Axis.covering(
            DoubleStream.concat(
                Stream.concat(inner.stream(), outer.stream()).flatMapToDouble(Reach::values),
                isTest ? DoubleStream.of(0, 1 - level) : DoubleStream.empty()),
            BOTTOM,
            TOP);
    x.drawBelow(svg, BOTTOM, TOP, sweep.axis());
    y.drawLeft(svg, LEFT, RIGHT, isTest ? "p-value of " + sweep.of() : sweep.of());
    band(svg, x, y, outer, Svg.SKY, false);
    band(svg, x, y, inner, Svg.BLUE, true);
    double reference = isTest ? 1 - level : 0;
    if (y.holds(reference)) {
      svg.dashed(LEFT, y.at(reference), RIGHT, y.at(reference));
    }
    List<Finding.Point> gaps =
        sweep.points().stream().filter(point -> point.status() != Status.OK).toList();
    gaps.forEach(
        point ->
            svg.text(
                x.at(point.at()),
                BOTTOM - 4,
                "middle",
                "\u00d7",
                "fill",
                Svg.RED,
                "font-size",
                "16"));
    sweep.marks().stream()
        .filter(mark -> x.holds(mark.at()))
        .forEach(
            mark ->
                svg.line(x.at(mark.at()), TOP, x.at(mark.at()), BOTTOM, Svg.ORANGE, 1.2, 1)
                    .text(
                        -TOP - 2,
                        x.at(mark.at()) - 4,
                        "end",
                        Svg.clipped(mark.label(), 30),
                        "transform",
                        "rotate(-90)",
                        "font-size",
                        "11"));
    return svg.figure(
        "sweep-" + name,
        (isTest
                ? "The p-value of " + sweep.of() + "; the dashed line is the test's size."
                : "Bounds on "
                    + sweep.of()
                    + (outer.stream().anyMatch(reach -> reach.low() != null)
                        ? " (dark), within pointwise "
                            + Numbers.percent(level)
                            + " confidence intervals (light)."
                        : "."))
            + (gaps.isEmpty() ? "" : " A cross marks a point with no bounds."));
  }

  /** Draws each unbroken run of points; an infinite end reaches the frame, and has no line. */
  private static void band(
      Svg svg, Axis x, Axis y, List<Reach> reaches, String colour, boolean outlined) {
    List<double[]> lows = new ArrayList<>();
    List<double[]> highs = new ArrayList<>();
    for (Reach reach :
        Stream.concat(reaches.stream(), Stream.of(new Reach(0, null, null))).toList()) {
      if (reach.low() != null && reach.high() != null) {
        lows.add(new double[] {x.at(reach.at()), y.at(reach.low()), reach.low()});
        highs.add(0, new double[] {x.at(reach.at()), y.at(reach.high()), reach.high()});
        continue;
      }
      if (!lows.isEmpty()) {
        svg.add(
            "polygon",
            "points",
            Svg.points(Stream.concat(lows.stream(), highs.stream()).toList()),
            "fill",
            colour,
            "fill-opacity",
            outlined ? 0.35 : 0.25);
      }
      for (List<double[]> side :
          outlined && !lows.isEmpty() ? List.of(lows, highs) : List.<List<double[]>>of()) {
        List<double[]> finite = side.stream().filter(point -> Double.isFinite(point[2])).toList();
        svg.add(
            "polyline",
            "points",
            Svg.points(finite),
            "fill",
            "none",
            "stroke",
            colour,
            "stroke-width",
            2);
        finite.stream()
            .filter(point -> reaches.size() <= 41)
            .forEach(
                point ->
                    svg.add("circle", "cx", point[0], "cy", point[1], "r", 2.5, "fill", colour));
      }
      lows.clear();
      highs.clear();
    }
  }
}
