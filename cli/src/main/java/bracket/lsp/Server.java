package bracket.lsp;

import bracket.pipeline.DeepStack;
import bracket.pipeline.Version;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.jspecify.annotations.Nullable;

/** A session of the Language Server Protocol: its start, what it offers, and its end. */
public final class Server implements LanguageServer {
  private static final Logger LIBRARY_LOG = Logger.getLogger("org.eclipse.lsp4j");

  private final CompletableFuture<LanguageClient> editor = new CompletableFuture<>();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final Documents documents =
      new Documents(params -> editor.join().publishDiagnostics(params));
  private volatile boolean shutDown;

  private Server() {}

  /** Serves until the editor says so or goes away. True if it asked for a shutdown first. */
  public static boolean serve(InputStream in, OutputStream out, PrintWriter log) {
    LIBRARY_LOG.setUseParentHandlers(false);
    LIBRARY_LOG.addHandler(new OneLine(log));
    Server server = new Server();
    ExecutorService threads = Executors.newCachedThreadPool(DeepStack::thread);
    Launcher<LanguageClient> launcher =
        LSPLauncher.createServerLauncher(server, in, out, threads, new Lifecycle()::wrap);
    server.editor.complete(launcher.getRemoteProxy());
    Future<?> listening = launcher.startListening();
    threads.execute(
        () -> {
          try {
            listening.get();
          } catch (InterruptedException | ExecutionException e) {
            log.println("error: the editor's messages could not be read: " + e.getMessage());
          }
          server.exit();
        });
    return server.ended.join();
  }

  @Override
  public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
    ServerCapabilities offered = new ServerCapabilities();
    offered.setTextDocumentSync(TextDocumentSyncKind.Full);
    offered.setHoverProvider(true);
    offered.setCompletionProvider(new CompletionOptions());
    offered.setDefinitionProvider(true);
    offered.setDocumentFormattingProvider(true);
    return CompletableFuture.completedFuture(
        new InitializeResult(offered, new ServerInfo("bracket", Version.NUMBER)));
  }

  @Override
  public CompletableFuture<@Nullable Object> shutdown() {
    shutDown = true;
    return CompletableFuture.<@Nullable Object>completedFuture(null);
  }

  @Override
  public void exit() {
    ended.complete(shutDown);
  }

  @Override
  public TextDocumentService getTextDocumentService() {
    return documents;
  }

  @Override
  public WorkspaceService getWorkspaceService() {
    return new Workspace();
  }

  @Override
  public void setTrace(SetTraceParams params) {}

  /** A plan stands alone, so nothing else in the workspace matters. */
  private static final class Workspace implements WorkspaceService {
    @Override
    public void didChangeConfiguration(DidChangeConfigurationParams params) {}

    @Override
    public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {}
  }

  /** LSP4J's complaints, without their stack traces. */
  private static final class OneLine extends Handler {
    private final PrintWriter log;

    OneLine(PrintWriter log) {
      this.log = log;
    }

    @Override
    public void publish(LogRecord entry) {
      log.println("warning: " + entry.getMessage());
    }

    @Override
    public void flush() {
      log.flush();
    }

    @Override
    public void close() {}
  }
}
