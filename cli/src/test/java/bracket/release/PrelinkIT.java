package bracket.release;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import bracket.cli.Outside;
import bracket.cli.Ran;
import bracket.lsp.Editor;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The build's rewriting of lambdas and records, against Java's own linking of them. */
class PrelinkIT {
  private static final String SAMPLE =
      """
      package sample;
      import java.util.*;
      import java.util.function.*;
      public class Main {
        record All(boolean z, char c, byte b, short s, int i, long j, float f, double d, String t) {}
        record None() {}
        interface Named { default Supplier<String> later() { return () -> getClass().getName(); } }
        static class Inner implements Named {
          private final int own = 7;
          private Inner() {}
          private long twice(long n) { return 2 * n + own; }
          IntToDoubleFunction widened() { return this::twice; }
        }
        static All all(double d) { return new All(true, 'c', (byte) -1, (short) 2, 3, 1L << 40, 5, d, null); }
        public static void main(String[] none) {
          long big = 1L << 35;
          double half = 0.5;
          Supplier<Inner> make = Inner::new;
          ToLongFunction<Integer> unboxed = make.get()::twice;
          Function<String, Object> boxed = String::length;
          ToDoubleFunction<List<?>> ofInterface = List::size;
          List<String> kept = new ArrayList<>();
          Consumer<String> discards = kept::add;
          discards.accept("x");
          LongConsumer discardsLong = make.get()::twice;
          discardsLong.accept(1);
          IntFunction<int[]> array = int[]::new;
          IntToDoubleFunction captures = i -> big + half + i;
          System.out.println(Arrays.asList(
              unboxed.applyAsLong(4), boxed.apply("abc"), ofInterface.applyAsDouble(kept),
              array.apply(2).length, captures.applyAsDouble(1), make.get().widened().applyAsDouble(3),
              make.get().later().get(), all(0).hashCode(), all(0).equals(all(-0.0)),
              all(Double.NaN).equals(all(Double.NaN)), all(1).equals(null), all(1).equals("text"),
              new None().equals(new None()), new None().hashCode(), all(1)));
        }
      }
      """;

  private static void tool(String name, Object... arguments) {
    String[] words = List.of(arguments).stream().map(String::valueOf).toArray(String[]::new);
    assertEquals(0, ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, words));
  }

  @Test
  void aProgramPrintsTheSameAndLinksNoLambdaOfItsOwn(@TempDir Path folder) {
    Path jar = folder.resolve("sample.jar");
    Path classes = folder.resolve("classes");
    tool("javac", "--release", 17, "-d", classes, Ran.write(folder.resolve("Main.java"), SAMPLE));
    tool("jar", "cfe", jar, "sample.Main", "-C", classes, ".");
    Object[] run = {Editor.JAVA, "-Xlog:class+load:file=loaded.txt", "-jar", jar};
    Ran before = Outside.run(folder, run);
    assertEquals(0, before.exit(), before.err());
    assertTrue(Ran.read(folder.resolve("loaded.txt")).contains("source: sample.Main"));

    Path source = Ran.ROOT.resolve("release/tools/Prelink.java");
    String libraries = System.getProperty("java.class.path");
    assertEquals(
        new Ran(0, "", ""),
        Outside.run(folder, Editor.JAVA, "-cp", libraries, source, jar, "sample/"));
    assertEquals(before, Outside.run(folder, run));
    assertFalse(Ran.read(folder.resolve("loaded.txt")).contains("source: sample.Main"));
  }

  @Test
  void everyClassOfTheJarPassesJavasVerifier() throws IOException, ClassNotFoundException {
    Path jar = Ran.ROOT.resolve("cli/target/bracket.jar");
    try (ZipFile files = new ZipFile(jar.toFile());
        URLClassLoader loader =
            new URLClassLoader(
                new URL[] {jar.toUri().toURL()}, ClassLoader.getPlatformClassLoader())) {
      List<String> names =
          files.stream()
              .map(ZipEntry::getName)
              .filter(name -> name.startsWith("bracket/") && name.endsWith(".class"))
              .map(name -> name.replaceFirst("\\.class$", "").replace('/', '.'))
              .toList();
      assertTrue(names.contains("bracket.cli.Main$$Lambda0"));
      for (String name : names) {
        // Asking for its methods links a class, and so verifies it.
        Class.forName(name, false, loader).getDeclaredMethods();
      }
    }
  }
}
