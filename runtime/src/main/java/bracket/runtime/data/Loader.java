package bracket.runtime.data;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.compiler.model.Formula;
import bracket.grammar.source.Printable;
import bracket.grammar.tree.Words;
import bracket.runtime.results.DataSummary;
import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import bracket.runtime.table.Spelling;
import bracket.runtime.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Applies a plan's data block to a table, and accounts for every row. */
public final class Loader {
  private final Table table;
  private final DataSpec spec;
  private final List<ColumnRequest> requests;
  private final BoundColumns fields;
  private final Evaluator evaluator;
  private final UnitGrouper tally;
  private final Reading[] readings;
  private final List<Categories> categories = new ArrayList<>();
  private final Categories clusters;
  private final DoubleSupplier where;
  private final Reading count;
  private final Reading weight;
  private final Reading cluster;
  private final double[] unit;
  private final RowAccount account;
  private final NonresponseLabels nonresponse;
  private final Set<String> named;
  private double units;

  /** One value of each row, and the cause under which a row without it is dropped. */
  private record Reading(DoubleSupplier value, List<Gate> gates, DropCause cause) {
    static final Reading ONE = new Reading(() -> 1, List.of(), DropCause.missing(""));

    static Reading of(ColumnExpression measure, List<Gate> gates, DoubleSupplier value) {
      return new Reading(value, gates, DropCause.missing(measure.text()));
    }
  }

  private Loader(Table table, DataSpec spec, List<ColumnRequest> requests, long memory) {
    this.table = table;
    this.spec = spec;
    this.requests = requests;
    fields = bind(table, spec, requests);
    evaluator = new Evaluator(fields);
    MemoryBudget budget = new MemoryBudget(table, memory);
    tally = new UnitGrouper(requests.size(), budget);
    unit = new double[requests.size() + 2];
    readings = new Reading[requests.size()];
    for (int i = 0; i < readings.length; i++) {
      ColumnRequest request = requests.get(i);
      categories.add(new Categories(request.name(), true, budget));
      readings[i] =
          Reading.of(request.measure(), request.onlyIf(), value(request, categories.get(i)));
    }
    where = spec.where() == null ? () -> 1 : evaluator.truth(spec.where().formula());
    count = size(spec.counts(), "count");
    weight =
        spec.isPopulation()
            ? size(spec.probabilities(), "probability")
            : size(spec.weights(), "weight");
    clusters = new Categories(spec.cluster() == null ? "" : spec.cluster().text(), false, budget);
    cluster = spec.cluster() == null ? Reading.ONE : cluster(spec.cluster(), clusters);
    account = new RowAccount(fields, spec, requests);
    nonresponse = new NonresponseLabels(fields);
    for (int i = 0; i < readings.length; i++) {
      nonresponse.watch(requests.get(i), i);
    }
    Stream.of(spec.where(), spec.weights())
        .filter(Objects::nonNull)
        .forEach(measure -> nonresponse.watch(measure.formula(), NonresponseLabels.ALWAYS, false));
    named =
        Stream.concat(
                requests.stream().flatMap(Loader::labels),
                Stream.ofNullable(spec.where()).flatMap(measure -> labels(measure.formula())))
            .map(Spelling::fold)
            .collect(Collectors.toSet());
  }

  private static Stream<String> labels(ColumnRequest request) {
    return request.domain() instanceof Domain.Labels domain
        ? domain.names().stream()
        : labels(request.measure().formula());
  }

  private static Stream<String> labels(Formula formula) {
    if (formula instanceof Formula.Compare compare) {
      return Stream.concat(labels(compare.left()), labels(compare.right()));
    } else if (formula instanceof Formula.Apply apply) {
      return apply.operands().stream().flatMap(Loader::labels);
    }
    return formula instanceof Formula.Text text ? Stream.of(text.value()) : Stream.empty();
  }

