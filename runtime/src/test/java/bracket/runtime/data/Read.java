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
    DataSpec spec = DataSettings.check(parse(settings, diagnostics), diagnostics);
    assertEquals(List.of(), diagnostics.all().stream().map(Diagnostic::render).toList());
    return spec;
  }

  static Need predictor(String expression) {
    return Need.predictor(spec("adjust for " + expression).adjust().get(0));
  }

  static Need number(String expression) {
    return Need.number(predictor(expression).measure());
  }

  static Need in(String column, Domain domain) {
    return new Need("V", number(column).measure(), Need.Kind.VARIABLE, domain, List.of());
  }

  static Need labels(String column, String... labels) {
    return in(column, new Domain.Labels(List.of(labels)));
  }

  static Need codes(String column, double... codes) {
    return in(column, new Domain.Numbers(codes));
  }

  static Dataset frame(Path file, String settings, Need... needs) {
    return Loader.load(DataSource.file(file), spec(settings), List.of(needs));
  }

  /** One number of every unit, in rising order. */
  static List<Double> values(Path file, String settings, Need need) {
    return units(frame(file, settings, need)).stream().map(unit -> unit.get(0)).toList();
  }

  /** Each unit's values, in the frame's order. */
  static List<List<Double>> units(Dataset frame) {
    return IntStream.range(0, frame.rows())
        .boxed()
        .flatMap(
            row ->
                Collections.nCopies(
                    (int) frame.counts()[row],
                    Arrays.stream(frame.columns()).map(column -> column[row]).toList())
                    .stream())
        .toList();
  }

  static List<List<Double>> sorted(List<List<Double>> units) {
    return units.stream()
        .sorted((a, b) -> Arrays.compare(a.toArray(Double[]::new), b.toArray(Double[]::new)))
        .toList();
  }

  static void assertRefused(String mention, Path file, String settings, Need... needs) {
    assertMentions(
        mention, assertThrows(DataError.class, () -> frame(file, settings, needs)).getMessage());
  }

  static void assertNoted(String mention, Dataset frame) {
    assertMentions(mention, String.join("\n", frame.summary().guesses()));
  }

  static void assertWarned(String mention, Dataset frame) {
    assertMentions(mention, String.join("\n", frame.summary().warnings()));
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
  static boolean loads(Path file, Need... needs) {
    try {
      return frame(file, "", needs).rows() > 0;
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
