package bracket.reports.figures;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws the area between a lower and an upper curve. */
final class Band {
  /** For the caption of a figure in which an end is infinite. */
  static final String INFINITE = "A band that meets the frame without a line is infinite there.";

  /** The vertical range at one point; either end is null where there is none. */
  record Reach(double at, @Nullable Double low, @Nullable Double high) {
    DoubleStream values() {
      return low == null || high == null ? DoubleStream.empty() : DoubleStream.of(low, high);
    }
  }

  private Band() {}

  /** Between a finite end and an infinite one, a slope would show limits that nobody computed. */
  private static Stream<double[]> stepped(List<double[]> side) {
    List<double[]> corners = new ArrayList<>();
    for (int i = 0; i < side.size(); i++) {
      double[] here = side.get(i);
      double[] before = side.get(Math.max(0, i - 1));
      if (Double.isFinite(before[2]) != Double.isFinite(here[2])) {
        corners.add(
            Double.isFinite(here[2])
                ? new double[] {here[0], before[1]}
                : new double[] {before[0], here[1]});
      }
      corners.add(here);
    }
    return corners.stream();
  }

  /** Draws each unbroken run of points; an infinite end reaches the frame, and has no line. */
  static void draw(Svg svg, Axis x, Axis y, List<Reach> reaches, String colour, boolean outlined) {
    List<double[]> lows = new ArrayList<>();
    List<double[]> highs = new ArrayList<>();
    for (Reach reach :
        Stream.concat(reaches.stream(), Stream.of(new Reach(0, null, null))).toList()) {
      if (reach.low() != null && reach.high() != null) {
        lows.add(new double[] {x.at(reach.at()), y.at(reach.low()), reach.low()});
        highs.add(0, new double[] {x.at(reach.at()), y.at(reach.high()), reach.high()});
        continue;
      }
      if (lows.size() == 1) {
        // A point between gaps has no area to fill.
        svg.line(lows.get(0)[0], lows.get(0)[1], highs.get(0)[0], highs.get(0)[1], colour, 3, 0.6);
      } else if (!lows.isEmpty()) {
        svg.add(
            "polygon",
            "points",
            Svg.points(Stream.concat(stepped(lows), stepped(highs)).toList()),
            "fill",
            colour,
            "fill-opacity",
            outlined ? 0.35 : 0.25);
      }
      for (List<double[]> side :
          outlined && !lows.isEmpty() ? List.of(lows, highs) : List.<List<double[]>>of()) {
        List<double[]> finite = side.stream().filter(point -> Double.isFinite(point[2])).toList();
        svg.curve(finite, colour, 2, "none");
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
