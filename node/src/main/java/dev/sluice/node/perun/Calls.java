package dev.sluice.node.perun;

import com.google.protobuf.Message;
import dev.sluice.node.config.ChainConfig;
import dev.sluice.node.rpc.Callers;
import dev.sluice.node.rpc.Failures;
import dev.sluice.node.rpc.Feed;
import dev.sluice.node.session.NodeException;
import dev.sluice.node.session.Session;
import dev.sluice.node.session.Sessions;
import io.grpc.stub.StreamObserver;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;

/** What all calls of perun-node's service share: finding the session, and the envelope around a result or an error. */
final class Calls {
    /** A session with what this service keeps for it. */
    record Scope(Session session, Translator translator, Subscriptions subscriptions, Turns turns) {}

    private static final int SUCCESS_FIELD = 1;
    private static final int ERROR_FIELD = 2;

    private final Sessions sessions;
    private final ChainConfig chain;
    private final Map<Session, Scope> scopes = new ConcurrentHashMap<>();

    Calls(Sessions sessions, ChainConfig chain) {
        this.sessions = sessions;
        this.chain = chain;
    }

    /** Answers with the envelope's {@code msgSuccess}, which the work builds, or with its {@code error}. */
    <R extends Message> void onNode(
            StreamObserver<R> reply, R envelope, Function<Errors, CompletableFuture<? extends Message.Builder>> work) {
        Errors errors = new Errors(chain);
        Failures.attempt(() -> work.apply(errors).thenApply(Message.Builder::build))
                .whenComplete((success, failure) -> {
                    reply.onNext(
                            failure == null
                                    ? filled(envelope, SUCCESS_FIELD, success)
                                    : filled(envelope, ERROR_FIELD, errors.toMessage(failure)));
                    reply.onCompleted();
                });
    }

    <R extends Message> void onSession(
            String sessionId,
            StreamObserver<R> reply,
            R envelope,
            BiFunction<Scope, Errors, CompletableFuture<? extends Message.Builder>> work) {
        onNode(reply, envelope, errors -> {
            Scope scope = scope(sessionId);
            errors.onChain(scope.session().config().chain());
            return work.apply(scope, errors);
        });
    }

    /** A subscription that cannot be made ends with a plain gRPC error, as in perun-node. */
    <R> void subscribe(String sessionId, StreamObserver<R> reply, BiConsumer<Scope, Feed<R>> work) {
        Feed<R> feed = new Feed<>(reply);
        try {
            work.accept(scope(sessionId), feed);
        } catch (RuntimeException e) {
            feed.fail(Failures.toStatus(e));
        }
    }

    /** Another user's session does not exist, as far as a caller with a token can tell. */
    private Scope scope(String sessionId) {
        Session session = sessions.withId(sessionId)
                .filter(found -> Callers.current().map(found.user()::equals).orElse(true))
                .orElseThrow(() -> new NodeException(
                        NodeException.Kind.NOT_FOUND, "session", sessionId, "no open session has this id"));
        Scope known = scopes.get(session);
        return known != null ? known : newScope(session);
    }

    private synchronized Scope newScope(Session session) {
        Scope scope = new Scope(session, new Translator(session), new Subscriptions(session), new Turns());
        Scope earlier = scopes.putIfAbsent(session, scope);
        if (earlier != null) {
            return earlier;
        }
        session.onStop(() -> scopes.remove(session));
        session.client().addListener(scope.subscriptions());
        return scope;
    }

    @SuppressWarnings("unchecked")
    private static <R extends Message> R filled(R envelope, int field, Message content) {
        return (R) envelope.toBuilder()
                .setField(envelope.getDescriptorForType().findFieldByNumber(field), content)
                .build();
    }
}
