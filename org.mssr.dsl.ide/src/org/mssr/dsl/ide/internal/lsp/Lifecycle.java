package org.mssr.dsl.ide.internal.lsp;

import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.RemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.NotificationMessage;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseMessage;

/** Lets the server work only between {@code initialize} and {@code shutdown}. */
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
            ResponseMessage response = new ResponseMessage();
            response.setRawId(request.getRawId());
            response.setError(refusal());
            toClient.consume(response);
        } else if (!(message instanceof NotificationMessage notification)
                || stage == Stage.SERVING
                || notification.getMethod().equals("exit")) {
            server.consume(message);
        }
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
