package bracket.lsp;

import static bracket.lsp.Editor.await;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import org.eclipse.lsp4j.Hover;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.RemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.NotificationMessage;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.services.ServiceEndpoints;
import org.junit.jupiter.api.Test;

/** What the protocol asks of a server before {@code initialize} and after {@code shutdown}. */
class LifecycleTest {
  private static final String URI = "file:///trial.bracket";
  private static final String PLAN = "treatment D in {0, 1}\noutcome Y(D) in {0, 1}\n";

  private static Future<Hover> hover(Editor editor) {
    return editor
        .server
        .getTextDocumentService()
        .hover(new HoverParams(new TextDocumentIdentifier(URI), new Position(0, 10)));
  }

  private static int errorCode(Future<?> answer) {
    Throwable cause = assertThrows(ExecutionException.class, () -> await(answer)).getCause();
    return assertInstanceOf(ResponseErrorException.class, cause).getResponseError().getCode();
  }

  @Test
  void requestsAreServedOnlyBetweenInitializeAndShutdown() throws Exception {
    try (Editor editor = Editor.uninitialized()) {
      editor.open(URI, PLAN);
      assertEquals(-32002, errorCode(hover(editor)));
      assertEquals(-32002, errorCode(editor.server.shutdown()));
      editor.initialize();
      assertNull(await(hover(editor)), "the document was opened too early");
      editor.open(URI, PLAN);
      assertNotNull(await(hover(editor)));
      assertNull(await(editor.server.shutdown()));
      assertEquals(-32600, errorCode(hover(editor)));
      assertEquals(-32600, errorCode(editor.server.shutdown()));
      assertEquals(-32600, errorCode(editor.server.initialize(new InitializeParams())));
      editor.server.exit();
      assertEquals(0, await(editor.process.onExit()).exitValue());
    }
  }

  @Test
  void onlyExitIsNotifiedBeforeInitializeAndAfterShutdown() {
    List<Message> served = new ArrayList<>();
    MessageConsumer gate =
        new Lifecycle()
            .wrap(
                new RemoteEndpoint(answer -> {}, ServiceEndpoints.toEndpoint(new Object())) {
                  @Override
                  public void consume(Message message) {
                    served.add(message);
                  }
                });
    List.of(notice("$/setTrace"), notice("exit")).forEach(gate::consume);
    assertEquals(List.of(notice("exit")), served);
    served.clear();
    List.of(request("initialize"), request("shutdown"), notice("$/setTrace"), notice("exit"))
        .forEach(gate::consume);
    assertEquals(List.of(request("initialize"), request("shutdown"), notice("exit")), served);
  }

  private static Message request(String method) {
    RequestMessage request = new RequestMessage();
    request.setMethod(method);
    return request;
  }

  private static Message notice(String method) {
    NotificationMessage notice = new NotificationMessage();
    notice.setMethod(method);
    return notice;
  }
}
