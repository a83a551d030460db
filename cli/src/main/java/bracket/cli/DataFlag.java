package bracket.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --data} flag. */
final class DataFlag {
  @Option(
      names = "--data",
      paramLabel = "FILE",
      description = "Use this data file in place of the plan's.")
  @Nullable Path path;
}
