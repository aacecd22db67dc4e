package dev.sluice.fabric.devnet;

import io.grpc.CallOptions;
import io.grpc.Channel;
import io.grpc.ClientCall;
import io.grpc.ClientInterceptor;
import io.grpc.ForwardingClientCall.SimpleForwardingClientCall;
import io.grpc.ForwardingClientCallListener.SimpleForwardingClientCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;

/** Interferes with the answers to the first few calls of one gRPC method. The calls themselves go through. */
final class Meddler implements ClientInterceptor {
    final AtomicInteger calls = new AtomicInteger();
    final AtomicInteger left;
    private final String method;
    private final UnaryOperator<Object> onAnswer;
    private final UnaryOperator<Status> onStatus;

    private Meddler(String method, int times, UnaryOperator<Object> onAnswer, UnaryOperator<Status> onStatus) {
        this.method = method;
        this.left = new AtomicInteger(times);
        this.onAnswer = onAnswer;
        this.onStatus = onStatus;
    }

    static Meddler counting(String method) {
        return altering(method, 0, answer -> answer);
    }

    static Meddler losing(String method, int times, Status instead) {
        return new Meddler(method, times, answer -> answer, status -> instead);
    }

    static Meddler altering(String method, int times, UnaryOperator<Object> change) {
        return new Meddler(method, times, change, status -> status);
    }

    @Override
    public <Q, A> ClientCall<Q, A> interceptCall(MethodDescriptor<Q, A> called, CallOptions options, Channel next) {
        ClientCall<Q, A> call = next.newCall(called, options);
        if (!method.equals(called.getBareMethodName())) {
            return call;
        }
        calls.incrementAndGet();
        if (left.getAndDecrement() <= 0) {
            return call;
        }
        return new SimpleForwardingClientCall<>(call) {
            @Override
            public void start(Listener<A> listener, Metadata headers) {
                super.start(
                        new SimpleForwardingClientCallListener<>(listener) {
                            @Override
                            @SuppressWarnings("unchecked")
                            public void onMessage(A answer) {
                                super.onMessage((A) onAnswer.apply(answer));
                            }

                            @Override
                            public void onClose(Status status, Metadata trailers) {
                                super.onClose(onStatus.apply(status), new Metadata());
                            }
                        },
                        headers);
            }
        };
    }
}
