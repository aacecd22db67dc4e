package dev.sluice.fabric.devnet;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Parser;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/** What the stand-in's services share. They refuse a request by throwing a {@link StatusRuntimeException}. */
final class Rpc {
    private Rpc() {}

    static <T> T parse(Parser<T> parser, ByteString bytes) {
        try {
            return parser.parseFrom(bytes);
        } catch (InvalidProtocolBufferException e) {
            throw refusal(Status.INVALID_ARGUMENT, "a message does not decode: " + e.getMessage());
        }
    }

    static StatusRuntimeException refusal(Status status, String why) {
        return status.withDescription(why).asRuntimeException();
    }

    static <T> void answer(StreamObserver<T> caller, Supplier<T> answer) {
        answerLater(caller, () -> CompletableFuture.completedFuture(answer.get()));
    }

    static <T> void answerLater(StreamObserver<T> caller, Supplier<CompletableFuture<T>> answer) {
        // With a handler, gRPC drops an answer to a caller that has gone rather than throwing.
        ((ServerCallStreamObserver<T>) caller).setOnCancelHandler(() -> {});
        try {
            answer.get().thenAccept(value -> {
                caller.onNext(value);
                caller.onCompleted();
            });
        } catch (StatusRuntimeException e) {
            caller.onError(e);
        }
    }
}
