package bracket.pipeline;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;

/** Threads whose stacks hold the deepest recursion that a plan within the limits can cause. */
public final class DeepStack {
  private static final long BYTES = 256L << 20;

  private DeepStack() {}

  /** A thread, not yet started, that does not keep the process alive. */
  public static Thread thread(Runnable work) {
    Thread thread = new Thread(null, work, "bracket", BYTES);
    thread.setDaemon(true);
    return thread;
  }

  /** Waits for work on such a thread, and throws whatever it throws. */
  public static <T> T call(Supplier<T> work) {
    try {
      return CompletableFuture.supplyAsync(work, job -> thread(job).start()).join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : e;
    }
  }
}
