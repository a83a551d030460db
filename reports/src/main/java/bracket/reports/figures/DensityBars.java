package bracket.reports.figures;

import bracket.runtime.results.PartialDensities;
import bracket.runtime.results.Results;
import java.util.List;
import java.util.stream.DoubleStream;

/** Partial densities as paired bars, a panel for each mediator level, with violations marked. */
final class DensityBars {
  private static final double WIDTH = Svg.WIDTH;
  private static final double PANEL = 170;
  private static final int LABELLED = 6;

  private DensityBars() {}

  static List<Figure> of(Results run) {
    return run.details().stream()
        .filter(PartialDensities.class::isInstance)
        .map(detail -> draw((PartialDensities) detail))
        .toList();
  }

  private static Figure draw(PartialDensities densities) {
    List<PartialDensities.Panel> panels = densities.panels();
    Svg svg = new Svg(WIDTH, 26 + PANEL * Math.ceil(panels.size() / 2.0));
    for (int arm = 0; arm < 2; arm++) {
      svg.rectangle(66 + 200.0 * arm, 4, 12, 12, arm == 0 ? Svg.ORANGE : Svg.BLUE, 1)
          .text(84 + 200.0 * arm, 15, "start", Svg.fitted(densities.arms().get(arm), 175));
    }
    double tallest =
        panels.stream()
            .flatMap(panel -> panel.bars().stream())
            .mapToDouble(bars -> Math.max(bars.first(), bars.second()))
            .max()
            .orElse(1);
    for (int i = 0; i < panels.size(); i++) {
      int row = i / 2;
      panel(svg, panels.get(i), densities.outcome(), i % 2 * WIDTH / 2, 26 + PANEL * row, tallest);
    }
    boolean violated =
        panels.stream()
            .flatMap(panel -> panel.bars().stream())
            .anyMatch(PartialDensities.Bars::violation);
    return svg.figure(
        "densities",
        "The probability of each value of "
            + densities.outcome()
            + " jointly with each level shown, by arm. "
            + (violated
                ? "A triangle marks a pair that could not arise, in the scenario "
                    + densities.scenario()
                    + ", if the arm acted on the outcome only through those levels. This describes"
                    + " the sample, and is not a test."
                : "In the scenario "
                    + densities.scenario()
                    + ", no panel by itself contradicts the arm acting on the outcome only through"
                    + " those levels."));
  }

  private static void panel(
      Svg svg, PartialDensities.Panel panel, String outcome, double x, double y, double tallest) {
    double left = x + (x == 0 ? 66 : 56);
    double right = left + WIDTH / 2 - 62;
    double bottom = y + PANEL - 44;
    Axis axis =
        Axis.covering(
            DoubleStream.of(0, Math.min(Math.max(1, tallest), tallest * 1.1)), bottom, y + 30);
    axis.drawLeft(svg, left, right, x == 0 ? "probability" : "");
    svg.text(
        (left + right) / 2,
        y + 16,
        "middle",
        Svg.fitted(panel.level(), right - left),
        "font-weight",
        "600");
    int count = panel.bars().size();
    boolean numbered =
        panel.bars().stream()
            .anyMatch(bars -> Svg.width(bars.outcome()) * Math.min(count, LABELLED) > right - left);
    double slot = (right - left) / count;
    for (int i = 0; i < count; i++) {
      PartialDensities.Bars bars = panel.bars().get(i);
      double middle = left + slot * (i + 0.5);
      svg.rectangle(
          middle - slot * 0.35,
          axis.at(bars.first()),
          slot * 0.35,
          bottom - axis.at(bars.first()),
          Svg.ORANGE,
          1);
      svg.rectangle(
          middle,
          axis.at(bars.second()),
          slot * 0.35,
          bottom - axis.at(bars.second()),
          Svg.BLUE,
          1);
      if (i % (1 + (count - 1) / LABELLED) == 0) {
        svg.text(middle, bottom + 15, "middle", numbered ? String.valueOf(i + 1) : bars.outcome());
      }
      if (bars.violation()) {
        double tip = axis.at(Math.max(bars.first(), bars.second())) - 3;
        svg.add(
            "polygon",
            "class",
            "violation",
            "points",
            Svg.points(
                List.of(
                    new double[] {middle, tip},
                    new double[] {middle - 6, tip - 10},
                    new double[] {middle + 6, tip - 10})),
            "fill",
            Svg.RED);
      }
    }
    svg.line(left, bottom, right, bottom, Svg.INK, 1, 0.8)
        .text(
            (left + right) / 2,
            bottom + 32,
            "middle",
            Svg.fitted(outcome, numbered ? 90 : 170) + (numbered ? ", low to high" : ""));
  }
}
