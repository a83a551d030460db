package bracket.runtime.data;

import bracket.compiler.model.DataSpec;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Where a run's data come from. */
@FunctionalInterface
public interface DataSource {
  Table open(DataSpec spec);

  static DataSource file(Path path) {
    return spec -> new CsvTable(path);
  }

  /** Columns in memory. A value is a number, text, a boolean, or null for a missing one. */
  static DataSource columns(Map<String, ? extends List<?>> columns) {
    return spec -> new MemoryTable(columns);
  }
}
