package bracket.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --out} flag of the commands that write a plan's results. */
final class OutFlag {
  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write (default: out/<plan's name>).")
  @Nullable Path path;
}
