package bracket.runtime.data;

import bracket.compiler.model.DataSpec;
import bracket.runtime.table.DataError;
import bracket.runtime.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** The Stata reader's target for {@code bench/fuzz}: any bytes give a table or a data error. */
public final class StataFuzzer {
  private StataFuzzer() {}

  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    Path file = Files.write(Files.createTempFile("fuzz", ".dta"), bytes);
    try (Table table = DataSource.file(file).open(DataSpec.NONE)) {
      int width = table.columns().size();
      IntStream.range(0, width).forEach(table::labels);
      while (table.next()) {
        for (int column = 0; column < width; column++) {
          table.text(column);
          table.number(column);
        }
      }
    } catch (DataError refusal) {
      Read.assertMentions(file.toString(), refusal.getMessage());
    } finally {
      Files.delete(file);
    }
  }

  /** Writes the first inputs into a folder. */
  public static void main(String[] arguments) throws IOException {
    for (int release : new int[] {113, 114, 115, 117, 118, 119}) {
      for (boolean big : new boolean[] {false, true}) {
        Files.write(
            Path.of(arguments[0], release + "-" + big),
            StataWriter.write(release, big, StataTest.mixed(release)));
      }
    }
  }
}
