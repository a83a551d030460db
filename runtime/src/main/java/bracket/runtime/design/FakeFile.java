package bracket.runtime.design;

import bracket.compiler.CheckedPlan;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A simulated table as CSV, with a column that says that it is simulated. */
final class FakeFile {
  private FakeFile() {}

  static String of(CheckedPlan plan, Map<String, List<String>> table) {
    Map<String, List<String>> columns = new LinkedHashMap<>(table);
    int rows = table.values().iterator().next().size();
    columns.putIfAbsent("simulated", Collections.nCopies(rows, "1"));
    StringWriter text = new StringWriter();
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(columns.keySet());
      for (int row = 0; row < rows; row++) {
        int at = row;
        csv.writeRecord(columns.values().stream().map(column -> column.get(at)).toList());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