  public static Dataset load(DataSource source, DataSpec spec, List<ColumnRequest> requests) {
    return load(source, spec, requests, DataLimits.memory());
  }

  static Dataset load(DataSource source, DataSpec spec, List<ColumnRequest> requests, long memory) {
    try (Table table = source.open(spec)) {
      return new Loader(table, spec, requests, memory).load();
    }
  }

  private static BoundColumns bind(Table table, DataSpec spec, List<ColumnRequest> requests) {
    Map<String, String> owners = new LinkedHashMap<>();
    for (ColumnRequest request : requests) {
      request
          .measure()
          .formula()
          .columns()
          .forEach(c -> owners.putIfAbsent(c, "'" + request.name() + "'"));
    }
    Stream.of(spec.counts(), spec.probabilities(), spec.weights(), spec.cluster())
        .filter(Objects::nonNull)
        .flatMap(measure -> measure.formula().columns().stream())
        .forEach(column -> owners.putIfAbsent(column, "the data block"));
    if (spec.where() != null) {
      spec.where()
          .formula()
          .columns()
          .forEach(c -> owners.putIfAbsent(c, "'where' (in which a label goes in quotes)"));
    }
    table.expect(List.copyOf(owners.keySet()));
    BoundColumns fields = new BoundColumns(table, spec.missing());
    owners.forEach(fields::bind);
    return fields;
  }

  private DoubleSupplier value(ColumnRequest request, Categories known) {
    if (request.isPredictor()) {
      return new CovariateReader(request, fields, evaluator, known);
    } else if (request.kind() == ColumnRequest.Kind.CHANCE) {
      return chance(request.measure());
    }
    return request.domain() == null
        ? evaluator.number(request.measure().formula())
        : new Levels(request, request.domain(), fields, evaluator);
  }

  private DoubleSupplier chance(ColumnExpression measure) {
    DoubleSupplier number = evaluator.number(measure.formula());
    return () -> {
      double value = number.getAsDouble();
      if (value <= 0 || value >= 1) {
        throw new DataError(
            table.place(),
            "the propensity "
                + Words.number(value)
                + " in '"
                + measure.text()
                + "' is not above 0 and below 1",
            "every unit needs a chance of both arms; leave out those that have none with 'where'");
      }
      return value;
    };
  }

  private Reading size(@Nullable ColumnExpression measure, String what) {
    if (measure == null) {
      return Reading.ONE;
    }
    DoubleSupplier number =
        measure.formula() instanceof Formula.Column column && !what.equals("weight")
            ? fields.get(column.name()).asSize()::number
            : evaluator.number(measure.formula());
    return Reading.of(
        measure,
        List.of(),
        () -> {
          double value = number.getAsDouble();
          if (value < 0) {
            throw new DataError(
                table.place(),
                "the "
                    + what
                    + " "
                    + Words.number(value)
                    + " in '"
                    + measure.text()
                    + "' is negative",
                "");
          }
          return value;
        });
  }

  /** Clusters are told apart as text: as numbers, 1.1 and 1.10 or two long ones would merge. */
  private Reading cluster(ColumnExpression measure, Categories known) {
    Supplier<@Nullable String> text = evaluator.text(measure.formula());
    return Reading.of(
        measure,
        List.of(),
        () -> {
          String name = text.get();
          return name == null
              ? Double.NaN
              : known.of(name.endsWith(".0") ? name.substring(0, name.length() - 2) : name);
        });
  }

  private Dataset load() {
    long read = 0;
    boolean isUsed = false;
    while (table.next()) {
      read++;
      String total = table.totalLabel();
      DropCause cause = take(total);
      isUsed = cause == null;
      if (cause != null) {
        account.drop(cause, total != null);
      }
      if (cause != null && total != null) {
        fields.note(
            "The rows marked "
                + Spelling.shown(total)
                + " look like totals, and are not counted among the units dropped.");
      }
    }
    if (isUsed && spec.counts() == null) {
      LastRowCheck.review(requests, unit, tally, fields);
    }
    evaluator.review();
    nonresponse.review();
    categories.forEach(known -> known.review(fields));
    clusters.review(fields);
    return dataset(read, account.causes());
  }

