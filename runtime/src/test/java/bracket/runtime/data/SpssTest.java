package bracket.runtime.data;

import static bracket.runtime.data.Read.assertNoted;
import static bracket.runtime.data.Read.assertRefused;
import static bracket.runtime.data.Read.dataset;
import static bracket.runtime.data.Read.labels;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link HavenTest} cannot show of SPSS files. */
class SpssTest {
  @TempDir Path folder;

  private Path file(byte[] bytes) {
    return write(folder.resolve("data.sav"), bytes);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2})
  void theCasesMustBeAsManyAsStatedIfTheyAre(int compression) {
    double[] x = {1, -9, 2.5, 99, Double.NaN, 151, -1};
    assertEquals(
        List.of(1.0, 2.5, 151.0),
        values(file(SpssWriter.write(true, compression, -1, x)), "", number("x")));
    assertRefused("its 8 cases", file(SpssWriter.write(true, compression, 8, x)), "", number("x"));
    assertRefused(
        "observation 7: error: this SPSS file is damaged: there are more than the 6 stated",
        file(SpssWriter.write(true, compression, 6, x)),
        "",
        number("x"));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1})
  void aCutInsideACaseShowsWithoutACount(int compression) {
    byte[] whole = SpssWriter.write(false, compression, -1, 0.5, 1.5, 2.5, 3.5);
    for (int lost = 1; lost <= 16; lost++) {
      assertRefused(
          "inside a case", file(Arrays.copyOf(whole, whole.length - lost)), "", number("x"));
    }
  }

  @Test
  void aWrongChecksumIsDamage() {
    byte[] bytes = SpssWriter.write(false, 2, 2, 0.5, 1.5);
    // The trailer of one block has 48 bytes.
    bytes[bytes.length - 49] ^= 1;
    assertRefused("cannot be unpacked near byte", file(bytes), "", number("x"));
  }

  @Test
  void theFilesEncodingHoldsUnlessThePlanSetsOne() {
    Path file = file(SpssWriter.write(true, 1, 1, 1));
    assertEquals(List.of(0.0), values(file, "where x == \"один\"", labels("s", "да")));
    assertEquals(List.of(0.0), values(file, "encoding \"windows-1252\"", labels("s", "äà")));
  }

  @Test
  void theFilesWeightIsReportedAndNotUsed() {
    Dataset dataset = dataset(file(SpssWriter.write(false, 1, 2, 3, 4)), "", number("x"));
    assertEquals(List.of(List.of(3.0), List.of(4.0)), Read.units(dataset));
    assertNoted("cases weighted by x", dataset);
  }
}
