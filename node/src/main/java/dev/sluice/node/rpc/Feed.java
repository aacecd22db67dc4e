package dev.sluice.node.rpc;

import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;

/**
 * A stream to one client that any thread may write to. A client that stops reading is cut off.
 *
 * @param <T> the messages
 */
public final class Feed<T> {
    private static final int MAX_UNREAD = 10_000;

    private final ServerCallStreamObserver<T> stream;
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private boolean open = true;
    private int unread;

    /** It must be made before the call's handler returns. */
    public Feed(StreamObserver<T> observer) {
        stream = (ServerCallStreamObserver<T>) observer;
        stream.setOnCancelHandler(() -> end(() -> {}));
    }

    /** Sends a message, unless the stream has ended. */
    public void send(T message) {
        synchronized (this) {
            unread = stream.isReady() ? 0 : unread + 1;
            if (unread <= MAX_UNREAD) {
                if (open) {
                    stream.onNext(message);
                }
                return;
            }
        }
        fail(Status.RESOURCE_EXHAUSTED
                .withDescription("the client fell more than 10,000 messages behind")
                .asRuntimeException());
    }

    /** Ends the stream normally. */
    public void finish() {
        end(stream::onCompleted);
    }

    /** Ends the stream with a gRPC error. */
    public void fail(RuntimeException status) {
        end(() -> stream.onError(status));
    }

    /** Runs the action when either side has ended the stream. */
    public void whenEnded(Runnable action) {
        ended.thenRun(action);
    }

    private void end(Runnable lastWord) {
        synchronized (this) {
            if (!open) {
                return;
            }
            open = false;
            // Before the client hears of it, so that it can subscribe again at once.
            ended.complete(null);
            lastWord.run();
        }
    }
}