  static DataError totalRow(Table table, String label, String hint) {
    return new DataError(
        table.place(),
        "this looks like a row of totals or means, marked " + Spelling.shown(label),
        hint);
  }

  private Dataset dataset(long read, List<DataSummary.Dropped> causes) {
    if (read == 0) {
      throw new DataError(table.name(), "there is a header, but no row of data", "");
    }
    if (units == 0) {
      throw new DataError(
          table.name(),
          "no unit is left to analyse, of " + read + " rows read",
          Stream.of(
                  causes.stream().map(c -> c.rows() + " dropped: " + c.cause()).toList(),
                  guesses(),
                  fields.warnings())
              .flatMap(List::stream)
              .collect(Collectors.joining("; ")));
    }
    if (units > DataLimits.UNITS) {
      throw new DataError(table.name(), "the counts add up to more than 1e15", "");
    }
    tally.forEach(account::use);
    Dataset dataset =
        tally.dataset(
            table.name(),
            requests,
            categories,
            spec.cluster() != null,
            clusterCount ->
                new DataSummary(
                    read,
                    read - causes.stream().mapToLong(DataSummary.Dropped::rows).sum(),
                    table.sha256(),
                    spec.isPopulation() ? null : (long) units,
                    spec.cluster() == null ? null : clusterCount,
                    causes,
                    guesses(),
                    account.unitsDropped(),
                    account.arms(),
                    Stream.concat(account.warnings().stream(), fields.warnings().stream())
                        .map(Printable::of)
                        .toList(),
                    null,
                    null));
    return dataset.warning(StrayValues.warnings(requests, dataset));
  }

  private List<String> guesses() {
    return Stream.concat(table.guesses().stream(), fields.notes().stream())
        .map(Printable::of)
        .toList();
  }

  /** Tallies the current row, or says why it is dropped. */
  private @Nullable DropCause take(@Nullable String total) {
    double matches = where.getAsDouble();
    if (matches != 1) {
      return matches == 0 ? DropCause.WHERE : DropCause.UNDECIDED;
    }
    for (int i = 0; i < readings.length; i++) {
      boolean wanted = Gate.areOpen(readings[i].gates(), unit);
      unit[i] = wanted ? readings[i].value().getAsDouble() : Double.NaN;
      if (wanted
          && Double.isNaN(unit[i])
          && requests.get(i).kind() != ColumnRequest.Kind.BASELINE) {
        return readings[i].cause();
      }
    }
    double times = count.value().getAsDouble();
    double size = weight.value().getAsDouble();
    if (Double.isNaN(times + size)) {
      return Double.isNaN(times) ? count.cause() : weight.cause();
    }
    if (times != Math.rint(times) || times > DataLimits.UNITS) {
      throw new DataError(
          table.place(),
          "the count " + Words.number(times) + " is not a whole number below 1e15",
          "use 'weights' for sampling weights and 'probabilities' for a population table; if the"
              + " mark stands between thousands, set 'thousands'");
    }
    unit[readings.length] = size;
    unit[readings.length + 1] = cluster.value().getAsDouble();
    if (Double.isNaN(unit[readings.length + 1])) {
      return cluster.cause();
    }
    if (times > 0 && size > 0) {
      // A plan that names the word has said that it is a category. Without requests, only the
      // file's
      // hash is wanted.
      if (total != null && !requests.isEmpty() && !named.contains(Spelling.fold(total))) {
        throw totalRow(table, total, "remove it, or leave it out with 'where'");
      }
      nonresponse.see(unit);
      tally.add(unit, times);
      units += times;
    }
    return size == 0 && !spec.isPopulation() ? DropCause.ZERO_WEIGHT : null;
  }
}
