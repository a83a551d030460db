package bracket.cli;

import bracket.grammar.source.Printable;
import bracket.runtime.work.Progress;
import java.io.PrintWriter;
import java.util.Timer;
import java.util.TimerTask;

/**
 * A bar that appears only once work has taken a second, and clears itself. The progressbar library
 * cannot draw without JLine, which brings native code.
 */
final class TerminalProgress implements Progress, AutoCloseable {
  private static final int BAR = 30;
  private static final int LABEL = 24;
  private static final long DELAY_MILLISECONDS = 1_000;
  private static final long PERIOD_MILLISECONDS = 200;

  private final PrintWriter terminal;
  private final Timer timer = new Timer(true);
  private final long started = System.nanoTime();
  private String task = "solving";
  private int done;
  private int total;
  private int drawn;
  private boolean closed;

  TerminalProgress(PrintWriter terminal) {
    this.terminal = terminal;
    timer.schedule(
        new TimerTask() {
          @Override
          public void run() {
            draw();
          }
        },
        DELAY_MILLISECONDS,
        PERIOD_MILLISECONDS);
  }

  /** The launcher says whether standard error is a terminal, which Java 17 cannot tell. */
  static boolean isTerminal() {
    return Boolean.getBoolean("bracket.terminal");
  }

  synchronized void draw() {
    if (!closed) {
      int filled = total == 0 ? 0 : (int) ((long) BAR * done / total);
      show(
          "["
              + "=".repeat(filled)
              + " ".repeat(BAR - filled)
              + "] "
              + task
              + (total == 0 ? "" : " " + done + "/" + total)
              + ", "
              + (System.nanoTime() - started) / 1_000_000_000
              + " s");
    }
  }

  private void show(String line) {
    terminal.print(
        "\r"
            + line
            + " ".repeat(Math.max(0, drawn - line.length()))
            + (line.isEmpty() ? "\r" : ""));
    terminal.flush();
    drawn = line.length();
  }

  @Override
  public synchronized void update(String name, int finished, int all) {
    task = Printable.of(name.substring(0, Math.min(LABEL, name.length())));
    done = finished;
    total = all;
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    if (drawn > 0) {
      show("");
    }
  }
}
