package bracket.runtime.data;

import bracket.compiler.model.DataSpec;
import bracket.runtime.table.Spelling;
import bracket.runtime.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one column holds.
 *
 * @param values its distinct values, numbers first and in rising order; if there are more than
 *     {@link #LISTED}, some of them
 * @param low its least number, or infinity if it has none
 */
public record ColumnProfile(
    String name, long rows, long missing, List<Value> values, double low, double high) {
  public static final int LISTED = 20;

  /** {@code number} is NaN for text; {@code label} is the text itself, or a code's value label. */
  public record Value(double number, @Nullable String label) {
    public boolean isText() {
      return Double.isNaN(number);
    }
  }

  public boolean hasMany() {
    return values.size() > LISTED;
  }

  public boolean hasText() {
    return values.stream().anyMatch(Value::isText);
  }

  /** The names of a table's columns. */
  public static List<String> columns(DataSource source, DataSpec spec) {
    try (Table table = source.open(spec)) {
      return table.columns().stream().filter(name -> !name.isEmpty()).toList();
    }
  }

  /** Reads some columns in one pass. The result is by the names asked for. */
  public static Map<String, ColumnProfile> of(
      DataSource source, DataSpec spec, List<String> columns) {
    try (Table table = source.open(spec)) {
      table.expect(columns);
      BoundColumns fields = new BoundColumns(table, spec.missing());
      columns.forEach(column -> fields.bind(column, "the plan"));
      List<Gatherer> gatherers =
          columns.stream().distinct().map(fields::get).map(Gatherer::new).toList();
      long rows = 0;
      while (table.next()) {
        rows++;
        String total = table.totalLabel();
        if (total != null) {
          throw Loader.totalRow(table, total, "remove it from the file");
        }
        gatherers.forEach(Gatherer::add);
      }
      Map<String, ColumnProfile> profiles = new HashMap<>();
      for (Gatherer each : gatherers) {
        profiles.put(
            each.field.name(), each.profile(table.columns().get(each.field.column()), rows));
      }
      return profiles;
    }
  }

  private static final class Gatherer {
    private final Field field;
    private final Set<Double> numbers = new TreeSet<>();
    private final Map<String, String> texts = new TreeMap<>();
    private long missing;
    private double low = Double.POSITIVE_INFINITY;
    private double high = Double.NEGATIVE_INFINITY;

    Gatherer(Field field) {
      this.field = field;
    }

    void add() {
      double number = field.numberIfAny();
      if (!Double.isNaN(number)) {
        low = Math.min(low, number);
        high = Math.max(high, number);
        if (numbers.size() <= LISTED) {
          numbers.add(number);
        }
        return;
      }
      String text = field.text();
      if (text == null) {
        missing++;
      } else if (texts.size() <= LISTED) {
        texts.putIfAbsent(Spelling.fold(text), text);
      }
    }

    ColumnProfile profile(String name, long rows) {
      return new ColumnProfile(
          name,
          rows,
          missing,
          Stream.concat(
                  numbers.stream().map(number -> new Value(number, field.labels().get(number))),
                  texts.values().stream().map(text -> new Value(Double.NaN, text)))
              .toList(),
          low,
          high);
    }
  }
}
