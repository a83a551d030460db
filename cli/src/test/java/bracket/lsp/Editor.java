package bracket.lsp;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializedParams;
import org.eclipse.lsp4j.MessageActionItem;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.ShowMessageRequestParams;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;

/** An LSP4J client, talking to {@code bracket lsp} in a child process. */
public final class Editor implements LanguageClient, AutoCloseable {
  public static final String JAVA =
      Path.of(System.getProperty("java.home"), "bin", "java").toString();

  final Process process;
  final LanguageServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final BlockingQueue<PublishDiagnosticsParams> published = new LinkedBlockingQueue<>();
  private int version;

  /** {@code program} is how Java finds Bracket. */
  public Editor(String... program) throws Exception {
    this(List.of(program));
    initialize();
  }

  private Editor(List<String> program) throws Exception {
    List<String> command = new ArrayList<>(List.of(JAVA, "-XX:TieredStopAtLevel=1"));
    command.addAll(program);
    command.addAll(List.of("lsp", "--stdio"));
    process = new ProcessBuilder(command).start();
    Launcher<LanguageServer> launcher =
        LSPLauncher.createClientLauncher(
            this, process.getInputStream(), process.getOutputStream(), threads, same -> same);
    launcher.startListening();
    server = launcher.getRemoteProxy();
  }

  void initialize() throws Exception {
    InitializeParams start = new InitializeParams();
    start.setCapabilities(new ClientCapabilities());
    assertEquals("bracket", await(server.initialize(start)).getServerInfo().getName());
    server.initialized(new InitializedParams());
  }

  static Editor start() throws Exception {
    Editor editor = uninitialized();
    editor.initialize();
    return editor;
  }

  static Editor uninitialized() throws Exception {
    return new Editor(List.of("-cp", System.getProperty("java.class.path"), "bracket.cli.Main"));
  }

  /** The limit only turns a hang into a failure. */
  static <T> T await(Future<T> answer) throws Exception {
    return answer.get(2, TimeUnit.MINUTES);
  }

  public void open(String uri, String text) {
    server
        .getTextDocumentService()
        .didOpen(new DidOpenTextDocumentParams(new TextDocumentItem(uri, "", ++version, text)));
  }

  void change(String uri, String text) {
    server
        .getTextDocumentService()
        .didChange(
            new DidChangeTextDocumentParams(
                new VersionedTextDocumentIdentifier(uri, ++version),
                List.of(new TextDocumentContentChangeEvent(text))));
  }

  /** The next messages about the version that was sent last, or about a closed document. */
  public List<Diagnostic> problems(String uri) throws InterruptedException {
    while (true) {
      PublishDiagnosticsParams next = published.poll(2, TimeUnit.MINUTES);
      assertNotNull(next, "nothing was published");
      if (next.getUri().equals(uri)
          && (next.getVersion() == null || next.getVersion() == version)) {
        return next.getDiagnostics();
      }
    }
  }

  /** As {@link #problems}, past the empty list that stands in for an overdue check. */
  List<Diagnostic> someProblems(String uri) throws InterruptedException {
    List<Diagnostic> found = problems(uri);
    return found.isEmpty() ? problems(uri) : found;
  }

  @Override
  public void publishDiagnostics(PublishDiagnosticsParams diagnostics) {
    published.add(diagnostics);
  }

  @Override
  public void telemetryEvent(Object event) {}

  @Override
  public void showMessage(MessageParams message) {}

  @Override
  public void logMessage(MessageParams message) {}

  @Override
  public CompletableFuture<MessageActionItem> showMessageRequest(ShowMessageRequestParams request) {
    return new CompletableFuture<>();
  }

  @Override
  public void close() {
    process.destroyForcibly();
    threads.shutdown();
  }
}
