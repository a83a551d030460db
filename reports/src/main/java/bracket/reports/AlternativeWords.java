package bracket.reports;

import bracket.reports.typeset.Labels;
import bracket.runtime.results.Alternatives;
import bracket.runtime.results.Alternatives.Alternative;
import bracket.runtime.results.Result;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Says which of the alternatives that {@code or} joins fit the data. */
public final class AlternativeWords {
  private static final int PLACES_NAMED = 4;
  private static final int PATTERNS_NAMED = 6;

  private AlternativeWords() {}

  /** A sentence for each assumption that has alternatives. */
  public static List<String> of(Result result, Labels labels) {
    List<Alternative> all =
        result.detail(Alternatives.class).map(Alternatives::value).orElse(List.of());
    return grouped(all, Alternative::assumption).entrySet().stream()
        .map(
            e ->
                "Of the alternatives in '"
                    + e.getKey()
                    + "', "
                    + fitting(e.getValue(), labels)
                    + ".")
        .toList();
  }

  /** Places where the same alternatives fit are named together. */
  private static String fitting(List<Alternative> alternatives, Labels labels) {
    Map<String, List<Alternative>> choices =
        grouped(alternatives, one -> Objects.requireNonNullElse(one.where(), ""));
    Map<String, List<String>> places = new LinkedHashMap<>();
    choices.forEach(
        (where, sides) ->
            places.computeIfAbsent(verdict(sides), key -> new ArrayList<>()).add(where));
    if (places.size() > PATTERNS_NAMED) {
      return alternatives.stream().filter(Alternative::fits).count()
          + " of "
          + alternatives.size()
          + " fit the data as observed; the report lists them";
    }
    return "in the data as observed, "
        + places.entrySet().stream()
            .map(e -> e.getKey() + where(e.getValue(), choices.size(), labels))
            .collect(Collectors.joining("; "));
  }

  private static String verdict(List<Alternative> sides) {
    List<String> fit = sides.stream().filter(Alternative::fits).map(Alternative::claim).toList();
    if (fit.isEmpty()) {
      return sides.size() == 2 ? "neither fits" : "none fits";
    } else if (fit.size() == sides.size()) {
      return sides.size() == 2 ? "both fit" : "all fit";
    }
    return "only '" + String.join("' and '", fit) + (fit.size() == 1 ? "' fits" : "' fit");
  }

  private static String where(List<String> places, int all, Labels labels) {
    if (places.equals(List.of(""))) {
      return all == 1 ? "" : " overall";
    }
    if (places.size() > PLACES_NAMED || places.contains("") || (all > 1 && places.size() == all)) {
      return " in " + (places.size() == all ? "all " : places.size() + " of the ") + all + " cases";
    }
    List<String> cells = places.stream().map(labels::cell).toList();
    return cells.equals(places)
        ? " where " + String.join(" or ", places)
        : (cells.size() == 1 ? " in the cell (" : " in the cells (")
            + String.join("), (", cells)
            + ")";
  }

  private static Map<String, List<Alternative>> grouped(
      List<Alternative> alternatives, Function<Alternative, String> key) {
    return alternatives.stream()
        .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()));
  }
}
