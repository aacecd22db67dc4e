package dev.sluice.core.internal.client;

import dev.sluice.core.internal.engine.Command;
import dev.sluice.core.internal.record.Op;
import dev.sluice.core.internal.record.Ticket;
import dev.sluice.core.internal.shell.Driver;
import dev.sluice.core.internal.shell.Scheduler;
import dev.sluice.core.internal.step.Checks;
import dev.sluice.error.InDoubtException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.RefusedException.Reason;
import dev.sluice.error.SluiceException;
import dev.sluice.error.StoreException;
import dev.sluice.model.ChannelId;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The calls that await a result from the engine. Only {@link #make} may be used away from the protocol thread. */
final class Calls {
    private static final int MAX_UNFINISHED = 100_000;

    /** One caller: its promise, and what to make of a reply. */
    record Caller<T>(Promise<T> promise, BiConsumer<@Nullable Object, Promise<T>> onReply) {
        void reply(@Nullable Object result) {
            onReply.accept(result, promise);
        }
    }

    private static final class Waiter {
        final Command command;
        final List<Caller<?>> callers = new ArrayList<>(1);

        @Nullable
        Promise<Boolean> outcome;

        long deadline;

        Waiter(Command command) {
            this.command = command;
        }
    }

    private final Scheduler scheduler;
    private final Driver driver;
    private final long timeout;
    private final Map<Ticket, Waiter> waiters = new LinkedHashMap<>();
    /** All have the same time-out, so the oldest is the first to expire. */
    private final Map<Ticket, Waiter> timed = new LinkedHashMap<>();

    private final AtomicInteger notYetSeen = new AtomicInteger();
    private volatile int waiting;
    private long lastTicket;

    Calls(Scheduler scheduler, Driver driver, long timeout) {
        this.scheduler = scheduler;
        this.driver = driver;
        this.timeout = timeout;
    }

    /** Runs {@code start} on the protocol thread, with the promise behind the returned future. */
    <T> CompletableFuture<T> make(Consumer<Promise<T>> start) {
        if (notYetSeen.get() + waiting >= MAX_UNFINISHED) {
            return CompletableFuture.failedFuture(
                    new RefusedException(Reason.LIMIT, "100,000 calls are unfinished already"));
        }
        Promise<T> promise = new Promise<>(scheduler);
        notYetSeen.incrementAndGet();
        boolean accepted = scheduler.execute(() -> {
            notYetSeen.decrementAndGet();
            try {
                start.accept(promise);
            } catch (SluiceException e) {
                promise.fail(e);
            }
        });
        if (!accepted) {
            notYetSeen.decrementAndGet();
        }
        return accepted
                ? promise.future
                : CompletableFuture.failedFuture(new RefusedException(Reason.CLOSED, "the client is closed"));
    }

    <T> CompletableFuture<T> call(Command command, BiConsumer<@Nullable Object, Promise<T>> onReply) {
        return make(promise -> start(Ticket.numbered(++lastTicket), command, new Caller<>(promise, onReply)));
    }

    /** A command that has no result. */
    void tell(Command command) {
        scheduler.execute(() -> driver.command(Ticket.NONE, command));
    }

    void start(Ticket ticket, Command command, Caller<?> caller) {
        StoreException fault = driver.fault();
        if (fault != null) {
            throw fault;
        }
        expect(ticket, command).callers.add(caller);
        driver.command(ticket, command);
    }

    /** Lets a retry wait for the call that has its ticket. Returns false if there is none. */
    boolean join(Ticket ticket, Command command, Caller<?> caller) {
        Waiter waiter = waiters.get(ticket);
        if (waiter != null) {
            requireSamePayment(waiter.command.equals(command));
            waiter.callers.add(caller);
            StoreException fault = driver.fault();
            if (fault != null) {
                doubt(ticket, String.valueOf(fault.getMessage()));
            }
        }
        return waiter != null;
    }

    static void requireSamePayment(boolean same) {
        Checks.require(same, Reason.INVALID, "another payment has this id");
    }

    /** Notes a call that is under way, so that a retry of it is not made again. */
    Waiter expect(Ticket ticket, Command command) {
        Waiter waiter = new Waiter(command);
        waiters.put(ticket, waiter);
        waiting = waiters.size();
        // A move has no time-out: if the peer stalls, it is forced.
        if (command instanceof Command.Update update && !(update.op() instanceof Op.Move)) {
            arm(ticket, waiter, scheduler.now());
        }
        return waiter;
    }

    void succeed(Ticket ticket, @Nullable Object result) {
        Waiter waiter = remove(ticket);
        if (waiter != null) {
            waiter.callers.forEach(caller -> caller.reply(result));
            if (waiter.outcome != null) {
                waiter.outcome.keep(true);
            }
        }
    }

    void fail(Ticket ticket, SluiceException cause) {
        Waiter waiter = remove(ticket);
        if (waiter != null) {
            waiter.callers.forEach(caller -> caller.promise().fail(cause));
            if (waiter.outcome != null && cause.moneyMayHaveMoved()) {
                waiter.outcome.fail(cause);
            } else if (waiter.outcome != null) {
                waiter.outcome.keep(false);
            }
        }
    }

    void doubt(Ticket ticket, String why) {
        Waiter waiter = waiters.get(ticket);
        if (waiter != null && !waiter.callers.isEmpty()) {
            Promise<Boolean> outcome = waiter.outcome != null ? waiter.outcome : new Promise<>(scheduler);
            waiter.outcome = outcome;
            InDoubtException doubt = new InDoubtException("it may yet take effect: " + why, outcome.future);
            waiter.callers.forEach(caller -> caller.promise().fail(doubt));
            waiter.callers.clear();
        }
    }

    void doubtAll(String why) {
        waiters.keySet().forEach(ticket -> doubt(ticket, why));
    }

    void abandonAll(InDoubtException cause) {
        List.copyOf(waiters.keySet()).forEach(ticket -> fail(ticket, cause));
    }

    /** Tells the engine of calls whose time is up, and returns when the next one's is. */
    long expire(long now) {
        Map<ChannelId, Set<Ticket>> expired = new LinkedHashMap<>();
        long next = Long.MAX_VALUE;
        while (!timed.isEmpty()) {
            Map.Entry<Ticket, Waiter> oldest = timed.entrySet().iterator().next();
            next = oldest.getValue().deadline;
            if (next > now) {
                break;
            }
            Ticket ticket = oldest.getKey();
            expired.computeIfAbsent(((Command.Update) oldest.getValue().command).channel(), id -> new HashSet<>())
                    .add(ticket);
            // One that stays in doubt may be queued again later, and must then be able to expire.
            arm(ticket, timed.remove(ticket), now);
        }
        expired.forEach((channel, tickets) -> driver.command(Ticket.NONE, new Command.Expire(channel, tickets)));
        return next;
    }

    private void arm(Ticket ticket, Waiter waiter, long now) {
        waiter.deadline = now + timeout;
        timed.put(ticket, waiter);
    }

    private @Nullable Waiter remove(Ticket ticket) {
        timed.remove(ticket);
        Waiter waiter = waiters.remove(ticket);
        waiting = waiters.size();
        return waiter;
    }
}
