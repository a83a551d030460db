package bracket.lsp;

import java.util.Objects;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.RemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.NotificationMessage;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseMessage;
import org.jspecify.annotations.Nullable;

/**
 * Lets messages reach the server only between {@code initialize} and {@code shutdown}. Outside that
 * span a request gets the protocol's error, and a notification other than {@code exit} is dropped.
 */
final class Lifecycle {
  private @Nullable MessageConsumer toEditor;
  private boolean initialized;
  private boolean shutDown;

  /** LSP4J passes both directions through here. Its endpoint takes the editor's messages. */
  MessageConsumer wrap(MessageConsumer next) {
    if (next instanceof RemoteEndpoint) {
      return message -> receive(message, next);
    }
    toEditor = next;
    return next;
  }

  /** One thread reads the messages, so their order decides and no lock is needed. */
  private void receive(Message message, MessageConsumer server) {
    if (message instanceof RequestMessage request) {
      initialized |= request.getMethod().equals("initialize");
      if (shutDown) {
        refuse(request, ResponseErrorCode.InvalidRequest, "the server has been shut down");
      } else if (!initialized) {
        refuse(request, ResponseErrorCode.ServerNotInitialized, "'initialize' must come first");
      } else {
        shutDown = request.getMethod().equals("shutdown");
        server.consume(request);
      }
    } else if ((initialized && !shutDown)
        || (message instanceof NotificationMessage notice && notice.getMethod().equals("exit"))) {
      server.consume(message);
    }
  }

  private void refuse(RequestMessage request, ResponseErrorCode code, String reason) {
    ResponseMessage response = new ResponseMessage();
    response.setRawId(request.getRawId());
    response.setError(new ResponseError(code, reason, null));
    Objects.requireNonNull(toEditor).consume(response);
  }
}
