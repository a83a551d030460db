package bracket.runtime.data;

import bracket.compiler.numerics.Floats;
import bracket.compiler.plan.Hashes;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Spelling;
import bracket.runtime.table.Table;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A caller's columns as a table. */
final class MemoryTable implements Table {
  private final List<String> names;
  private final List<List<?>> values;
  private final int rows;
  private int row = -1;

  MemoryTable(Map<String, ? extends List<?>> columns) {
    Map<String, List<?>> sorted = new TreeMap<>(columns);
    names = List.copyOf(sorted.keySet());
    values = List.copyOf(sorted.values());
    rows = values.isEmpty() ? 0 : values.get(0).size();
    for (int column = 0; column < names.size(); column++) {
      if (values.get(column).size() != rows) {
        throw new DataError(
            name(),
            "the column '"
                + names.get(column)
                + "' has "
                + values.get(column).size()
                + " values, but '"
                + names.get(0)
                + "' has "
                + rows,
            "");
      }
    }
  }

  @Override
  public String name() {
    return "the columns given";
  }

  @Override
  public List<String> columns() {
    return names;
  }

  @Override
  public boolean next() {
    return ++row < rows;
  }

  @Override
  public String text(int column) {
    Object value = values.get(column).get(row);
    return value == null ? "" : Spelling.clean(value.toString());
  }

  @Override
  public double number(int column) {
    Object value = values.get(column).get(row);
    if (value instanceof Float single) {
      return Floats.widen(single);
    }
    return value instanceof Number number
        ? number.doubleValue() + 0.0
        : Spelling.number(text(column));
  }

  @Override
  public String place() {
    return "row " + (row + 1);
  }

  @Override
  public String sha256() {
    return Hashes.of(names + "\n" + values);
  }

  @Override
  public void close() {}
}
