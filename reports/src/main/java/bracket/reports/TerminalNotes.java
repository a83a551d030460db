package bracket.reports;

import bracket.runtime.results.Detail;
import bracket.runtime.results.Fits;
import bracket.runtime.results.Grids;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Registered;
import bracket.runtime.results.TighteningSummary;
import bracket.runtime.results.WeightingSummary;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** What the terminal says of a run's details, under its tables. */
final class TerminalNotes {

  private TerminalNotes() {}

  /** Most details are shown only in the report. */
  static List<String> of(Detail detail, RepeatedNotes repeats) {
    if (detail instanceof Fits fits) {
      return fits(fits);
    } else if (detail instanceof Grids grids) {
      return GridText.lines(grids, repeats);
    } else if (detail instanceof WeightingSummary summary) {
      return weighting(summary);
    } else if (detail instanceof TighteningSummary summary) {
      return BaselineWords.lines(summary);
    }
    return detail instanceof Registered registered ? registration(registered) : List.of();
  }

  private static List<String> fits(Fits fits) {
    List<String> lines = new ArrayList<>();
    byFit(fits).forEach((fit, scenarios) -> lines.add(scenarios + ": " + fit));
    return lines;
  }

  /** What there is to say of the scenarios' fit, each once, with the scenarios that it concerns. */
  private static Map<String, String> byFit(Fits fits) {
    Map<String, String> scenarios = new LinkedHashMap<>();
    for (Fits.Fit fit : fits.scenarios()) {
      if (fit.minimum() != null) {
        scenarios.merge(
            "the least relaxation of "
                + String.join(", ", fit.minimum().assumptions())
                + " that fits is "
                + Numbers.brief(fit.minimum().share())
                + ".",
            fit.name(),
            (a, b) -> a + ", " + b);
      }
      if (fit.refutation() != null) {
        scenarios.merge(fit.refutation().explanation(), fit.name(), (a, b) -> a + ", " + b);
      }
    }
    return scenarios;
  }

  private static List<String> weighting(WeightingSummary summary) {
    List<String> lines = new ArrayList<>();
    for (WeightingSummary.ScoreModel model : summary.models()) {
      lines.add(
          model.assumption()
              + ": "
              + model.score()
              + ", by "
              + summary.link()
              + ", "
              + runs(model.overlap())
              + ".");
    }
    for (WeightingSummary.Weights w : summary.weights()) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%s: effective size %,.0f of %,d units; the heaviest has %s of the weight.",
              w.mean(),
              w.effectiveSize(),
              w.units(),
              Numbers.percent(w.largestShare())));
    }
    if (summary.trim() > 0) {
      lines.add(
          "Trimming at "
              + Numbers.brief(summary.trim())
              + " leaves out "
              + summary.trimmed()
              + " units with an outcome.");
    }
    for (WeightingSummary.Calibrated c : summary.calibrations()) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%s by %s%s: entropy %s where %s, and %s where %s.",
              c.assumption(),
              c.by(),
              c.predictor() == null || c.by().equals("omitting(" + c.predictor() + ")")
                  ? ""
                  : ", which is " + c.predictor(),
              Numbers.show(c.entropy().get(0)),
              summary.arms().get(0),
              Numbers.show(c.entropy().get(1)),
              summary.arms().get(1)));
    }
    for (WeightingSummary.Subsampling s : summary.subsampling()) {
      lines.add(
          String.format(
              Locale.ROOT,
              "%,d subsamples of %,d %s: %,d failed, %,d had separation, %,d had collinear"
                  + " columns.",
              s.draws(),
              s.size(),
              s.drawn(),
              s.failed(),
              s.separated(),
              s.collinear()));
    }
    return lines;
  }

  /** The range of a score in each group. */
  static String runs(List<WeightingSummary.Overlap> groups) {
    return groups.stream()
        .map(
            o ->
                "from "
                    + Numbers.show(o.smallest())
                    + " to "
                    + Numbers.show(o.largest())
                    + " where "
                    + o.group())
        .collect(Collectors.joining(", and ", "runs ", ""));
  }

  private static List<String> registration(Registered registered) {
    List<String> lines = new ArrayList<>();
    lines.add(
        "The plan "
            + (registered.matches() ? "is as registered" : "deviates from its registration")
            + (registered.version() == 1 ? "." : " in version " + registered.version() + "."));
    registered
        .amendments()
        .forEach(a -> lines.add("Amendment in version " + a.version() + ": " + a.reason()));
    registered.changes().forEach(change -> lines.add(change.words()));
    registered
        .omitted()
        .forEach(
            o -> lines.add("Registered but left out: the " + o.kind() + " '" + o.name() + "'."));
    return lines;
  }
}
