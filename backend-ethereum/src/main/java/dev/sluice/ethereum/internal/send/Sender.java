package dev.sluice.ethereum.internal.send;

import dev.sluice.error.ChainException;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.base.Warnings;
import dev.sluice.ethereum.internal.base.Worker;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.rpc.IdleClock;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.Rpc;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One thread that owns the account's nonces and sees each intent through. */
public final class Sender implements AutoCloseable {
    private static final int MAX_JOBS = 10_000;
    private static final int MAX_URGENT_JOBS = 200_000;
    /** What geth promises to keep for one account. Calls with a deadline may go beyond it. */
    private static final int MAX_PENDING = 16;

    private static final int MAX_URGENT_PENDING = 64;

    private final Rpc rpc;
    private final Tuning tuning;
    private final Bytes account;
    private final Observer observer;
    private final Warnings warnings;
    private final IdleClock clock;
    private final Outbox outbox;
    private final Jobs jobs;
    private final Launcher launcher;
    private final Shepherd shepherd;
    private final Worker worker = new Worker("sluice-ethereum-sender", this::step);
    private final AtomicInteger unfinished = new AtomicInteger();
    private final List<Job> inbox = new ArrayList<>();
    private volatile boolean urgentArrived;
    private boolean closed;
    private long launchedAt = System.nanoTime();
    private long nextReserveCheckAt = System.nanoTime();
    private long newestReceipt = -1;
    private int failures;
    private String lastFault = "";

    public Sender(Rpc rpc, Tuning tuning, AccountKey account, Store store, Observer observer, Warnings warnings) {
        this.rpc = rpc;
        this.tuning = tuning;
        this.account = account.address();
        this.observer = observer;
        this.warnings = warnings;
        this.clock = new IdleClock(tuning.network().development());
        this.outbox = new Outbox(store, account, tuning, warnings);
        this.jobs = new Jobs(outbox, observer);
        this.launcher = new Launcher(outbox, tuning, warnings);
        this.shepherd = new Shepherd(rpc, outbox, account.address(), tuning, warnings);
    }

    public void start() {
        worker.start();
    }

    public void wake() {
        worker.wake();
    }

    /** Completes with the nonce of the last transaction, or fails with a {@link ChainException}. */
    public CompletableFuture<Long> submit(Intent intent, long deadline) {
        Job job = new Job(intent, Math.max(0, deadline));
        job.result.whenComplete((nonce, failure) -> unfinished.decrementAndGet());
        boolean full = unfinished.incrementAndGet() > (job.isUrgent() ? MAX_URGENT_JOBS : MAX_JOBS);
        synchronized (inbox) {
            if (closed || full) {
                job.giveUp(closed ? "the backend is closed" : "too many calls are waiting to be sent");
            } else {
                inbox.add(job);
                urgentArrived = urgentArrived || job.isUrgent();
            }
        }
        worker.wake();
        return job.result;
    }

    @Override
    public void close() {
        synchronized (inbox) {
            closed = true;
        }
        worker.close();
        takeInJobs();
        jobs.giveUpOlderThan(Duration.ZERO, "the backend was closed before the call was seen in a block");
    }

    private Duration step() {
        takeInJobs();
        Duration patience = Duration.ofMillis(Math.max(
                tuning.rpcTimeout().toMillis() * 6, tuning.shortestPeriod().toMillis() / 4));
        jobs.giveUpOlderThan(
                patience, "the call was not seen in a block within " + patience.toSeconds() + " s" + lastFault);
        if (jobs.isEmpty() && outbox.all().isEmpty() && !isReserveCheckDue()) {
            return tuning.shortestPeriod().dividedBy(4);
        }
        try {
            rpc.ask(this::round);
            failures = 0;
            lastFault = "";
        } catch (RpcException e) {
            lastFault = ": " + e.getMessage();
            return e.isAnswer() ? tuning.pollInterval() : tuning.backOff(++failures);
        }
        // A development chain makes a block within moments of getting a transaction.
        long soon = tuning.network().development() ? (System.nanoTime() - launchedAt) / 2 : Long.MAX_VALUE;
        return Duration.ofNanos(
                Math.min(Math.max(soon, 5_000_000), tuning.pollInterval().toNanos()));
    }

    private void takeInJobs() {
        List<Job> arrived;
        synchronized (inbox) {
            arrived = List.copyOf(inbox);
            inbox.clear();
            urgentArrived = false;
        }
        arrived.forEach(jobs::add);
    }

    private Round round(Node node) {
        Round round = new Round(node, account, tuning.network().development(), clock);
        if (!jobs.isEmpty() || !outbox.all().isEmpty()) {
            outbox.review(round);
            announceReceipts();
            jobs.settle(round);
            outbox.dropFinal(round, observer.finalBlock());
            RpcException refusal = launchReady(round);
            shepherd.tend(round);
            if (refusal != null) {
                // Another endpoint may take what this one would not.
                throw refusal;
            }
        }
        if (isReserveCheckDue()) {
            checkReserve(round);
        }
        return round;
    }

    private void announceReceipts() {
        long newest = outbox.all().stream()
                .mapToLong(slot -> slot.receipt == null ? -1 : slot.receipt.block())
                .max()
                .orElse(-1);
        if (newest > newestReceipt) {
            observer.lookNow();
            nextReserveCheckAt = System.nanoTime();
        }
        newestReceipt = newest;
    }

    /** A job that the node will not even try does not hold up the rest; its failure is returned. */
    private @Nullable RpcException launchReady(Round round) {
        RpcException refusal = null;
        for (Job job : jobs.ready()) {
            long pending = outbox.pending().stream()
                    .filter(slot -> !slot.isAbandoned())
                    .count();
            if (job.isUrgent() ? pending >= MAX_URGENT_PENDING : pending >= MAX_PENDING || urgentArrived) {
                break;
            }
            try {
                launcher.launch(round, job);
                launchedAt = System.nanoTime();
            } catch (RpcException e) {
                if (!e.isAnswer()) {
                    throw e;
                }
                refusal = e;
            }
        }
        return refusal;
    }

    private boolean isReserveCheckDue() {
        return observer.disputeGas() > 0 && System.nanoTime() - nextReserveCheckAt >= 0;
    }

    private void checkReserve(Round round) {
        BigInteger needed = round.market()
                .max()
                .shiftLeft(1)
                .min(tuning.maxFee())
                .multiply(BigInteger.valueOf(observer.disputeGas()));
        if (round.balance().compareTo(needed) < 0) {
            warnings.raise(
                    "reserve",
                    "the account " + Addresses.format(account) + " may not be able to pay for a dispute: it has "
                            + Launcher.inUnits(round.balance(), 18) + " "
                            + tuning.network().coin()
                            + " and should keep " + Launcher.inUnits(needed, 18));
        }
        nextReserveCheckAt = System.nanoTime() + tuning.shortestPeriod().toNanos() / 4;
    }
}
