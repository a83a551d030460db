package bracket.runtime.work;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Runs numbered jobs on some threads. Answers come back in the jobs' order, whatever their timing.
 */
public record Workers(int threads, Progress progress) {
  public static final Workers ONE = new Workers(1, Progress.NONE);

  private static final long STACK_BYTES = 64L << 20;

  /** Shows the jobs' progress under the name {@code task}, unless that is empty. */
  public <T> List<T> map(String task, int jobs, IntFunction<T> job) {
    List<@Nullable T> answers = new ArrayList<>(Collections.nCopies(jobs, null));
    AtomicInteger next = new AtomicInteger();
    AtomicInteger done = new AtomicInteger();
    Map<Integer, Throwable> failures = new ConcurrentHashMap<>();
    Runnable work =
        () -> {
          while (failures.isEmpty()) {
            int i = next.getAndIncrement();
            if (i >= jobs) {
              return;
            }
            try {
              answers.set(i, job.apply(i));
            } catch (RuntimeException | Error failure) {
              failures.put(i, failure);
            }
            if (!task.isEmpty()) {
              progress.update(task, done.incrementAndGet(), jobs);
            }
          }
        };
    List<Thread> helpers =
        IntStream.range(1, Math.min(threads, jobs))
            .mapToObj(i -> new Thread(null, work, "bracket-" + i, STACK_BYTES))
            .toList();
    helpers.forEach(Thread::start);
    work.run();
    helpers.forEach(Workers::join);
    if (!failures.isEmpty()) {
      Throwable first = Objects.requireNonNull(failures.get(Collections.min(failures.keySet())));
      if (first instanceof Error error) {
        throw error;
      }
      throw (RuntimeException) first;
    }
    return answers.stream().map(Objects::requireNonNull).toList();
  }

  private static void join(Thread thread) {
    try {
      thread.join();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException("the run was interrupted", e);
    }
  }
}
