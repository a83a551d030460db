package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A command line, run in this process, and what it printed. */
public record Ran(int exit, String out, String err) {
  public static final Path ROOT =
      Path.of(System.getProperty("bracket.root")).toAbsolutePath().normalize();

  public static Ran command(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exit =
        Main.execute(
            new PrintWriter(out),
            new PrintWriter(err),
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new));
    return new Ran(exit, out.toString(), err.toString());
  }

  /** Writes plan.bracket and data.csv into a folder, and runs them with {@code --json}. */
  public static Ran plan(Path folder, String plan, String data, Object... flags) {
    write(folder.resolve("data.csv"), data);
    return file(write(folder.resolve("plan.bracket"), plan), folder, flags);
  }

  /** Runs a plan's file with {@code --json}, writing into {@code folder/out}. */
  public static Ran file(Path plan, Path folder, Object... flags) {
    return command(
        Stream.concat(
                Stream.of("run", plan, "--json", "--out", folder.resolve("out")),
                Arrays.stream(flags))
            .toArray());
  }

  public static Path write(Path file, String text) {
    try {
      Files.createDirectories(file.getParent());
      return Files.writeString(file, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String read(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The files under a folder whose names match, in order. */
  public static List<Path> files(Path folder, String pattern) {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(
              file -> Files.isRegularFile(file) && file.getFileName().toString().matches(pattern))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Standard output as JSON, of a command that must have succeeded. */
  public JsonNode json() {
    assertEquals(0, exit, err);
    try {
      return new ObjectMapper().readTree(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public JsonNode result(String name) {
    return result(name, "baseline");
  }

  public JsonNode result(String name, String scenario) {
    for (JsonNode result : json().get("results")) {
      if (result.get("name").asText().equals(name)
          && result.get("scenario").asText().equals(scenario)) {
        return result;
      }
    }
    throw new AssertionError("no result " + name + " in " + scenario + ": " + out);
  }

  /** A number of a baseline result, by a JSON pointer such as {@code /interval/lower}. */
  public double number(String name, String pointer) {
    JsonNode node = result(name).at(pointer);
    assertTrue(node.isNumber(), () -> pointer + " is no number in " + result(name));
    return node.asDouble();
  }
}
