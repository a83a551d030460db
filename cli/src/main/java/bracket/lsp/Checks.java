package bracket.lsp;

import bracket.compiler.types.BeyondReach;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.pipeline.DeepStack;
import bracket.runtime.numerics.Unsolved;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Checks one document's versions in the background, and publishes only what concerns the newest.
 *
 * <p>A check cannot be stopped, so a slow one is left to finish while a second thread takes the
 * newer versions. While the newest is overdue, its syntax errors stand in for the whole check.
 */
final class Checks {
  private static final Executor AFTER_A_PAUSE =
      CompletableFuture.delayedExecutor(150, TimeUnit.MILLISECONDS, Runnable::run);
  private static final Executor WHEN_OVERDUE =
      CompletableFuture.delayedExecutor(2, TimeUnit.SECONDS, Runnable::run);

  private final Function<Document, List<Diagnostic>> check;
  private final BiConsumer<Document, List<Diagnostic>> publish;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          2,
          2,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(1),
          DeepStack::thread,
          new ThreadPoolExecutor.DiscardOldestPolicy());
  private @Nullable Document awaited;

  Checks(
      Function<Document, List<Diagnostic>> check, BiConsumer<Document, List<Diagnostic>> publish) {
    this.check = check;
    this.publish = publish;
  }

  synchronized void start(Document document) {
    awaited = document;
    AFTER_A_PAUSE.execute(
        () -> ifAwaited(document, () -> threads.execute(() -> checkAll(document))));
    WHEN_OVERDUE.execute(
        () -> ifAwaited(document, () -> DeepStack.thread(() -> checkSyntax(document)).start()));
  }

  /** Nothing is published after this. */
  synchronized void stop() {
    awaited = null;
    threads.shutdown();
  }

  private void checkAll(Document document) {
    List<Diagnostic> found = attempt(document, check);
    ifAwaited(
        document,
        () -> {
          awaited = null;
          publish.accept(document, found);
        });
  }

  private void checkSyntax(Document document) {
    Diagnostics diagnostics = new Diagnostics();
    List<Diagnostic> found =
        attempt(
            document,
            same -> {
              same.parse(diagnostics);
              return diagnostics.all();
            });
    ifAwaited(document, () -> publish.accept(document, found));
  }

  private synchronized void ifAwaited(Document document, Runnable action) {
    if (document.equals(awaited)) {
      action.run();
    }
  }

  private static List<Diagnostic> attempt(
      Document document, Function<Document, List<Diagnostic>> check) {
    try {
      return check.apply(document);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      return List.of(
          new Diagnostic(
              true,
              document.source().span(0, 0),
              "this plan could not be checked: "
                  + (e instanceof BeyondReach || e instanceof Unsolved ? e.getMessage() : e),
              "'bracket check' says more"));
    }
  }
}
