package dev.sluice.sim;

import dev.sluice.codec.Encoder;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import dev.sluice.sim.Frame.Kind;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The client's side of one connection, until it is lost. It pairs requests with their answers. */
final class Line implements Pipe {
    private static final long ANSWER_SECONDS = 20;

    private final BiConsumer<Line, Frame> onReport;
    private final Consumer<Line> onLost;
    private final Map<Long, CompletableFuture<Frame>> unanswered = new ConcurrentHashMap<>();
    private final AtomicLong numbers = new AtomicLong();
    private final AtomicBoolean closed = new AtomicBoolean();
    private volatile @Nullable Pipe chain;

    Line(BiConsumer<Line, Frame> onReport, Consumer<Line> onLost) {
        this.onReport = onReport;
        this.onLost = onLost;
    }

    static ChainException unavailable(String why, @Nullable Throwable cause) {
        return new ChainException(Reason.UNAVAILABLE, "the sim chain is out of reach: " + why, cause);
    }

    void dial(Pipe.Dialer dialer) {
        try {
            chain = dialer.dial(this);
        } catch (IOException e) {
            throw unavailable(String.valueOf(e.getMessage()), e);
        }
    }

    void tell(Kind kind, Encoder body) {
        transmit(Frame.encode(kind, 0, body));
    }

    CompletableFuture<Frame> ask(Kind kind, Encoder body) {
        long number = numbers.incrementAndGet();
        CompletableFuture<Frame> answer = new CompletableFuture<>();
        unanswered.put(number, answer);
        transmit(Frame.encode(kind, number, body));
        if (closed.get()) {
            failUnanswered();
        }
        return answer;
    }

    Frame askAndWait(Kind kind, Encoder body) {
        try {
            return ask(kind, body).get(ANSWER_SECONDS, TimeUnit.SECONDS);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof ChainException refusal ? refusal : unavailable("it failed", e);
        } catch (TimeoutException e) {
            close();
            throw unavailable("it did not answer", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw unavailable("the wait was interrupted", e);
        }
    }

    /** Takes a frame from the chain. */
    @Override
    public void send(Bytes bytes) {
        try {
            Frame frame = Frame.decode(bytes);
            switch (frame.kind()) {
                case ANSWER -> answerTo(frame).complete(frame);
                case REFUSAL -> {
                    ChainException refusal =
                            frame.read(in -> new ChainException(in.choice(Reason.values()), in.text(Frame.MAX_BYTES)));
                    answerTo(frame).completeExceptionally(refusal);
                }
                default -> onReport.accept(this, frame);
            }
        } catch (FormatException e) {
            close();
        }
    }

    @Override
    public void close() {
        boolean first = closed.compareAndSet(false, true);
        failUnanswered();
        if (first) {
            Optional.ofNullable(chain).ifPresent(Pipe::close);
            onLost.accept(this);
        }
    }

    @Override
    public void awaitEnd() {
        Optional.ofNullable(chain).ifPresent(Pipe::awaitEnd);
    }

    boolean isClosed() {
        return closed.get();
    }

    private void transmit(Bytes frame) {
        Pipe pipe = chain;
        if (pipe != null && !closed.get()) {
            pipe.send(frame);
        }
    }

    private CompletableFuture<Frame> answerTo(Frame frame) {
        CompletableFuture<Frame> answer = unanswered.remove(frame.number());
        if (answer == null) {
            throw new FormatException("an answer came to no request");
        }
        return answer;
    }

    private void failUnanswered() {
        for (Long number : unanswered.keySet()) {
            CompletableFuture<Frame> answer = unanswered.remove(number);
            if (answer != null) {
                answer.completeExceptionally(unavailable("the connection was lost", null));
            }
        }
    }
}
