package bracket.reports.figures;

import bracket.compiler.model.Scenario;
import bracket.grammar.tree.Words;
import bracket.reports.figures.Band.Reach;
import bracket.reports.typeset.Labels;
import bracket.reports.typeset.TargetScale;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Interval;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.QuantileLevels;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * A quantile's bounds as a band across levels, with the level that the plan asks for marked. Each
 * scenario has a figure, and those of one target share their axes.
 */
final class QuantileCurve {
  private static final double LEFT = 72;
  private static final double RIGHT = Svg.WIDTH - 20;
  private static final double TOP = 38;
  private static final double BOTTOM = TOP + 210;

  private final Results run;
  private final boolean sampled;
  private final double asked;
  private final boolean isPair;
  private final Axis x = Axis.covering(DoubleStream.of(0, 1), LEFT, RIGHT);
  private final Axis y;

  private final String axisTitle;

  private QuantileCurve(Results run, List<Result> scenarios) {
    this.run = run;
    sampled = run.data() == null || run.data().units() != null;
    // The words name the level that was asked for, and this axis spans them all.
    axisTitle =
        Labels.of(run)
            .title(scenarios.get(0).name())
            .replaceAll("(median|[\\d.]+ quantile) of ", "quantile of ");
    String formula = run.plan().find("bound", scenarios.get(0).name()).orElseThrow().formula();
    List<Double> levels = TargetScale.quantileLevels(formula);
    asked = levels.get(0);
    isPair = levels.size() > 1;
    y =
        Axis.covering(
            DoubleStream.concat(
                scenarios.stream().flatMapToDouble(QuantileCurve::ends),
                TargetScale.isContrast(formula) ? DoubleStream.of(0) : DoubleStream.empty()),
            BOTTOM,
            TOP);
  }

  static List<Figure> of(Results run) {
    List<Result> drawn =
        run.results().stream()
            .filter(result -> result.detail(QuantileLevels.class).isPresent())
            .filter(result -> ends(result).anyMatch(Double::isFinite))
            .toList();
    List<Figure> figures = new ArrayList<>();
    for (String name : drawn.stream().map(Result::name).distinct().toList()) {
      List<Result> scenarios = drawn.stream().filter(r -> r.name().equals(name)).toList();
      QuantileCurve curve = new QuantileCurve(run, scenarios);
      scenarios.forEach(result -> figures.add(curve.draw(result)));
    }
    return figures;
  }

  private static Stream<Reach> levels(Result result) {
    return result.detail(QuantileLevels.class).orElseThrow().value().stream()
        .map(level -> new Reach(level.level(), level.lower(), level.upper()));
  }

  private static DoubleStream ends(Result result) {
    return DoubleStream.concat(
        levels(result).flatMapToDouble(Reach::values), BoundBars.allEnds(result));
  }

  private Figure draw(Result result) {
    Finding.Bound bound = (Finding.Bound) result.finding();
    Reach own = new Reach(asked, bound.lower(), bound.upper());
    Svg svg = new Svg(Svg.WIDTH, BOTTOM + 46);
    svg.text(0, 16, "start", Svg.fitted(title(result), Svg.WIDTH), "font-weight", "600");
    x.drawBelow(svg, BOTTOM, TOP, isPair ? "level of both quantiles" : "level of the quantile");
    y.drawLeft(svg, LEFT, RIGHT, axisTitle);
    // The level asked for need not be one of the others.
    Band.draw(
        svg,
        x,
        y,
        Stream.concat(levels(result).filter(reach -> reach.at() != asked), Stream.of(own))
            .sorted(Comparator.comparingDouble(Reach::at))
            .toList(),
        Svg.BLUE,
        true);
    if (y.holds(0)) {
      svg.dashed(LEFT, y.at(0), RIGHT, y.at(0));
    }
    Interval interval = result.interval().filter(found -> !found.empty()).orElse(null);
    if (interval != null) {
      whiskers(svg, new Reach(asked, interval.lower(), interval.upper()).values().toArray());
    }
    bar(svg, own.values().toArray());
    return svg.figure(
        "levels-" + result.scenario() + "-" + result.name(),
        (sampled ? "Estimated bounds on " : "Bounds on ") + title(result) + ".",
        key(result, interval != null));
  }

  private void whiskers(Svg svg, double[] ends) {
    double at = x.at(asked);
    svg.line(at, y.at(ends[0]), at, y.at(ends[1]), Svg.INK, 1.2, 1);
    for (double end : ends) {
      if (Double.isFinite(end)) {
        svg.line(at - 6, y.at(end), at + 6, y.at(end), Svg.INK, 1.2, 1);
      } else {
        svg.arrowhead(at, y.at(end), end > 0 ? -Math.PI / 2 : Math.PI / 2, 9, Svg.INK);
      }
    }
  }

  private void bar(Svg svg, double[] ends) {
    if (ends[0] == ends[1]) {
      svg.add("circle", "cx", x.at(asked), "cy", y.at(ends[0]), "r", 4.5, "fill", Svg.ORANGE);
    } else {
      double down = Math.max(2, y.at(ends[0]) - y.at(ends[1]));
      svg.rectangle(x.at(asked) - 3.5, y.at(ends[1]), 7, down, Svg.ORANGE, 1);
    }
  }

  private static String title(Result result) {
    return result.name()
        + " across levels"
        + (result.scenario().equals(Scenario.BASELINE)
            ? ""
            : ", in the scenario " + result.scenario());
  }

  private String[] key(Result result, boolean hasInterval) {
    return new String[] {
      "The orange mark is the plan's level, "
          + Words.number(asked)
          + (hasInterval
              ? ", with its "
                  + Numbers.percent(run.plan().level())
                  + " confidence interval (whiskers)."
              : "."),
      "Each other level is bounded by itself, and may be wider than the assumptions imply"
          + (sampled ? "; the band makes no allowance for sampling error." : "."),
      isPair ? "The two quantiles need not belong to the same units." : "",
      levels(result).flatMapToDouble(Reach::values).anyMatch(Double::isInfinite)
          ? Band.INFINITE
          : "",
      hasInterval && BoundBars.allEnds(result).anyMatch(Double::isInfinite)
          ? "An arrow marks an infinite end of the interval."
          : ""
    };
  }
}
