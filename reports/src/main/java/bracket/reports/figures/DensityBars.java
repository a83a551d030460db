package bracket.reports.figures;

import bracket.reports.typeset.Labels;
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
        .map(detail -> draw((PartialDensities) detail, Labels.of(run)))
        .toList();
  }

  private static Figure draw(PartialDensities densities, Labels labels) {
    List<PartialDensities.Panel> panels = densities.panels();
    Svg svg = new Svg(WIDTH, 0);
    double top = 0;
    for (int arm = 0; arm < 2; arm++) {
      List<String> name = Svg.wrapped(labels.cell(densities.arms().get(arm)), 190);
      svg.rectangle(50 + 215.0 * arm, 4, 12, 12, arm == 0 ? Svg.ORANGE : Svg.BLUE, 1)
          .lines(68 + 215.0 * arm, 15, "start", name);
      top = Math.max(top, 11 + Svg.LINE * name.size());
    }
    // Every panel leaves room for the longest heading, so that their axes are level.
    double heading =
        Svg.LINE
            * panels.stream().mapToInt(panel -> heading(panel, labels).size() - 1).max().orElse(0);
    double tallest =
        panels.stream()
            .flatMap(panel -> panel.bars().stream())
            .mapToDouble(bars -> Math.max(bars.first(), bars.second()))
            .max()
            .orElse(1);
    double end = top;
    for (int i = 0; i < panels.size(); i++) {
      top = i % 2 == 0 ? end : top;
      double x = i % 2 * WIDTH / 2;
      svg.lines(x + 150, top + 16, "middle", heading(panels.get(i), labels), "font-weight", "600");
      end =
          Math.max(
              end,
              panel(svg, panels.get(i), densities.outcome(), labels, x, top + heading, tallest));
    }
    svg.reach(0, end);
    boolean violated =
        panels.stream()
            .flatMap(panel -> panel.bars().stream())
            .anyMatch(PartialDensities.Bars::violation);
    return svg.figure(
        "densities",
        "The probability of each value of "
            + labels.variable(densities.outcome())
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

  private static List<String> heading(PartialDensities.Panel panel, Labels labels) {
    return Svg.wrapped(labels.cell(panel.level()), 180);
  }

  /** Returns the pixel at which it ends. */
  private static double panel(
      Svg svg,
      PartialDensities.Panel panel,
      String outcome,
      Labels labels,
      double x,
      double y,
      double tallest) {
    double left = x + (x == 0 ? 66 : 56);
    double right = left + WIDTH / 2 - 62;
    double bottom = y + PANEL - 44;
    Axis axis =
        Axis.covering(
            DoubleStream.of(0, Math.min(Math.max(1, tallest), tallest * 1.1)), bottom, y + 30);
    axis.drawLeft(svg, left, right, x == 0 ? "probability" : "");
    int count = panel.bars().size();
    boolean numbered =
        panel.bars().stream()
            .map(bars -> labels.value(outcome, bars.outcome()))
            .anyMatch(value -> Svg.width(value) * Math.min(count, LABELLED) > right - left);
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
        svg.text(
            middle,
            bottom + 15,
            "middle",
            numbered ? String.valueOf(i + 1) : labels.value(outcome, bars.outcome()));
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
    List<String> title =
        Svg.wrapped(labels.variable(outcome) + (numbered ? ", low to high" : ""), right - left);
    svg.line(left, bottom, right, bottom, Svg.INK, 1, 0.8)
        .lines((left + right) / 2, bottom + 32, "middle", title);
    return bottom + 29 + Svg.LINE * title.size();
  }
}
