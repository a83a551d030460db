package bracket.runtime.data;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Formula;
import bracket.compiler.model.Measure;
import bracket.grammar.tree.Words;
import bracket.runtime.results.DataSummary;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies a plan's data block to a table, and accounts for every row. */
public final class Loader {
  private final Table table;
  private final DataSpec spec;
  private final List<Need> needs;
  private final Evaluator evaluator;
  private final Tally tally;
  private final Map<String, Long> dropped = new TreeMap<>();
  private final Map<Integer, Boolean> textual = new HashMap<>();
  private long read;
  private long used;
  private double units;

  private Loader(Table table, DataSpec spec, List<Need> needs) {
    this.table = table;
    this.spec = spec;
    this.needs = needs;
    evaluator = new Evaluator(table, spec.missing());
    tally = new Tally(needs.size());
  }

  public static Frame load(DataSource source, DataSpec spec, List<Need> needs) {
    try (Table table = source.open(spec)) {
      return new Loader(table, spec, needs).load();
    }
  }

  private Frame load() {
    needs.forEach(need -> evaluator.bind(need.measure(), "'" + need.name() + "'"));
    Stream.of(spec.counts(), spec.probabilities(), spec.weights(), spec.cluster(), spec.where())
        .filter(Objects::nonNull)
        .forEach(measure -> evaluator.bind(measure, "the data block"));
    while (table.next()) {
      read++;
      take().ifPresentOrElse(cause -> dropped.merge(cause, 1L, Long::sum), () -> used++);
    }
    List<DataSummary.Dropped> causes =
        dropped.entrySet().stream()
            .map(e -> new DataSummary.Dropped(e.getKey(), e.getValue()))
            .toList();
    if (units == 0) {
      throw new DataError(
          table.name(),
          "no unit is left to analyse, of " + read + " rows read",
          causes.stream()
              .map(c -> c.rows() + " dropped: " + c.cause())
              .collect(Collectors.joining("; ")));
    }
    String hash = table.sha256();
    return tally.frame(
        table.name(),
        spec.cluster() != null,
        clusters ->
            new DataSummary(
                read,
                used,
                hash,
                spec.isPopulation() ? null : (long) units,
                spec.cluster() == null ? null : clusters,
                causes,
                List.of()));
  }

  /** Tallies the current row, or says why it is dropped. */
  private Optional<String> take() {
    if (spec.where() != null && evaluator.truth(spec.where().formula()) != 1) {
      return Optional.of("does not match 'where'");
    }
    double[] unit = new double[needs.size() + 2];
    for (int i = 0; i < needs.size(); i++) {
      boolean wanted = needs.get(i).onlyIf().stream().allMatch(gate -> unit[gate] == 1);
      unit[i] = wanted ? value(i) : Double.NaN;
      if (wanted && Double.isNaN(unit[i])) {
        return missing(needs.get(i).measure());
      }
    }
    Measure weights = spec.isPopulation() ? spec.probabilities() : spec.weights();
    double count = size(spec.counts(), "count");
    double weight = size(weights, spec.isPopulation() ? "probability" : "weight");
    if (Double.isNaN(count + weight)) {
      return missing(Objects.requireNonNull(Double.isNaN(count) ? spec.counts() : weights));
    }
    if (count != Math.rint(count) || count > 1e15) {
      throw new DataError(
          table.place(),
          "the count " + Words.number(count) + " is not a whole number below 1e15",
          "use 'weights' for sampling weights, and 'probabilities' for a population table");
    }
    if (spec.cluster() != null) {
      String cluster = evaluator.text(spec.cluster().formula());
      if (cluster == null) {
        return missing(spec.cluster());
      }
      unit[needs.size() + 1] = tally.category(needs.size() + 1, cluster);
    }
    unit[needs.size()] = weight;
    if (count > 0 && weight > 0) {
      tally.add(unit, count);
      units += count;
    }
    return weight == 0 && !spec.isPopulation() ? Optional.of("zero weight") : Optional.empty();
  }

  private static Optional<String> missing(Measure measure) {
    return Optional.of("missing " + measure.text());
  }

  private double size(@Nullable Measure measure, String what) {
    double value = measure == null ? 1 : evaluator.number(measure.formula());
    if (measure != null && value < 0) {
      throw new DataError(
          table.place(),
          "the " + what + " " + Words.number(value) + " in '" + measure.text() + "' is negative",
          "");
    }
    return value;
  }

  private double value(int place) {
    Need need = needs.get(place);
    Formula formula = need.measure().formula();
    Domain domain = need.domain();
    String text = evaluator.text(formula);
    if (text == null) {
      return Double.NaN;
    }
    double number = Evaluator.parse(text);
    if (need.kind() == Need.Kind.PREDICTOR) {
      boolean isText = Double.isNaN(number);
      if (!need.measure().isFactor() && textual.computeIfAbsent(place, first -> isText) != isText) {
        throw new DataError(
            table.place(),
            "'" + need.name() + "' holds both numbers and text, such as '" + text + "'",
            "list codes for missing values under 'missing', or write factor(" + need.name() + ")");
      }
      return isText || need.measure().isFactor()
          ? tally.category(place, isText ? text : Words.number(number))
          : evaluator.number(formula);
    }
    if (domain == null) {
      return evaluator.number(formula);
    }
    number = domain instanceof Domain.Real ? evaluator.number(formula) : number;
    int level = domain instanceof Domain.Labels labels ? labels.names().indexOf(text) : -1;
    level = level < 0 && Double.isFinite(number) ? domain.levelOf(number) : level;
    if (level < 0) {
      throw new DataError(
          table.place(),
          "'"
              + text
              + "' from '"
              + need.measure().text()
              + "' is not a value of '"
              + need.name()
              + "', which is in "
              + domain.describe(),
          "if it marks a missing value, add to the data block: missing "
              + (Double.isNaN(number) ? Words.quote(text) : text));
    }
    return domain instanceof Domain.Real ? number : level;
  }
}
