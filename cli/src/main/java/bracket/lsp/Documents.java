package bracket.lsp;

import bracket.grammar.source.Diagnostic;
import bracket.grammar.source.Diagnostics;
import bracket.grammar.source.Source;
import bracket.grammar.tree.NameResolver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.jspecify.annotations.Nullable;

/**
 * The open plans. Messages arrive on one thread, which answers requests from the syntax alone; the
 * checks, which can be slow, run elsewhere.
 */
final class Documents implements TextDocumentService {
  private final Map<String, Open> open = new HashMap<>();
  private final Consumer<PublishDiagnosticsParams> editor;

  private record Open(OpenDocument document, Checks checks) {}

  Documents(Consumer<PublishDiagnosticsParams> editor) {
    this.editor = editor;
  }

  @Override
  public void didOpen(DidOpenTextDocumentParams params) {
    TextDocumentItem item = params.getTextDocument();
    boolean isYaml =
        "yaml".equals(item.getLanguageId())
            || new Source(item.getUri().replaceFirst("[?#].*", ""), "").isYaml();
    forget(item.getUri());
    update(
        OpenDocument.of(item.getUri(), item.getVersion(), item.getText(), isYaml),
        new Checks(OpenDocument::check, this::publish));
  }

  /** The server asks for the whole text with each change. */
  @Override
  public void didChange(DidChangeTextDocumentParams params) {
    String uri = params.getTextDocument().getUri();
    Open before = open.get(uri);
    if (before != null && !params.getContentChanges().isEmpty()) {
      update(
          OpenDocument.of(
              uri,
              Objects.requireNonNullElse(params.getTextDocument().getVersion(), 0),
              params.getContentChanges().get(params.getContentChanges().size() - 1).getText(),
              before.document().source().isYaml()),
          before.checks());
    }
  }

  @Override
  public void didClose(DidCloseTextDocumentParams params) {
    forget(params.getTextDocument().getUri());
    editor.accept(new PublishDiagnosticsParams(params.getTextDocument().getUri(), List.of()));
  }

  @Override
  public void didSave(DidSaveTextDocumentParams params) {}

  @Override
  public CompletableFuture<@Nullable Hover> hover(HoverParams params) {
    return CompletableFuture.<@Nullable Hover>completedFuture(
        at(params, Hovers::at).flatMap(hover -> hover).orElse(null));
  }

  @Override
  public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(
      CompletionParams params) {
    return CompletableFuture.completedFuture(
        Either.forLeft(at(params, Completions::at).orElse(List.of())));
  }

  @Override
  public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>>
      definition(DefinitionParams params) {
    return CompletableFuture.completedFuture(
        Either.forLeft(at(params, Documents::definitions).orElse(List.of())));
  }

  @Override
  public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams params) {
    return CompletableFuture.completedFuture(
        find(params.getTextDocument()).map(OpenDocument::format).orElse(List.of()));
  }

  private static List<Location> definitions(OpenDocument document, int offset) {
    return NameResolver.at(document.parse(new Diagnostics()), offset).stream()
        .map(link -> new Location(document.uri(), document.positions().range(link.definition())))
        .toList();
  }

  private <T> Optional<T> at(
      TextDocumentPositionParams params, BiFunction<OpenDocument, Integer, T> answer) {
    return find(params.getTextDocument())
        .map(document -> answer.apply(document, document.positions().offset(params.getPosition())));
  }

  private Optional<OpenDocument> find(TextDocumentIdentifier identifier) {
    return Optional.ofNullable(open.get(identifier.getUri())).map(Open::document);
  }

  private void update(OpenDocument document, Checks checks) {
    open.put(document.uri(), new Open(document, checks));
    checks.start(document);
  }

  private void forget(String uri) {
    Optional.ofNullable(open.remove(uri)).ifPresent(closed -> closed.checks().stop());
  }

  private void publish(OpenDocument document, List<Diagnostic> found) {
    editor.accept(
        new PublishDiagnosticsParams(document.uri(), document.problems(found), document.version()));
  }
}
