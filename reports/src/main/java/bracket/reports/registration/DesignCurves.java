package bracket.reports.registration;

import bracket.compiler.model.Scenario;
import bracket.reports.figures.Axis;
import bracket.reports.figures.Figure;
import bracket.reports.figures.Svg;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.DesignAnalysis.Average;
import bracket.runtime.results.DesignAnalysis.Curve;
import bracket.runtime.results.DesignAnalysis.Point;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** Power, and the width of intervals, against the size of the study. */
final class DesignCurves {
  private static final List<String> COLOURS =
      List.of(Svg.BLUE, Svg.RED, Svg.GREEN, Svg.ORANGE, Svg.SKY);
  private static final List<String> DASHES = List.of("none", "7 3", "2 3", "9 3 2 3");
  private static final int MOST_CURVES = 12;
  private static final double LEFT = 74;
  private static final double RIGHT = 480;
  private static final double TOP = 12;
  private static final double BOTTOM = 212;

  private DesignCurves() {}

  /** The figures for the curves of one analysis; none if there is a single size. */
  static List<Figure> of(DesignAnalysis design, List<Curve> all) {
    List<Curve> curves = all.subList(0, Math.min(all.size(), MOST_CURVES));
    String name = curves.get(0).name();
    boolean isTest = curves.get(0).kind().equals("test");
    String bars = "Bars are two simulation errors.";
    List<Figure> figures = new ArrayList<>();
    draw(design, curves, Point::power, isTest ? "rejects" : "interval excludes 0", design.power())
        .map(
            svg ->
                svg.figure(
                    "power-" + name,
                    isTest ? "How often " + name + " rejects." : "Power of " + name + ".",
                    "The dashed line is the wanted power.",
                    bars))
        .ifPresent(figures::add);
    draw(design, curves, Point::intervalWidth, "mean interval width", Double.NaN)
        .map(svg -> svg.figure("width-" + name, "Width of the interval for " + name + ".", bars))
        .ifPresent(figures::add);
    return figures;
  }

  private static Optional<Svg> draw(
      DesignAnalysis design,
      List<Curve> curves,
      Function<Point, @Nullable Average> measure,
      String title,
      double goal) {
    List<List<double[]>> lines = curves.stream().map(curve -> line(curve, measure)).toList();
    if (lines.stream().allMatch(line -> line.size() < 2)) {
      return Optional.empty();
    }
    List<double[]> all = lines.stream().flatMap(List::stream).toList();
    Axis x =
        Axis.covering(
            DoubleStream.concat(DoubleStream.of(0), all.stream().mapToDouble(p -> p[0])),
            LEFT,
            RIGHT);
    Axis y =
        Axis.covering(
            Double.isNaN(goal)
                ? DoubleStream.concat(
                    DoubleStream.of(0), all.stream().mapToDouble(p -> p[1] + p[2]))
                : DoubleStream.of(0, 1),
            BOTTOM,
            TOP);
    Svg svg = new Svg(curves.size() > 1 ? 700 : 520, BOTTOM + 46);
    x.drawBelow(svg, BOTTOM, TOP, design.unit());
    y.drawLeft(svg, LEFT, RIGHT, title);
    if (!Double.isNaN(goal)) {
      svg.dashed(LEFT, y.at(goal), RIGHT, y.at(goal));
    }
    for (int i = 0; i < lines.size(); i++) {
      String colour = COLOURS.get(i % COLOURS.size());
      List<double[]> pixels =
          lines.get(i).stream().map(p -> new double[] {x.at(p[0]), y.at(p[1])}).toList();
      stroke(svg, pixels, i);
      for (double[] p : lines.get(i)) {
        svg.line(x.at(p[0]), y.at(p[1] - p[2]), x.at(p[0]), y.at(p[1] + p[2]), colour, 1.5, 1)
            .add("circle", "cx", x.at(p[0]), "cy", y.at(p[1]), "r", 3, "fill", colour);
      }
      if (curves.size() > 1) {
        double row = TOP + 8 + 18 * i;
        String label = DesignTables.variant(curves.get(i), " ").strip();
        stroke(svg, List.of(new double[] {RIGHT + 16, row}, new double[] {RIGHT + 44, row}), i);
        svg.text(
            RIGHT + 50,
            row + 4,
            "start",
            Svg.clipped(label.isEmpty() ? Scenario.BASELINE : label, 24));
      }
    }
    return Optional.of(svg);
  }

  /** Each point as its size, its mean and twice its error. */
  private static List<double[]> line(Curve curve, Function<Point, @Nullable Average> measure) {
    List<double[]> line = new ArrayList<>();
    for (Point point : curve.points()) {
      Average average = measure.apply(point);
      if (average != null && Double.isFinite(average.mean())) {
        line.add(
            new double[] {
              point.size(), average.mean(), 2 * Objects.requireNonNullElse(average.se(), 0.0)
            });
      }
    }
    return line;
  }

  private static void stroke(Svg svg, List<double[]> pixels, int style) {
    svg.add(
        "polyline",
        "points",
        Svg.points(pixels),
        "fill",
        "none",
        "stroke",
        COLOURS.get(style % COLOURS.size()),
        "stroke-width",
        2,
        "stroke-dasharray",
        DASHES.get(style % DASHES.size()));
  }
}
