package bracket.cli;

import bracket.runtime.work.Progress;
import java.util.Timer;
import java.util.TimerTask;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarConsumer;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar on standard error, which appears only once work has taken a second, and then clears. */
final class TerminalProgress implements Progress, AutoCloseable {
  private static final int WIDTH = 72;
  private static final long DELAY_MILLISECONDS = 1_000;

  private final Timer timer = new Timer(true);
  private @Nullable ProgressBar bar;
  private String task = "solving";
  private int done;
  private int total = -1;
  private boolean closed;

  TerminalProgress() {
    if (isTerminal()) {
      timer.schedule(
          new TimerTask() {
            @Override
            public void run() {
              show();
            }
          },
          DELAY_MILLISECONDS);
    }
  }

  /** The launcher says whether standard error is a terminal, which Java 17 cannot tell. */
  static boolean isTerminal() {
    return Boolean.getBoolean("bracket.terminal");
  }

  private synchronized void show() {
    if (!closed) {
      bar =
          new ProgressBarBuilder()
              .setInitialMax(total)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(200)
              .continuousUpdate()
              .hideEta()
              .setConsumer(new Line())
              .build();
      update(task, done, total);
    }
  }

  @Override
  public synchronized void update(String name, int finished, int all) {
    task = name.replaceAll("\\p{Cc}", " ");
    done = finished;
    total = all;
    if (bar != null) {
      bar.maxHint(all).stepTo(finished).setExtraMessage(task);
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    timer.cancel();
    if (bar != null) {
      bar.close();
    }
  }

  private static final class Line implements ProgressBarConsumer {
    @Override
    public int getMaxRenderedLength() {
      return WIDTH;
    }

    @Override
    public void accept(String rendered) {
      System.err.print("\r" + rendered + " ".repeat(Math.max(0, WIDTH - rendered.length())));
      System.err.flush();
    }

    @Override
    public void close() {
      System.err.print("\r" + " ".repeat(WIDTH) + "\r");
      System.err.flush();
    }
  }
}
