package bracket.runtime.data;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Graph;
import bracket.compiler.model.Variable;
import bracket.compiler.plan.Hashes;
import bracket.grammar.source.Suggestions;
import bracket.runtime.numerics.Vectors;
import bracket.runtime.results.DataSummary;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A plan's samples, each loaded by its own data block, as one dataset in which what a sample lacks
 * is unseen.
 */
public final class StackedSamples {
  /** Beside a clustered sample, each unit of another is a cluster, and so needs a row. */
  private static final long MOST_SINGLE_UNITS = 5_000_000;

  private final List<DataSpec> specs;
  private final List<Dataset> parts;

  private StackedSamples(List<DataSpec> specs, List<Dataset> parts) {
    this.specs = specs;
    this.parts = parts;
  }

  /**
   * Reads the variables of a model.
   *
   * @param poolsWeights whether shares are taken over all samples, whose weights then need one
   *     scale
   */
  public static Dataset load(
      Graph graph, List<DataSpec> specs, DataSource source, boolean poolsWeights) {
    List<Dataset> parts =
        IntStream.range(0, specs.size())
            .mapToObj(
                s ->
                    new ColumnRequests(
                            specs.get(s), graph.observation().recorded(s), specs.get(s).adjust())
                        .load(source))
            .toList();
    if (specs.size() == 1) {
      return parts.get(0);
    }
    return new StackedSamples(specs, parts)
        .stacked(graph.variables().stream().filter(v -> !v.isUnobserved()).toList(), poolsWeights);
  }

  private Dataset stacked(List<Variable> variables, boolean poolsWeights) {
    boolean clustered = parts.stream().anyMatch(Dataset::isClustered);
    List<int[]> rows =
        parts.stream()
            .map(
                part ->
                    clustered && !part.isClustered()
                        ? eachUnit(part)
                        : IntStream.range(0, part.rows()).toArray())
            .toList();
    List<List<String>> categories = variables.stream().map(this::categories).toList();
    double[][] columns = new double[variables.size()][];
    Arrays.setAll(
        columns, v -> joined(rows, s -> column(parts.get(s), variables.get(v), categories.get(v))));
    IntStream.Builder clusters = IntStream.builder();
    for (int s = 0, first = 0; clustered && s < parts.size(); s++) {
      Dataset part = parts.get(s);
      for (int i = 0; i < rows.get(s).length; i++) {
        clusters.add(first + (part.isClustered() ? part.clusters()[i] : i));
      }
      first += part.isClustered() ? part.clusterCount() : rows.get(s).length;
    }
    return new Dataset(
        parts.stream().map(Dataset::name).distinct().collect(Collectors.joining(", ")),
        variables.stream().map(v -> ColumnRequest.of(v, List.of())).toList(),
        columns,
        categories,
        joined(
            rows,
            s -> row -> clustered && !parts.get(s).isClustered() ? 1 : parts.get(s).counts()[row]),
        joined(
            rows,
            s -> {
              double scale = poolsWeights ? scale(s) : 1;
              return row -> scale * parts.get(s).weights()[row];
            }),
        clusters.build().toArray(),
        Arrays.stream(joined(rows, s -> row -> s)).mapToInt(s -> (int) s).toArray(),
        summary());
  }

  private static int[] eachUnit(Dataset part) {
    if (part.units() > MOST_SINGLE_UNITS) {
      throw new DataError(
          part.name(),
          String.format(
              Locale.ROOT,
              "beside a clustered sample, one without clusters may have at most %,d units",
              MOST_SINGLE_UNITS),
          "give it clusters too");
    }
    return IntStream.range(0, part.rows())
        .flatMap(row -> IntStream.generate(() -> row).limit((long) part.counts()[row]))
        .toArray();
  }

  private static double[] joined(List<int[]> rows, IntFunction<IntToDoubleFunction> value) {
    return IntStream.range(0, rows.size())
        .boxed()
        .flatMapToDouble(s -> Arrays.stream(rows.get(s)).mapToDouble(value.apply(s)))
        .toArray();
  }

