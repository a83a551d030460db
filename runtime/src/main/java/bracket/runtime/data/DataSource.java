package bracket.runtime.data;

import bracket.compiler.model.DataSpec;
import bracket.runtime.data.file.FileTable;
import bracket.runtime.table.Table;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Where a run's data come from. A source may be opened any number of times. */
@FunctionalInterface
public interface DataSource {
  Table open(DataSpec spec);

  /** A file in any format that is read. A file named {@code -} is standard input. */
  static DataSource file(Path path) {
    return spec -> new FileTable(path, spec.format());
  }

  /** Columns in memory. A value is a number, text, a boolean, or null for a missing one. */
  static DataSource columns(Map<String, ? extends List<?>> columns) {
    return spec -> new MemoryTable(columns);
  }
}
