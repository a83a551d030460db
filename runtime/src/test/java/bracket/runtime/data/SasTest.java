package bracket.runtime.data;

import static bracket.runtime.data.Read.assertRefused;
import static bracket.runtime.data.Read.damage;
import static bracket.runtime.data.Read.loads;
import static bracket.runtime.data.Read.number;
import static bracket.runtime.data.Read.predictor;
import static bracket.runtime.data.Read.values;
import static bracket.runtime.data.Read.write;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@link HavenTest} cannot show of SAS files. */
class SasTest {
  @TempDir Path folder;

  private Path file(byte[] bytes) {
    return write(folder.resolve("data.sas7bdat"), bytes);
  }

  @ParameterizedTest
  @CsvSource({"4, false, none", "8, true, none", "8, false, SASYZCRL", "4, true, SASYZCR2"})
  void deletedRowsAreLeftOut(int word, boolean big, String compression) {
    SasWriter writer = new SasWriter(word, big, compression);
    writer.deleted = Set.of(1, 4, 6);
    assertEquals(
        List.of(0.0, 2.0, 3.0, 5.0, 7.0),
        values(file(writer.write(0, 1, 2, 3, 4, 5, 6, 7)), "", number("x")));
  }

  @Test
  void rowsThatAreNotAsManyAsStatedAreRefused() {
    byte[] bytes = new SasWriter(4, false, "none").write(0, 1, 2, 3, 4, 5);
    // The second page's count of rows.
    bytes[1024 + SasWriter.PAGE + 18] = 1;
    assertRefused("it states 6 rows, but 5 were found", file(bytes), "", number("x"));
  }

  @Test
  void aPlainRowMayStartLikeASignature() {
    double x = Math.nextDown(1.0);
    byte[] bytes = new SasWriter(4, false, "SASYZCRL").write(x, 2);
    assertEquals(List.of(x, 2.0), values(file(bytes), "", number("x")));
  }

  @Test
  void rowsOfStatTransferAreFoundWithOrWithoutPaddingOrRefused() {
    SasWriter writer = new SasWriter(4, false, "none");
    writer.release = "9.0000M0";
    assertEquals(List.of(0.0, 2.0), values(file(writer.write(0, 2)), "", number("x")));
    writer.unpadded = true;
    assertEquals(List.of(0.1, 2.0), values(file(writer.write(0.1, 2)), "", number("x")));
    assertRefused("page 1 is unclear", file(writer.write(0, 2)), "", number("x"));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void shortNumbersAreTheDecimalsThatWereTyped(boolean big) {
    double[] typed = {-99.9, 0.000123456, 0.1, 0.5, 99999.9, 2097151};
    Path file = file(new SasWriter(8, big, "none").write(typed));
    assertEquals(Arrays.stream(typed).boxed().toList(), values(file, "", number("cut")));
    assertEquals(
        List.of(Double.longBitsToDouble(0x400921FB00000000L)),
        values(file(new SasWriter(8, big, "none").write(Math.PI)), "", number("cut")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "SASYZCRL", "SASYZCR2"})
  void damageGivesOnlyDataErrors(String compression) {
    byte[] whole = new SasWriter(8, false, compression).write(1, 2, 3.5, 4);
    Random random = new Random(2);
    long loaded =
        IntStream.range(0, 80)
            .filter(i -> loads(file(damage(whole, random)), number("cut"), predictor("s")))
            .count();
    assertTrue(loaded > 0 && loaded < 80);
  }
}
