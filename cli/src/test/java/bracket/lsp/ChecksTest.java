package bracket.lsp;

import static org.junit.jupiter.api.Assertions.assertEquals;

import bracket.grammar.source.Diagnostic;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** Checks that never end, or end badly. */
class ChecksTest {
  private final BlockingQueue<String> published = new LinkedBlockingQueue<>();

  private Checks checks(Function<OpenDocument, List<Diagnostic>> check) {
    return new Checks(
        check,
        (document, found) ->
            published.add(
                document.version() + " " + found.stream().map(Diagnostic::message).toList()));
  }

  private String next() throws InterruptedException {
    return published.poll(2, TimeUnit.MINUTES);
  }

  @Test
  void aStuckCheckHoldsUpNeitherSyntaxErrorsNorLaterVersions() throws Exception {
    CompletableFuture<List<Diagnostic>> stuck = new CompletableFuture<>();
    Checks checks =
        checks(
            document ->
                document.version() == 1
                    ? stuck.join()
                    : List.of(new Diagnostic(false, document.source().span(0, 0), "whole", "")));
    checks.start(OpenDocument.of("a", 1, "bound b: (", false));
    assertEquals("1 [this '(' is never closed]", next());
    checks.start(OpenDocument.of("a", 2, "", false));
    assertEquals("2 [whole]", next());

    stuck.complete(List.of());
    checks.start(OpenDocument.of("a", 3, "", false));
    assertEquals("3 [whole]", next(), "the stale answer is dropped");
    checks.stop();
  }

  @Test
  void aCheckThatFailsIsAMessage() throws Exception {
    Checks checks =
        checks(
            document -> {
              throw new OutOfMemoryError("heap");
            });
    checks.start(OpenDocument.of("a", 1, "", false));
    assertEquals("1 [this plan could not be checked: java.lang.OutOfMemoryError: heap]", next());
    checks.stop();
  }
}
