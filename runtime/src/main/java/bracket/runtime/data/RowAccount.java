package bracket.runtime.data;

import bracket.compiler.model.ColumnExpression;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Formula;
import bracket.runtime.results.DataSummary;
import bracket.runtime.table.DataError;
import bracket.runtime.table.DataLimits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Counts the rows and units that are dropped, by cause and by arm. A dropped row need not fit the
 * plan, so it is read quietly: what cannot be read of it is unknown, and no error.
 */
final class RowAccount {
  private final DataSpec spec;
  private final CountedVariables counted;
  private final DoubleSupplier count;
  private final DoubleSupplier[] variables;
  private final double[] levels;
  private final Map<DropCause, UnitCounts> dropped = new HashMap<>();
  private final UnitCounts used;

  RowAccount(BoundColumns fields, DataSpec spec, List<ColumnRequest> requests) {
    this.spec = spec;
    counted = CountedVariables.of(requests);
    used = new UnitCounts(counted);
    BoundColumns quiet = fields.quiet();
    Evaluator evaluator = new Evaluator(quiet);
    ColumnExpression counts = spec.counts();
    count =
        counts == null
            ? () -> 1
            : counts.formula() instanceof Formula.Column column
                ? quiet.get(column.name()).asSize()::number
                : evaluator.number(counts.formula());
    variables = new DoubleSupplier[requests.size()];
    for (int place : counted.discrete()) {
      variables[place] =
          new Levels(requests.get(place), counted.variable(place).domain(), quiet, evaluator);
    }
    levels = new double[requests.size()];
    Arrays.fill(levels, Double.NaN);
  }

  /** Counts the table's current row. A row of totals stands for no unit of its own. */
  void drop(DropCause cause, boolean isTotal) {
    for (int place : counted.discrete()) {
      boolean wanted = !isTotal && Gate.areOpen(counted.requests().get(place).onlyIf(), levels);
      levels[place] = wanted ? orUnknown(variables[place]) : Double.NaN;
    }
    double units = isTotal ? 0 : orUnknown(count);
    dropped
        .computeIfAbsent(cause, first -> new UnitCounts(counted))
        .add(levels, units > 0 && units <= DataLimits.UNITS ? Math.round(units) : 0);
  }

  private static double orUnknown(DoubleSupplier value) {
    try {
      return value.getAsDouble();
    } catch (DataError unreadable) {
      return Double.NaN;
    }
  }

  /** Counts alike units that are used. */
  void use(double[] unit, double times) {
    used.add(unit, (long) times);
  }

  private SortedMap<DropCause, UnitCounts> sorted() {
    SortedMap<DropCause, UnitCounts> sorted = new TreeMap<>(Comparator.comparing(DropCause::text));
    sorted.putAll(dropped);
    return sorted;
  }

  List<DataSummary.Dropped> causes() {
    List<DataSummary.Dropped> causes = new ArrayList<>();
    sorted().forEach((cause, all) -> causes.add(entry(cause, all.rows(), all.units())));
    return List.copyOf(causes);
  }

  private DataSummary.Dropped entry(DropCause cause, long rows, long units) {
    return new DataSummary.Dropped(cause.text(), rows, spec.counts() == null ? null : units);
  }

  @Nullable Long unitsDropped() {
    return spec.isPopulation()
        ? null
        : dropped.values().stream().mapToLong(UnitCounts::units).sum();
  }

  /** A population table has no units to count. */
  List<DataSummary.ArmAccount> arms() {
    return spec.isPopulation()
        ? List.of()
        : Stream.concat(Stream.of(used), dropped.values().stream())
            .flatMap(counts -> counts.arms().stream())
            .distinct()
            .sorted()
            .map(this::arm)
            .toList();
  }

  private DataSummary.ArmAccount arm(long arm) {
    List<DataSummary.Dropped> causes =
        sorted().entrySet().stream()
            .filter(e -> e.getValue().rowsIn(arm) > 0)
            .map(e -> entry(e.getKey(), e.getValue().rowsIn(arm), e.getValue().unitsIn(arm)))
            .toList();
    return new DataSummary.ArmAccount(
        counted.armName(arm),
        used.unitsIn(arm),
        causes.stream().mapToLong(DataSummary.Dropped::unitCount).sum(),
        causes);
  }

  List<String> warnings() {
    return spec.isPopulation() || dropped.isEmpty()
        ? List.of()
        : new DropWarnings(counted, used, sorted(), spec.where()).all();
  }
}
