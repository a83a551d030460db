package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The gallery gives the numbers that its sources print. */
class PublishedNumbersTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "vitamin-a, ate, /lower, -0.1946",
    "vitamin-a, ate, /upper, 0.0054",
    "lipid, ate, /lower, 0.39",
    "lipid, ate, /upper, 0.78",
    "three-arm, share, /lower, 0.235",
    "three-arm, share, /upper, 0.419",
    "three-arm, effect, /lower, -0.219",
    "three-arm, effect, /upper, 0.766",
    "job-search, affected, /lower, 0.11",
    "job-search, direct, /upper, 0.18",
    "job-search, robust, /value, 0.07",
    "job-search, only_the_service, /p_value, 0.020",
    "therapy, robust, /value, 0.11",
    "therapy-two-mediators, pooled, /lower, 0.07"
  })
  void roundsToThePublishedNumber(String plan, String name, String pointer, BigDecimal published) {
    double found =
        Ran.file(Ran.ROOT.resolve("specs/" + plan + ".bracket"), folder).number(name, pointer);
    assertEquals(
        published, BigDecimal.valueOf(found).setScale(published.scale(), RoundingMode.HALF_UP));
  }
}
