package bracket.lsp;

import bracket.compiler.types.ModelTooLargeException;
import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.pipeline.DeepStack;
import bracket.runtime.numerics.UnsolvedException;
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

  private final Function<OpenDocument, List<Diagnostic>> check;
  private final BiConsumer<OpenDocument, List<Diagnostic>> publish;
  private final ThreadPoolExecutor threads =
      new ThreadPoolExecutor(
          2,
          2,
          0,
          TimeUnit.SECONDS,
          new ArrayBlockingQueue<>(1),
          DeepStack::thread,
          new ThreadPoolExecutor.DiscardOldestPolicy());
  private @Nullable OpenDocument awaited;

  Checks(
      Function<OpenDocument, List<Diagnostic>> check,
      BiConsumer<OpenDocument, List<Diagnostic>> publish) {
    this.check = check;
    this.publish = publish;
  }

  synchronized void start(OpenDocument document) {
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

  private void checkAll(OpenDocument document) {
    List<Diagnostic> found = attempt(document, check);
    ifAwaited(
        document,
        () -> {
          awaited = null;
          publish.accept(document, found);
        });
  }

  private void checkSyntax(OpenDocument document) {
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

  private synchronized void ifAwaited(OpenDocument document, Runnable action) {
    if (document.equals(awaited)) {
      action.run();
    }
  }

  private static List<Diagnostic> attempt(
      OpenDocument document, Function<OpenDocument, List<Diagnostic>> check) {
    try {
      return check.apply(document);
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError e) {
      return List.of(
          new Diagnostic(
              true,
              document.source().span(0, 0),
              "this plan could not be checked: "
                  + (e instanceof ModelTooLargeException || e instanceof UnsolvedException
                      ? e.getMessage()
                      : e),
              "'bracket check' says more"));
    }
  }
}
