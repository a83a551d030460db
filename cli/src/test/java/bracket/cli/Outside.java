package bracket.cli;

import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Assumptions;

/** Programs that some tests need and that a user may not have. */
public final class Outside {
  private Outside() {}

  /** The program's path. Without it the test is skipped, or in CI fails. */
  public static Path require(String program) {
    Optional<Path> found =
        Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator))
            .map(folder -> Path.of(folder, program))
            .filter(Files::isExecutable)
            .findFirst();
    if (found.isEmpty()) {
      assertNotEquals("true", System.getenv("CI"), program + " must be installed in CI");
      System.err.println("SKIPPED: this test needs " + program);
      Assumptions.abort(program + " is not installed");
    }
    return found.orElseThrow();
  }

  /** Runs a command in a folder, and returns its exit code and its two streams. */
  public static Ran run(Path folder, Object... command) {
    try {
      Path out = Files.createTempFile("bracket", ".out");
      Path err = Files.createTempFile("bracket", ".err");
      try {
        Process process =
            new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
                .directory(folder.toFile())
                .redirectOutput(out.toFile())
                .redirectError(err.toFile())
                .start();
        process.getOutputStream().close();
        return new Ran(process.waitFor(), Ran.read(out), Ran.read(err));
      } finally {
        Files.delete(out);
        Files.delete(err);
      }
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(e);
    }
  }
}
