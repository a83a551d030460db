package bracket.reports.figures;

import bracket.reports.typeset.Labels;
import bracket.runtime.estimates.SignRegions;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.SignComparison;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.DoubleStream;

/** For each sign test, the null and the rejection region, with the estimates among them. */
final class SignFigures {
  private static final double LEFT = 72;
  private static final double TOP = 14;
  private static final double SIDE = 270;

  /** An axis reaches at least this many standard errors, so that the region's corners show. */
  private static final double LEAST_REACH = 4;

  private SignFigures() {}

  /** A scenario that leaves a test as it was gets no second figure. */
  static List<Figure> of(Results run) {
    Set<List<Object>> drawn = new HashSet<>();
    List<Figure> figures = new ArrayList<>();
    for (Result result : run.results()) {
      result
          .detail(SignComparison.class)
          .filter(signs -> drawn.add(List.of(result.name(), signs)))
          .ifPresent(signs -> figures.add(figure(result, signs, Labels.of(run))));
    }
    return figures;
  }

  private static Figure figure(Result result, SignComparison signs, Labels labels) {
    Finding.Test test = (Finding.Test) result.finding();
    Axis x = axis(signs.first(), LEFT, LEFT + SIDE);
    Axis y = axis(signs.second(), TOP + SIDE, TOP);
    Svg svg = new Svg(Svg.WIDTH, TOP + SIDE + 48);
    shade(svg, x, y, new SignRegions(signs).nullRegion(x.high(), y.high()), Svg.SKY);
    shade(
        svg,
        x,
        y,
        new SignRegions(signs).rejectionRegion(test.method(), x.high(), y.high()),
        Svg.RED);
    x.drawBelow(svg, TOP + SIDE, TOP, labels.title(signs.first().name()));
    y.drawLeft(svg, LEFT, LEFT + SIDE, labels.title(signs.second().name()));
    point(svg, x.at(signs.first().value()), y.at(signs.second().value()));

    double key = LEFT + SIDE + 14;
    svg.rectangle(key, TOP + 4, 14, 14, Svg.SKY, 0.35)
        .text(key + 20, TOP + 16, "start", "the null")
        .rectangle(key, TOP + 28, 14, 14, Svg.RED, 0.35)
        .text(key + 20, TOP + 40, "start", "rejection region")
        .text(key + 20, TOP + 64, "start", "the estimates");
    point(svg, key + 7, TOP + 59);
    return svg.figure(
        "signs-" + result.scenario() + "-" + result.name(),
        "Where the test '"
            + result.name()
            + "' rejects at "
            + Numbers.percent(signs.alpha())
            + ". The estimates lie "
            + (Boolean.TRUE.equals(test.reject()) ? "inside" : "outside")
            + " that region.",
        "The region depends on the standard errors and the correlation.");
  }

  private static Axis axis(SignComparison.Term term, double start, double end) {
    double reach = Math.max(LEAST_REACH * term.se(), 1.15 * Math.abs(term.value()));
    return Axis.covering(DoubleStream.of(-reach, reach), start, end);
  }

  private static void point(Svg svg, double x, double y) {
    svg.add("circle", "cx", x, "cy", y, "r", 4.5, "fill", Svg.INK);
  }

  private static void shade(Svg svg, Axis x, Axis y, List<List<double[]>> polygons, String colour) {
    for (List<double[]> polygon : polygons) {
      List<double[]> shown = within(within(polygon, 0, x.high()), 1, y.high());
      if (!shown.isEmpty()) {
        String points =
            Svg.points(shown.stream().map(p -> new double[] {x.at(p[0]), y.at(p[1])}).toList());
        svg.add("polygon", "points", points, "fill", colour, "fill-opacity", 0.35);
      }
    }
  }

  /** The part of a polygon where one coordinate is within a limit of zero (Sutherland-Hodgman). */
  private static List<double[]> within(List<double[]> polygon, int coordinate, double limit) {
    List<double[]> kept = polygon;
    for (int side : new int[] {1, -1}) {
      List<double[]> whole = kept;
      kept = new ArrayList<>();
      for (int i = 0; i < whole.size(); i++) {
        double[] from = whole.get(i);
        double[] to = whole.get((i + 1) % whole.size());
        double before = limit - side * from[coordinate];
        double after = limit - side * to[coordinate];
        if (before >= 0) {
          kept.add(from);
        }
        if ((before >= 0) != (after >= 0)) {
          double share = before / (before - after);
          kept.add(
              new double[] {
                from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])
              });
        }
      }
    }
    return kept;
  }
}
