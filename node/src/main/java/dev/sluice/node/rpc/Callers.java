package dev.sluice.node.rpc;

import dev.sluice.node.proto.v1.NodeGrpc;
import dev.sluice.node.session.User;
import dev.sluice.node.session.Users;
import io.grpc.Context;
import io.grpc.Contexts;
import io.grpc.ForwardingServerCallListener.SimpleForwardingServerCallListener;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;

/** Finds out from its token whose call it is, and limits how many calls each user has under way. */
public final class Callers implements ServerInterceptor {
    /** The header that carries {@code Bearer TOKEN}. */
    public static final Metadata.Key<String> AUTHORIZATION =
            Metadata.Key.of("authorization", Metadata.ASCII_STRING_MARSHALLER);

    static final int MAX_CALLS = 1024;
    static final int MAX_WATCHES = 32;

    private static final String BEARER = "Bearer ";
    private static final Context.Key<User> USER = Context.key("sluice-user");

    private final Users users;
    private final boolean needsToken;
    private final Map<Optional<User>, Semaphore> calls = new ConcurrentHashMap<>();
    private final Map<Optional<User>, Semaphore> watches = new ConcurrentHashMap<>();

    /** Without {@code needsToken}, a call that carries none goes through as nobody's. */
    Callers(Users users, boolean needsToken) {
        this.users = users;
        this.needsToken = needsToken;
    }

    /** The user of the call that this thread serves; empty only where the operator has turned tokens off. */
    public static Optional<User> current() {
        return Optional.ofNullable(USER.get());
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        String header = headers.get(AUTHORIZATION);
        Optional<User> user = identify(users, headers);
        if (user.isEmpty() && (needsToken || header != null)) {
            return refuse(
                    call,
                    Status.UNAUTHENTICATED,
                    header == null ? "send the header \"authorization: Bearer TOKEN\"" : "no user has this token");
        }
        Semaphore allowance = allowance(user, call.getMethodDescriptor());
        if (!allowance.tryAcquire()) {
            return refuse(
                    call,
                    Status.RESOURCE_EXHAUSTED,
                    "a user has at most " + MAX_CALLS + " calls and " + MAX_WATCHES + " watches under way");
        }
        Context context = Context.current().withValue(USER, user.orElse(null));
        return new SimpleForwardingServerCallListener<>(Contexts.interceptCall(context, call, headers, next)) {
            @Override
            public void onComplete() {
                allowance.release();
                super.onComplete();
            }

            @Override
            public void onCancel() {
                allowance.release();
                super.onCancel();
            }
        };
    }

    static Optional<User> identify(Users users, Metadata headers) {
        return Optional.ofNullable(headers.get(AUTHORIZATION))
                .filter(text -> text.regionMatches(true, 0, BEARER, 0, BEARER.length()))
                .flatMap(text -> users.withToken(text.substring(BEARER.length()).strip()));
    }

    /** Whether no call is waiting for its answer. Streams do not count. */
    boolean isIdle() {
        return calls.values().stream().allMatch(allowance -> allowance.availablePermits() == MAX_CALLS);
    }

    private Semaphore allowance(Optional<User> user, MethodDescriptor<?, ?> method) {
        if (method.getType() == MethodDescriptor.MethodType.UNARY) {
            return calls.computeIfAbsent(user, unused -> new Semaphore(MAX_CALLS));
        }
        // perun-node's streams need no count: a session or a channel has one at most.
        return method.getFullMethodName().equals(NodeGrpc.getWatchMethod().getFullMethodName())
                ? watches.computeIfAbsent(user, unused -> new Semaphore(MAX_WATCHES))
                : new Semaphore(1);
    }

    private static <Q, R> ServerCall.Listener<Q> refuse(ServerCall<Q, R> call, Status status, String message) {
        call.close(status.withDescription(message), Failures.outcome(false));
        return new ServerCall.Listener<>() {};
    }
}
