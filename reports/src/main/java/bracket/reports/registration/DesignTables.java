package bracket.reports.registration;

import bracket.compiler.model.Scenario;
import bracket.grammar.tree.Words;
import bracket.reports.typeset.Cells;
import bracket.runtime.results.DataSummary;
import bracket.runtime.results.DesignAnalysis;
import bracket.runtime.results.DesignAnalysis.Average;
import bracket.runtime.results.DesignAnalysis.Curve;
import bracket.runtime.results.DesignAnalysis.Point;
import bracket.runtime.results.Numbers;
import bracket.runtime.results.Status;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A design analysis in words and tables, for the terminal and for documents alike. */
record DesignTables(DesignAnalysis design) {
  String introduction(boolean isBlocked) {
    DataSummary pilot = design.pilot();
    return String.format(
        Locale.ROOT,
        "All of this is simulated: %,d studies of each size, drawn from %s with the seed %d, at the"
            + " level %s. %sSimulation errors are in brackets.%s",
        design.replications(),
        pilot == null
            ? "the plan's made-up population"
            : String.format(Locale.ROOT, "a pilot of %,d rows", pilot.rowsUsed()),
        design.seed(),
        Words.number(design.level()),
        isBlocked
            ? "Assignment is blocked: the arms' proportions are fixed within each covariate cell. "
            : "",
        design.curves().stream().anyMatch(DesignTables::coversEnds)
            ? " Where no true value is given, coverage is that of the worse covered end of the"
                + " population's bounds."
            : "");
  }

  private static boolean coversEnds(Curve curve) {
    return curve.truth().value() == null
        && curve.points().stream().anyMatch(p -> p.endCoverage() != null);
  }

  static String title(Curve curve) {
    return curve.kind() + " " + curve.name() + variant(curve, ", ");
  }

  /** What tells a curve from the others of its analysis. */
  static String variant(Curve curve, String lead) {
    return (curve.scenario().equals(Scenario.BASELINE) ? "" : lead + curve.scenario())
        + (curve.mixing() == null ? "" : lead + "mixing " + Words.number(curve.mixing()));
  }

  static String truth(Curve curve) {
    DesignAnalysis.Truth truth = curve.truth();
    List<String> parts = new ArrayList<>();
    if (truth.value() != null) {
      parts.add("The true value is " + Numbers.show(truth.value()) + ".");
    }
    if (truth.status() != Status.OK) {
      parts.add("With unlimited data the status would be '" + Cells.status(truth.status()) + "'.");
    } else if (truth.lower() != null) {
      parts.add(
          "Unlimited data would give "
              + (truth.lower().equals(truth.upper()) ? "" : "the bounds ")
              + Cells.bounds(truth.lower(), truth.upper())
              + ".");
    }
    if (truth.nullFits() != null) {
      parts.add(
          truth.nullFits()
              ? "The population fits the null, so a rejection is an error."
              : "The population does not fit the null.");
    }
    return String.join(" ", parts);
  }

  /** With a header. A column that is empty throughout is left out. */
  List<List<String>> table(Curve curve) {
    Map<String, Function<Point, String>> columns = new LinkedHashMap<>();
    columns.put(design.unit(), p -> Integer.toString(p.size()));
    if (curve.points().stream().allMatch(p -> Objects.equals(p.lower(), p.upper()))) {
      columns.put(
          "mean estimate", p -> cell(p.value() == null ? p.lower() : p.value(), Numbers::show));
    } else {
      columns.put("mean lower", p -> cell(p.lower(), Numbers::show));
      columns.put("mean upper", p -> cell(p.upper(), Numbers::show));
    }
    columns.put("interval width", p -> cell(p.intervalWidth(), Numbers::show));
    columns.put(
        "coverage",
        p -> cell(p.coverage() == null ? p.endCoverage() : p.coverage(), DesignTables::share));
    columns.put(
        curve.kind().equals("test") ? "rejects" : "excludes 0",
        p -> cell(p.power(), DesignTables::share));
    columns.values().removeIf(cell -> curve.points().stream().map(cell).allMatch(String::isEmpty));
    return Stream.concat(
            Stream.of(List.copyOf(columns.keySet())),
            curve.points().stream()
                .map(p -> columns.values().stream().map(c -> c.apply(p)).toList()))
        .toList();
  }

  private static String share(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  private static String cell(@Nullable Average average, DoubleFunction<String> format) {
    if (average == null) {
      return "";
    }
    Double se = average.se();
    return format.apply(average.mean()) + (se == null ? "" : " (" + format.apply(se) + ")");
  }

  /** What a reader must know beside a table, and the size that it recommends. */
  List<String> remarks(Curve curve) {
    List<String> remarks = new ArrayList<>();
    lost(curve, "The sample refuted the assumptions", Point::refuted).ifPresent(remarks::add);
    lost(curve, "The stratum was empty", Point::undefined).ifPresent(remarks::add);
    lost(curve, "The analysis failed", Point::failed).ifPresent(remarks::add);
    String wanted = "a power of " + Words.number(design.power());
    if (curve.smallestSize() != null) {
      remarks.add(
          "The smallest of these sizes with "
              + wanted
              + " is "
              + curve.smallestSize()
              + " "
              + design.unit()
              + (curve.interpolatedSize() == null
                  ? "."
                  : "; interpolation gives about " + curve.interpolatedSize() + "."));
    } else if (curve.points().stream().anyMatch(p -> p.power() != null) && !isNull(curve)) {
      remarks.add("The largest size does not reach " + wanted + ".");
    } else if (curve.kind().equals("bound")
        && curve.points().stream().anyMatch(p -> p.power() != null)) {
      remarks.add("The population's bounds hold zero, so no size can tell the sign.");
    }
    return remarks;
  }

  private static boolean isNull(Curve curve) {
    DesignAnalysis.Truth truth = curve.truth();
    return Boolean.TRUE.equals(truth.nullFits())
        || (truth.lower() != null
            && truth.upper() != null
            && truth.lower() <= 0
            && truth.upper() >= 0);
  }

  private static Optional<String> lost(Curve curve, String what, ToIntFunction<Point> count) {
    String cases =
        curve.points().stream()
            .filter(p -> count.applyAsInt(p) > 0)
            .map(p -> count.applyAsInt(p) + " of size " + p.size())
            .collect(Collectors.joining(", "));
    return cases.isEmpty()
        ? Optional.empty()
        : Optional.of(what + " in some studies: " + cases + ".");
  }
}
