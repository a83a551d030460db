package bracket.reports.figures;

import bracket.reports.typeset.Labels;
import bracket.reports.typeset.SubgroupRow;
import bracket.runtime.results.Finding;
import bracket.runtime.results.Result;
import bracket.runtime.results.Results;
import bracket.runtime.results.Subgroups;
import java.util.List;
import java.util.stream.Stream;

/** A bound in each of its subgroups, under the overall one and on the same axis. */
final class ForestPlot {
  private static final double LABEL = 290;

  /** The overall row and the gap under it. */
  private static final double OVERALL = 32;

  /** Rows shrink to fit this height, down to {@link #THINNEST}. */
  private static final double HEIGHT = 760;

  private static final double THINNEST = 2.5;

  /** The least distance between two labels. */
  private static final double LINE = 12;

  private ForestPlot() {}

  static List<Figure> of(Results run) {
    return run.results().stream()
        .filter(r -> r.finding() instanceof Finding.Bound && r.detail(Subgroups.class).isPresent())
        .filter(r -> results(r).stream().flatMapToDouble(BoundBars::ends).findAny().isPresent())
        .map(r -> draw(run, r))
        .toList();
  }

  private static List<Result> results(Result whole) {
    return SubgroupRow.withOverall(whole, Labels.NONE).stream().map(SubgroupRow::result).toList();
  }

  private static Figure draw(Results run, Result whole) {
    Labels labels = Labels.of(run);
    List<SubgroupRow> rows = SubgroupRow.of(whole, labels);
    String title = SubgroupRow.title(whole, labels);
    List<String> heading = Svg.wrapped(title, Svg.WIDTH);
    double top = 9 + Svg.LINE * heading.size();
    double height = Math.max(THINNEST, Math.min(BoundBars.ROW, HEIGHT / rows.size()));
    int every = (int) Math.ceil(LINE / height);
    double longest = rows.stream().mapToDouble(row -> Svg.width(row.label())).max().orElse(0);
    // Labels are set at 11 pixels, and widths are guessed for 13.
    double left = 24 + Math.max(48, Math.min(LABEL, longest) * 11 / 13);
    double bottom = top + OVERALL + height * rows.size() + 4;
    Svg svg = new Svg(Svg.WIDTH, bottom + 26);
    List<Result> results = results(whole);
    Axis axis = BoundBars.axis(run, results, left);
    svg.lines(0, 16, "start", heading, "font-weight", "600");
    String target = labels.title(whole.name());
    axis.drawBelow(svg, bottom, top, target.equals(whole.name()) ? "" : target);
    if (axis.holds(0)) {
      svg.dashed(axis.at(0), top, axis.at(0), bottom);
    }
    svg.text(left - 20, top + 18, "end", "overall", "font-weight", "600");
    BoundBars.draw(svg, axis, top + 14, BoundBars.ROW, whole);
    svg.line(0, top + OVERALL - 4, axis.end(), top + OVERALL - 4, Svg.INK, 1, 0.4);
    boolean shortened = false;
    for (int i = 0; i < rows.size(); i++) {
      double y = top + OVERALL + height * (i + 0.5);
      if (i % every == 0) {
        String label = Svg.fitted(rows.get(i).label(), LABEL);
        shortened |= !label.equals(rows.get(i).label());
        svg.text(left - 20, y + 4, "end", label, "font-size", "11");
      }
      BoundBars.draw(svg, axis, y, height, rows.get(i).result());
    }
    return svg.figure(
        SubgroupRow.id(whole),
        "Bounds on "
            + title
            + "."
            + (every == 1 ? "" : " One subgroup in " + every + " is labelled."),
        Stream.concat(
                BoundBars.legend(run, results),
                Stream.of(
                    results.stream().anyMatch(result -> result.interval().isPresent())
                        ? SubgroupRow.UNADJUSTED
                        : "",
                    every > 1 || shortened ? "The table has every label, in this order." : ""))
            .toArray(String[]::new));
  }
}
