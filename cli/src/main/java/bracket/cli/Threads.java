package bracket.cli;

import bracket.pipeline.RefusedException;
import bracket.runtime.work.Progress;
import bracket.runtime.work.Workers;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The {@code --threads} flag, and the progress bar that long work shows on a terminal. */
final class Threads {
  private static final int MOST = 256;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "Threads to use (default: all cores). Results are the same for any number.")
  int threads = Runtime.getRuntime().availableProcessors();

  <T> T run(Function<Workers, T> work) {
    if (threads < 1) {
      throw new RefusedException("error: --threads must be at least 1");
    }
    if (!TerminalProgress.isTerminal()) {
      return work.apply(new Workers(Math.min(threads, MOST), Progress.NONE));
    }
    PrintWriter terminal =
        new PrintWriter(new OutputStreamWriter(System.err, StandardCharsets.UTF_8));
    try (TerminalProgress progress = new TerminalProgress(terminal)) {
      return work.apply(new Workers(Math.min(threads, MOST), progress));
    }
  }
}