  /** Makes a sample weigh as much as it has units, or a population table as much as any other. */
  private double scale(int sample) {
    Dataset part = parts.get(sample);
    return specs.get(sample).weights() == null
        ? 1
        : part.units() / Vectors.dot(part.counts(), part.weights());
  }

  /** The values that occur in any sample, in the order that one sample would give them. */
  private List<String> categories(Variable variable) {
    Map<String, String> bySpelling = new HashMap<>();
    parts.stream()
        .filter(part -> part.has(variable))
        .flatMap(part -> part.categories(variable).stream())
        .forEach(name -> bySpelling.putIfAbsent(Spelling.fold(name), name));
    return bySpelling.values().stream().sorted(UnitGrouper.CATEGORY_ORDER).toList();
  }

  private static IntToDoubleFunction column(
      Dataset part, Variable variable, List<String> categories) {
    if (!part.has(variable)) {
      return row -> Double.NaN;
    }
    double[] own = part.column(variable);
    List<String> spellings = categories.stream().map(Spelling::fold).toList();
    int[] places =
        part.categories(variable).stream()
            .mapToInt(name -> spellings.indexOf(Spelling.fold(name)))
            .toArray();
    return row -> places.length == 0 ? own[row] : places[(int) own[row]];
  }

  private DataSummary summary() {
    List<DataSummary> all =
        IntStream.range(0, parts.size())
            .mapToObj(s -> parts.get(s).summary().named(specs.get(s).name()))
            .toList();
    boolean hasUnits = !specs.get(0).isPopulation();
    return new DataSummary(
        sum(all, DataSummary::rowsRead),
        sum(all, DataSummary::rowsUsed),
        Hashes.of(
            all.stream()
                .map(s -> s.sha256() + "  " + s.name() + "\n")
                .collect(Collectors.joining())),
        hasUnits ? sum(all, s -> Objects.requireNonNull(s.units())) : null,
        all.stream().allMatch(s -> s.clusters() == null)
            ? null
            : (int) sum(all, s -> Objects.requireNonNullElse(s.clusters(), 0)),
        all.stream()
            .flatMap(
                s ->
                    s.dropped().stream()
                        .map(
                            d ->
                                new DataSummary.Dropped(
                                    d.cause() + " in " + s.name(), d.rows(), d.units())))
            .toList(),
        bySample(all, DataSummary::guesses),
        hasUnits ? sum(all, s -> Objects.requireNonNull(s.unitsDropped())) : null,
        List.of(),
        Stream.concat(bySample(all, DataSummary::warnings).stream(), overlaps(all)).toList(),
        null,
        all);
  }

  private static long sum(List<DataSummary> all, ToLongFunction<DataSummary> number) {
    return all.stream().mapToLong(number).sum();
  }

  private static List<String> bySample(
      List<DataSummary> all, Function<DataSummary, List<String>> texts) {
    return all.stream()
        .flatMap(s -> texts.apply(s).stream().map(text -> "In '" + s.name() + "': " + text))
        .toList();
  }

  /** Samples that keep more rows of one file than it has must share units. */
  private Stream<String> overlaps(List<DataSummary> all) {
    return all.stream()
        .filter(s -> !specs.get(0).isPopulation())
        .collect(
            Collectors.groupingBy(DataSummary::sha256, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .filter(
            same ->
                sum(same, DataSummary::rowsUsed) > same.get(0).rowsRead()
                    && same.stream().map(s -> specs.get(all.indexOf(s)).counts()).distinct().count()
                        == 1)
        .map(
            same ->
                "The samples "
                    + Suggestions.quoted(same.stream().map(s -> String.valueOf(s.name())).toList())
                    + " use some of the same rows of one file, but intervals and tests take them to"
                    + " be independent.");
  }
}
