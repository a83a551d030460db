package bracket.runtime.data;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.compiler.check.DataSettings;
import bracket.compiler.model.DataSpec;
import bracket.compiler.model.Domain;
import bracket.grammar.Syntax;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.tree.SyntaxTree;
import bracket.runtime.table.DataError;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;

/** Loads a file with a data block and needs that are written as in a plan. */
final class Read {
  private Read() {}

  static Path write(Path file, byte[] bytes) {
    try {
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static Path write(Path folder, String text) {
    return write(folder.resolve("data.csv"), text.getBytes(StandardCharsets.UTF_8));
  }

  private static SyntaxTree parse(String settings, Diagnostics diagnostics) {
    SyntaxTree tree =
        Syntax.parse(new Source("plan.bracket", "data {\n" + settings + "\n}"), diagnostics);
    assertEquals(List.of(), diagnostics.all().stream().map(Diagnostic::render).toList());
    return tree;
  }

  static DataSpec spec(String settings) {
    Diagnostics diagnostics = new Diagnostics();
    DataSpec spec = DataSettings.check(parse(settings, diagnostics), diagnostics).get(0);
    assertEquals(List.of(), diagnostics.all().stream().map(Diagnostic::render).toList());
    return spec;
  }

  static ColumnRequest predictor(String expression) {
    return ColumnRequest.predictor(spec("adjust for " + expression).adjust().get(0));
  }

  static ColumnRequest number(String expression) {
    return ColumnRequest.number(predictor(expression).measure());
  }

  static ColumnRequest in(String column, Domain domain) {
    return new ColumnRequest(
        "V", number(column).measure(), ColumnRequest.Kind.VARIABLE, domain, List.of());
  }

  static ColumnRequest labels(String column, String... labels) {
    return in(column, new Domain.Labels(List.of(labels)));
  }

  static ColumnRequest codes(String column, double... codes) {
    return in(column, new Domain.Numbers(codes));
  }

  static Dataset dataset(Path file, String settings, ColumnRequest... requests) {
    return Loader.load(DataSource.file(file), spec(settings), List.of(requests));
  }

  /** One number of every unit, in rising order. */
  static List<Double> values(Path file, String settings, ColumnRequest request) {
    return units(dataset(file, settings, request)).stream().map(unit -> unit.get(0)).toList();
  }

  /** Each unit's values, in the dataset's order. */
  static List<List<Double>> units(Dataset dataset) {
    return IntStream.range(0, dataset.rows())
        .boxed()
        .flatMap(
            row ->
                Collections.nCopies(
                    (int) dataset.counts()[row],
                    Arrays.stream(dataset.columns()).map(column -> column[row]).toList())
                    .stream())
        .toList();
  }

  static List<List<Double>> sorted(List<List<Double>> units) {
    return units.stream()
        .sorted((a, b) -> Arrays.compare(a.toArray(Double[]::new), b.toArray(Double[]::new)))
        .toList();
  }

  static void assertRefused(String mention, Path file, String settings, ColumnRequest... requests) {
    assertMentions(
        mention,
        assertThrows(DataError.class, () -> dataset(file, settings, requests)).getMessage());
  }

  static void assertNoted(String mention, Dataset dataset) {
    assertMentions(mention, String.join("\n", dataset.summary().guesses()));
  }

  static void assertWarned(String mention, Dataset dataset) {
    assertMentions(mention, String.join("\n", dataset.summary().warnings()));
  }

  static void assertMentions(String mention, String message) {
    assertTrue(message.contains(mention), () -> "'" + mention + "' is not in: " + message);
  }

  /** Overwrites, cuts or inserts a few bytes. */
  static byte[] damage(byte[] whole, Random random) {
    byte[] bytes =
        random.nextInt(4) == 0
            ? Arrays.copyOf(whole, 1 + random.nextInt(whole.length + 9))
            : whole.clone();
    byte[] telling = {0, -1, 127, -128, '"', ',', '\n', ' ', ';', '.', '<'};
    for (int i = random.nextInt(5); i >= 0; i--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextBoolean() ? (byte) random.nextInt() : telling[random.nextInt(telling.length)];
    }
    return bytes;
  }

  /** Whether a file loads. Anything but a data error fails the test. */
  static boolean loads(Path file, ColumnRequest... requests) {
    try {
      return dataset(file, "", requests).rows() > 0;
    } catch (DataError e) {
      assertMentions(file.toString(), e.getMessage());
      return false;
    }
  }

  static byte[] gzip(byte[] bytes, int times) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    // Members in a row make one gzip file.
    ByteBuffer all = ByteBuffer.allocate(packed.size() * times);
    IntStream.range(0, times).forEach(time -> all.put(packed.toByteArray()));
    return all.array();
  }
}
