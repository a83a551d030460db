package bracket.grammar;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each plan in {@code src/test/bad-plans} gives the messages in the {@code .expected} file beside
 * it. With {@code -Dregenerate} those files are written afresh, for their changes to be reviewed.
 */
class BadPlansTest {
  static List<Path> plans() throws IOException {
    try (Stream<Path> files =
        Files.list(Path.of(System.getProperty("bracket.root"), "grammar/src/test/bad-plans"))) {
      return files.filter(file -> !file.toString().endsWith(".expected")).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("plans")
  void givesItsMessages(Path plan) throws IOException {
    String messages = Plans.messages(plan.getFileName().toString(), Files.readString(plan));
    assertNotEquals("", messages);
    Path expected = plan.resolveSibling(plan.getFileName() + ".expected");
    if (System.getProperty("regenerate") != null) {
      Files.writeString(expected, messages);
    }
    assertEquals(Files.readString(expected), messages);
  }
}
