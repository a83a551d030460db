package bracket.reports.figures;

import bracket.reports.typeset.Cells;
import bracket.reports.typeset.TargetScale;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Draws a bound as a bar, hollow if it is only the nearest, and its interval as whiskers. */
final class BoundBars {
  /** The height of a row at full size. */
  static final double ROW = 22;

  /** A row that is lower than this has no room for a word. */
  private static final double WORD = 11;

  private BoundBars() {}

  /** An axis for some results of one target. That of a difference holds zero. */
  static Axis axis(Results run, List<Result> results, double left) {
    boolean contrast =
        run.plan()
            .find("bound", results.get(0).name())
            .filter(entry -> TargetScale.isContrast(entry.formula()))
            .isPresent();
    return Axis.covering(
        DoubleStream.concat(
            results.stream().flatMapToDouble(BoundBars::ends),
            contrast ? DoubleStream.of(0) : DoubleStream.empty()),
        left,
        Svg.WIDTH - 28);
  }

  /** What the marks that some results need stand for. */
  static Stream<String> legend(Results run, List<Result> results) {
    return Stream.of(
        "A bar spans the bounds, and a dot marks a single value.",
        results.stream().anyMatch(result -> result.interval().isPresent())
            ? "Whiskers are " + Numbers.percent(run.plan().level()) + " confidence intervals."
            : "",
        results.stream().anyMatch(result -> nearest(result).length > 0)
            ? "A hollow orange bar or dot is refuted: it shows the bounds at the nearest"
                + " distribution that the assumptions allow."
            : "",
        results.stream().flatMapToDouble(BoundBars::allEnds).anyMatch(Double::isInfinite)
            ? "An arrow marks an infinite end."
            : "");
  }

  /** The finite ends of all that is drawn. */
  static DoubleStream ends(Result result) {
    return allEnds(result).filter(Double::isFinite);
  }

  static DoubleStream allEnds(Result result) {
    return Stream.of(own(result), nearest(result), interval(result))
        .flatMapToDouble(DoubleStream::of);
  }

  private static double[] own(Result result) {
    Finding.Bound bound = (Finding.Bound) result.finding();
    return present(Stream.of(bound.lower(), bound.upper()));
  }

  private static double[] nearest(Result result) {
    Finding.Nearest nearest = ((Finding.Bound) result.finding()).nearest();
    return nearest == null ? new double[0] : present(Stream.of(nearest.lower(), nearest.upper()));
  }

  private static double[] interval(Result result) {
    Interval interval = result.interval().orElse(null);
    return interval == null
        ? new double[0]
        : present(Stream.of(interval.lower(), interval.upper()));
  }

  private static double[] present(Stream<Double> ends) {
    return ends.filter(Objects::nonNull).mapToDouble(Double::doubleValue).toArray();
  }

  /** One row, centred on {@code y}. */
  static void draw(Svg svg, Axis axis, double y, double height, Result result) {
    double scale = Math.min(1, height / 16);
    double[] interval = interval(result);
    if (interval.length == 2) {
      double thickness = Math.max(0.5, 1.2 * scale);
      svg.line(axis.at(interval[0]), y, axis.at(interval[1]), y, Svg.INK, thickness, 1);
      DoubleStream.of(interval)
          .filter(Double::isFinite)
          .map(axis::at)
          .forEach(x -> svg.line(x, y - 5 * scale, x, y + 5 * scale, Svg.INK, thickness, 1));
      arrows(svg, axis, y, interval, 8 * scale, 9 * scale, Svg.INK);
    }
    if (own(result).length == 2) {
      bar(svg, axis, y, scale, own(result), false);
    } else if (nearest(result).length == 2) {
      bar(svg, axis, y, scale, nearest(result), true);
    } else if (height >= WORD) {
      svg.text(
          axis.start() + 6,
          interval.length == 0 ? y + 4 : y - 3,
          "start",
          Cells.status(result.status()),
          "font-style",
          "italic",
          "font-size",
          "11");
    }
  }

  private static void bar(
      Svg svg, Axis axis, double y, double scale, double[] ends, boolean hollow) {
    double from = axis.at(ends[0]);
    double across = Math.max(1.5, axis.at(ends[1]) - from);
    double half = Math.max(0.9, 4.5 * scale);
    Stream<Object> paint =
        hollow
            ? Stream.of("fill", "none", "stroke", Svg.RED, "stroke-width", Math.max(0.7, 2 * scale))
            : Stream.of("fill", Svg.BLUE);
    boolean meet = ends[0] == ends[1];
    Stream<Object> shape =
        meet
            ? Stream.of("cx", from, "cy", y, "r", Math.max(1.2, 5 * scale))
            : Stream.of("x", from, "y", y - half, "width", across, "height", 2 * half);
    svg.add(meet ? "circle" : "rect", Stream.concat(shape, paint).toArray());
    arrows(svg, axis, y, ends, 14 * scale, 16 * scale, hollow ? Svg.RED : Svg.BLUE);
  }

  private static void arrows(
      Svg svg, Axis axis, double y, double[] ends, double beyond, double length, String colour) {
    if (Double.isInfinite(ends[0])) {
      svg.arrowhead(axis.at(ends[0]) - beyond, y, Math.PI, length, colour);
    }
    if (Double.isInfinite(ends[1])) {
      svg.arrowhead(axis.at(ends[1]) + beyond, y, 0, length, colour);
    }
  }
}
