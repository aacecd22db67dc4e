package dev.sluice.sim;

import dev.sluice.chain.Call;
import dev.sluice.codec.ChainCodec;
import dev.sluice.codec.Encoder;
import dev.sluice.error.ChainException;
import dev.sluice.error.ConfigException;
import dev.sluice.error.FormatException;
import dev.sluice.error.SluiceException;
import dev.sluice.sim.Frame.Kind;
import dev.sluice.spi.Identity;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Keeps a client logged in to one chain, dialling again after every loss. */
final class Connection {
    private static final Duration RETRY = Duration.ofMillis(100);

    /** Its methods run on the connection's loop. */
    interface Events {
        void onReconnected();

        void onReport(Frame frame);

        void onWarning(String message);
    }

    private final Pipe.Dialer dialer;
    private final Identity identity;
    private final Loop loop = new Loop("backend");
    private volatile @Nullable Events events;
    private volatile @Nullable Line line;
    private volatile @Nullable String chainId;
    private volatile @Nullable List<String> apps;
    private volatile boolean closed;
    private boolean warned;

    /** Connects now if it can. It must, unless {@code chainId} says which chain to wait for. */
    Connection(Pipe.Dialer dialer, Identity identity, @Nullable String chainId) {
        this.dialer = dialer;
        this.identity = identity;
        this.chainId = chainId;
        try {
            connect();
        } catch (SluiceException e) {
            if (chainId == null || !isPassing(e)) {
                close();
                throw e;
            }
            loop.runAfter(RETRY, this::reconnect);
        }
    }

    String chainId() {
        return Objects.requireNonNull(chainId);
    }

    /** True only if the chain has been reached and had no such app. */
    boolean lacksApp(String name) {
        List<String> deployed = apps;
        return deployed != null && !deployed.contains(name);
    }

    /** Call it on the loop. */
    void listen(Events listener) {
        events = listener;
    }

    /** Runs a task on the loop, in order with reports, or drops it after {@link #close}. */
    boolean run(Runnable task) {
        return loop.run(task);
    }

    /** Sends a frame that needs no answer, or drops it while the chain is out of reach. */
    void tell(Kind kind, Encoder body) {
        Optional.ofNullable(line).ifPresent(current -> current.tell(kind, body));
    }

    Frame askAndWait(Kind kind, Encoder body) {
        return current().askAndWait(kind, body);
    }

    /** Completes on the loop, behind the reports of the call's effect. */
    CompletableFuture<Void> submit(Call call) {
        CompletableFuture<Void> result = new CompletableFuture<>();
        runAnyway(() -> {
            try {
                current()
                        .ask(Kind.SUBMIT, new Encoder().value(call, ChainCodec::write))
                        .whenComplete((answer, failure) -> runAnyway(() -> finish(result, failure)));
            } catch (ChainException e) {
                finish(result, e);
            } catch (IllegalArgumentException e) {
                finish(
                        result,
                        new ChainException(
                                ChainException.Reason.MALFORMED, "the call is malformed: " + e.getMessage(), e));
            }
        });
        return result;
    }

    void close() {
        closed = true;
        loop.close();
        Line last = line;
        if (last != null) {
            last.close();
            last.awaitEnd();
        }
    }

    private static void finish(CompletableFuture<Void> result, @Nullable Throwable failure) {
        if (failure == null) {
            result.complete(null);
        } else {
            result.completeExceptionally(failure);
        }
    }

    private static boolean isPassing(SluiceException failure) {
        return failure instanceof ChainException e && e.reason() == ChainException.Reason.UNAVAILABLE;
    }

    private void runAnyway(Runnable task) {
        if (!loop.run(task)) {
            task.run();
        }
    }

    private Line current() {
        Line current = line;
        if (current == null || closed) {
            throw Line.unavailable(closed ? "the backend is closed" : "there is no connection", null);
        }
        return current;
    }

    private void connect() {
        Line next = new Line((from, frame) -> loop.run(() -> report(from, frame)), lost -> loop.run(() -> lose(lost)));
        try {
            next.dial(dialer);
            Greeting greeting = next.askAndWait(Kind.GREET, new Encoder().number(Frame.VERSION))
                    .read(Greeting::read);
            if (chainId != null && !chainId.equals(greeting.chainId())) {
                throw new ConfigException("the sim chain has the id " + greeting.chainId() + ", not " + chainId
                        + "; a sim chain starts empty each time, so its clients need new stores too");
            }
            next.askAndWait(Kind.LOG_IN, new Encoder().bytes(identity.prove(greeting.challenge())));
            chainId = greeting.chainId();
            apps = greeting.apps();
        } catch (RuntimeException e) {
            next.close();
            throw e;
        }
        line = next;
        if (next.isClosed()) {
            loop.run(() -> lose(next));
        }
    }

    private void reconnect() {
        if (closed) {
            return;
        }
        try {
            connect();
            warned = false;
            Optional.ofNullable(events).ifPresent(Events::onReconnected);
        } catch (SluiceException e) {
            loop.runAfter(RETRY, this::reconnect);
            Events listener = events;
            if (listener != null && !warned && !isPassing(e)) {
                warned = true;
                listener.onWarning(String.valueOf(e.getMessage()));
            }
        }
    }

    private void lose(Line lost) {
        if (lost.equals(line) && !closed) {
            line = null;
            loop.runAfter(RETRY, this::reconnect);
        }
    }

    private void report(Line from, Frame frame) {
        Events listener = events;
        if (listener != null && from.equals(line)) {
            try {
                listener.onReport(frame);
            } catch (FormatException e) {
                from.close();
            }
        }
    }
}
