package bracket.reports.figures;

import bracket.reports.figures.Band.Reach;
import bracket.reports.typeset.Labels;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.PlanSummary;
import bracket.runtime.results.Results;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A sweep as a band of bounds within its confidence band, or as a curve of p-values. */
final class SweepCurve {
  private static final double LEFT = 72;
  private static final double RIGHT = Svg.WIDTH - 20;
  private static final double HEIGHT = 210;
  private static final double MARK = 110;

  private SweepCurve() {}

  static List<Figure> of(Results run) {
    return run.results().stream()
        .filter(r -> r.finding() instanceof Finding.Sweep sweep && !sweep.points().isEmpty())
        .filter(r -> ((Finding.Sweep) r.finding()).points().stream().anyMatch(SweepCurve::isDrawn))
        .map(r -> draw(r.name(), (Finding.Sweep) r.finding(), run.plan()))
        .toList();
  }

  /** A test on a population table has a verdict, but no p-value to draw. */
  private static boolean isDrawn(Finding.Point point) {
    return point.finding() instanceof Finding.Bound bound
        ? bound.lower() != null || (bound.interval() != null && !bound.interval().empty())
        : point.finding() instanceof Finding.Test test && test.pValue() != null;
  }

  private static Figure draw(String name, Finding.Sweep sweep, PlanSummary plan) {
    double level = plan.level();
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
    Axis x = Axis.covering(inner.stream().mapToDouble(Reach::at), LEFT, RIGHT);
    List<Finding.Mark> marks = sweep.marks().stream().filter(mark -> x.holds(mark.at())).toList();
    double top =
        12
            + marks.stream()
                .mapToDouble(mark -> 0.8 * Math.min(MARK, Svg.width(mark.label())))
                .max()
                .orElse(0);
    double bottom = top + HEIGHT;
    Svg svg = new Svg(Svg.WIDTH, bottom + 46);
    Axis y =
        Axis.covering(
            DoubleStream.concat(
                Stream.concat(inner.stream(), outer.stream()).flatMapToDouble(Reach::values),
                isTest ? DoubleStream.of(0, 1 - level) : DoubleStream.empty()),
            bottom,
            top);
    x.drawBelow(svg, bottom, top, sweep.axis());
    y.drawLeft(
        svg, LEFT, RIGHT, isTest ? "p-value of " + sweep.of() : Labels.of(plan).title(sweep.of()));
    Band.draw(svg, x, y, outer, Svg.SKY, false);
    Band.draw(svg, x, y, inner, Svg.BLUE, true);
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
                bottom - 4,
                "middle",
                "\u00d7",
                "fill",
                Svg.RED,
                "font-size",
                "16"));
    marks.forEach(mark -> mark(svg, mark.label(), x.at(mark.at()), top, bottom));
    boolean infinite =
        Stream.concat(inner.stream(), outer.stream())
            .flatMapToDouble(Reach::values)
            .anyMatch(Double::isInfinite);
    return svg.figure(
        "sweep-" + name,
        subject(sweep, isTest, outer.stream().anyMatch(reach -> reach.low() != null), level),
        gaps.isEmpty() ? "" : "A cross marks a point with no " + (isTest ? "p-value." : "bounds."),
        infinite ? Band.INFINITE : "",
        marks.isEmpty()
            ? ""
            : "For scale, a vertical line is the entropy of omitting the predictor it names.");
  }

  private static void mark(Svg svg, String label, double x, double top, double bottom) {
    svg.line(x, top - 3, x, bottom, Svg.ORANGE, 1.2, 1)
        .text(
            5 - top,
            x + 3,
            "start",
            Svg.fitted(label, MARK),
            "transform",
            "rotate(-90)",
            "font-size",
            "11");
  }

  private static String subject(
      Finding.Sweep sweep, boolean isTest, boolean intervals, double level) {
    if (isTest) {
      return "The p-value of "
          + sweep.of()
          + ", by the "
          + sweep.axis()
          + "; the dashed line is the test's size.";
    }
    return "Bounds on "
        + sweep.of()
        + (intervals
            ? " (outlined) and their pointwise "
                + Numbers.percent(level)
                + " confidence intervals (faint)"
            : "")
        + ", by the "
        + sweep.axis()
        + ".";
  }
}
