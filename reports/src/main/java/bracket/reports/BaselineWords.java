package bracket.reports;

import bracket.grammar.source.Suggestions;
import bracket.reports.typeset.Cells;
import bracket.runtime.results.Result;
import bracket.runtime.results.Tightened;
import bracket.runtime.results.TighteningSummary;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What baseline columns did, in words. */
final class BaselineWords {
  private BaselineWords() {}

  /**
   * A sentence to follow a bound's own; empty unless the columns were used and there is something
   * to compare.
   */
  static String comparison(Result result) {
    return result
        .detail(Tightened.class)
        .filter(Tightened::used)
        .map(Tightened::without)
        .map(
            without ->
                " Without the baseline columns the "
                    + (without.lower() == without.upper() ? "estimate is " : "bounds are ")
                    + (without.lower() == without.upper()
                        ? Cells.number(without.lower())
                        : Cells.range(without.lower(), without.upper()))
                    + Optional.ofNullable(without.interval())
                        .filter(own -> !own.empty())
                        .map(own -> ", with the interval " + Cells.range(own.lower(), own.upper()))
                        .orElse("")
                    + ".")
        .orElse("");
  }

  /** For the terminal. */
  static List<String> lines(TighteningSummary summary) {
    List<String> lines = new ArrayList<>();
    Map<String, List<Double>> explained = new LinkedHashMap<>();
    summary
        .predicted()
        .forEach(
            own ->
                explained
                    .computeIfAbsent(own.variable(), first -> new ArrayList<>())
                    .add(own.explained()));
    if (!explained.isEmpty()) {
      List<String> parts = new ArrayList<>();
      explained.forEach(
          (variable, shares) -> {
            String least = percent(Collections.min(shares));
            String most = percent(Collections.max(shares));
            parts.add((least.equals(most) ? least : least + " to " + most) + " of " + variable);
          });
      lines.add("Out of fold, the baseline columns explain " + Narrative.listed(parts) + ".");
    }
    if (!summary.imputed().isEmpty()) {
      lines.add(
          "Missing values were filled in, and marked by an indicator, in "
              + Suggestions.list(
                  summary.imputed().stream()
                      .map(own -> own.column() + " (" + own.units() + ")")
                      .toList())
              + ".");
    }
    TighteningSummary.Propensity propensity = summary.propensity();
    if (propensity != null) {
      lines.add(
          propensity.score()
              + (propensity.estimated() ? ", as estimated, " : ", as given, ")
              + TerminalNotes.runs(propensity.overlap())
              + ".");
    }
    return lines;
  }

  private static String percent(double share) {
    return Math.max(0, Math.round(100 * share)) + "%";
  }
}
