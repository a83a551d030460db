package bracket.reports.figures;

import bracket.reports.typeset.Labels;
import bracket.runtime.results.Detail;
import bracket.runtime.results.Results;
import bracket.runtime.results.TighteningSummary;
import bracket.runtime.results.WeightingSummary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** The figures of propensity scores and their weights. */
final class WeightingFigures {
  private static final double LEFT = 72;
  private static final double RIGHT = Svg.WIDTH - 20;
  private static final List<String> COLOURS = List.of(Svg.ORANGE, Svg.RED, Svg.BLUE, Svg.GREEN);

  private static final List<String> DASHES = List.of("none", "8 3", "2 2", "8 3 2 3");

  private WeightingFigures() {}

  static List<Figure> of(Results run) {
    List<Figure> figures = new ArrayList<>();
    for (Detail detail : run.details()) {
      if (detail instanceof WeightingSummary summary) {
        for (int i = 0; i < summary.models().size(); i++) {
          WeightingSummary.ScoreModel model = summary.models().get(i);
          figures.add(
              overlap(
                  "overlap-" + (i + 1),
                  "Overlap under " + model.assumption(),
                  model.score(),
                  model.overlap(),
                  Labels.of(run)));
        }
        if (!summary.weights().isEmpty()) {
          figures.add(concentration(summary.weights()));
        }
      } else if (detail instanceof TighteningSummary summary
          && summary.propensity() != null
          && summary.propensity().overlap().size() == 2) {
        figures.add(
            overlap(
                "overlap",
                "Overlap",
                summary.propensity().score(),
                summary.propensity().overlap(),
                Labels.of(run)));
      }
    }
    return figures;
  }

  /** Two histograms of a score, back to back. */
  private static Figure overlap(
      String id, String title, String score, List<WeightingSummary.Overlap> groups, Labels labels) {
    double middle = 62;
    double reach = 54;
    Svg svg = new Svg(Svg.WIDTH, middle + reach + 52);
    Axis x = Axis.covering(DoubleStream.of(0, 1), LEFT, RIGHT);
    x.drawBelow(svg, middle + reach + 6, middle - reach, score);
    double tallest =
        groups.stream().flatMap(o -> o.histogram().stream()).mapToDouble(s -> s).max().orElse(1);
    for (int g = 0; g < groups.size(); g++) {
      WeightingSummary.Overlap group = groups.get(g);
      boolean above = g == groups.size() - 1;
      double across = (RIGHT - LEFT) / group.histogram().size();
      for (int bin = 0; bin < group.histogram().size(); bin++) {
        // A bin with few units must still show: those are the ones with extreme weights.
        double height = Math.max(1.5, reach * group.histogram().get(bin) / tallest);
        if (group.histogram().get(bin) > 0) {
          svg.rectangle(
              LEFT + bin * across + 0.5,
              above ? middle - height : middle,
              across - 1,
              height,
              above ? Svg.BLUE : Svg.ORANGE,
              0.85);
        }
      }
      String whole = labels.cell(group.group());
      List<String> name =
          Svg.wrapped(Svg.fitted(whole, 250), Math.max(LEFT - 8, Math.min(140, Svg.width(whole))));
      svg.lines(LEFT - 6, middle + (above ? 3 - Svg.LINE * name.size() : 22), "end", name);
      svg.reach(LEFT - 6 - name.stream().mapToDouble(Svg::width).max().orElse(0), 0);
    }
    svg.line(LEFT, middle, RIGHT, middle, Svg.INK, 1, 0.5);
    return svg.figure(
        id,
        title + ", in the score " + score + ".",
        "The bars give the share of each group at each value of the score.");
  }

  private static Figure concentration(List<WeightingSummary.Weights> means) {
    double top = 16;
    double bottom = 226;
    Svg svg = new Svg(Svg.WIDTH, bottom + 46);
    Axis x = Axis.covering(DoubleStream.of(0, 100), LEFT, RIGHT);
    Axis y = Axis.covering(DoubleStream.of(0, 100), bottom, top);
    x.drawBelow(svg, bottom, top, "heaviest units, %");
    y.drawLeft(svg, LEFT, RIGHT, "their share of the weight, %");
    svg.dashed(LEFT, bottom, RIGHT, top);
    for (int m = 0; m < means.size(); m++) {
      WeightingSummary.Weights weights = means.get(m);
      List<Double> curve = weights.concentration();
      List<double[]> points = new ArrayList<>(List.of(new double[] {LEFT, bottom}));
      for (int k = 0; k < curve.size(); k++) {
        points.add(new double[] {x.at(100.0 * (k + 1) / curve.size()), y.at(100 * curve.get(k))});
      }
      double row = bottom - 18 * (means.size() - m) + 4;
      svg.curve(points, COLOURS.get(m), 2, DASHES.get(m))
          .curve(
              List.of(new double[] {280, row - 4}, new double[] {308, row - 4}),
              COLOURS.get(m),
              2,
              DASHES.get(m))
          .text(314, row, "start", Svg.fitted(weights.mean(), Svg.WIDTH - 316));
    }
    return svg.figure(
        "weights",
        "How much of each mean's weight its heaviest units carry. Equal weights would follow the"
            + " diagonal.");
  }
}
