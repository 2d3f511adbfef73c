package org.mssr.dsl.ide.internal.lsp;

import com.google.common.base.Throwables;
import java.util.stream.Stream;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.RemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.NotificationMessage;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseMessage;

/** Lets the server work only between {@code initialize} and {@code shutdown}, and refuses what it does not offer. */
final class Lifecycle {
    private enum Stage {
        NEW,
        SERVING,
        SHUT_DOWN
    }

    private volatile Stage stage = Stage.NEW;
    private MessageConsumer toClient;

    void start() {
        stage = Stage.SERVING;
    }

    void shutDown() {
        stage = Stage.SHUT_DOWN;
    }

    boolean isShutDown() {
        return stage == Stage.SHUT_DOWN;
    }

    /** lsp4j passes both directions through here. Its endpoint is what takes the client's messages. */
    MessageConsumer guard(MessageConsumer next) {
        if (next instanceof RemoteEndpoint) {
            return message -> receive(message, next);
        }
        toClient = message -> {
            synchronized (this) {
                if (message instanceof ResponseMessage || !isShutDown()) {
                    next.consume(message);
                }
            }
        };
        return toClient;
    }

    private void receive(Message message, MessageConsumer server) {
        if (message instanceof RequestMessage request
                && stage != (request.getMethod().equals("initialize") ? Stage.NEW : Stage.SERVING)) {
            refuse(request, refusal());
        } else if (message instanceof RequestMessage request
                && request.getMethod().startsWith("$/")) {
            refuse(request, unsupported());
        } else if (!(message instanceof NotificationMessage notification)
                || stage == Stage.SERVING
                || notification.getMethod().equals("exit")) {
            server.consume(message);
        }
    }

    private void refuse(RequestMessage request, ResponseError error) {
        ResponseMessage response = new ResponseMessage();
        response.setRawId(request.getRawId());
        response.setError(error);
        toClient.consume(response);
    }

    /** lsp4j would call it an internal error that a request is not implemented. */
    static ResponseError explain(Throwable problem) {
        return Throwables.getRootCause(problem) instanceof UnsupportedOperationException missing
                        && Stream.of(missing.getStackTrace())
                                .limit(1)
                                .anyMatch(call -> call.getClassName().startsWith("org.eclipse.lsp4j.services."))
                ? unsupported()
                : RemoteEndpoint.DEFAULT_EXCEPTION_HANDLER.apply(problem);
    }

    private static ResponseError unsupported() {
        return new ResponseError(ResponseErrorCode.MethodNotFound, "The server does not offer this request.", null);
    }

    private ResponseError refusal() {
        return switch (stage) {
            case NEW -> new ResponseError(ResponseErrorCode.ServerNotInitialized, "Send `initialize` first.", null);
            case SERVING ->
                new ResponseError(ResponseErrorCode.InvalidRequest, "The server is initialized already.", null);
            case SHUT_DOWN ->
                new ResponseError(ResponseErrorCode.InvalidRequest, "The server has been shut down.", null);
        };
    }
}
