package bracket.runtime.design;

import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Delimiter;
import bracket.runtime.table.Spelling;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A simulated table as text in the plan's format, with a column that says that it is simulated. */
final class SimulatedFile {
  private SimulatedFile() {}

  static String of(DataSpec data, Map<String, List<String>> table) {
    Map<String, String> format = data.format();
    Map<String, List<String>> columns = new LinkedHashMap<>(table);
    int rows = table.values().iterator().next().size();
    columns.putIfAbsent("simulated", Collections.nCopies(rows, "1"));
    boolean decimalComma = ",".equals(format.get("decimal")) || ".".equals(format.get("thousands"));
    char delimiter =
        Delimiter.of(format.getOrDefault("delimiter", decimalComma ? ";" : ","))
            .orElseThrow()
            .character();
    StringWriter text = new StringWriter();
    text.write("Simulated data\n".repeat(Integer.parseInt(format.getOrDefault("header", "1")) - 1));
    try (CsvWriter csv =
        CsvWriter.builder().fieldSeparator(delimiter).lineDelimiter(LineDelimiter.LF).build(text)) {
      csv.writeRecord(columns.keySet());
      for (int row = 0; row < rows; row++) {
        List<String> fields = new ArrayList<>();
        if ("true".equals(format.get("row_names"))) {
          fields.add(Integer.toString(row + 1));
        }
        for (List<String> column : columns.values()) {
          String field = column.get(row);
          boolean isNumber = decimalComma && !Double.isNaN(Spelling.number(field));
          fields.add(field.isEmpty() ? "NA" : isNumber ? field.replace('.', ',') : field);
        }
        csv.writeRecord(fields);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }
}
