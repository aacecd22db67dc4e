package dev.sluice.sim;

import dev.sluice.chain.Call;
import dev.sluice.error.ChainException;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** The running chain: its state, its connections and its faults. Its monitor guards all of them. */
final class Node {
    private static final int MAX_HELD_TRANSACTIONS = 100_000;

    /** What the node needs of a client's connection. */
    interface Follower {
        Account account();

        /** Reports those of the channels that are watched, and then the time. */
        void report(List<ChannelId> changed, long now);

        void close();
    }

    /** A call on its way into a block. Exactly one of the callbacks runs, after its effect has been reported. */
    record Transaction(Account sender, Call call, Runnable done, Consumer<ChainException> refused) {}

    private final String chainId = SimWallet.random(8).toHex();
    private final Accounts accounts = new Accounts();
    private final Ledger ledger;
    private final Set<Follower> followers = new LinkedHashSet<>();
    private final Map<Object, Predicate<Account>> outages = new HashMap<>();
    private final Map<Object, Predicate<Account>> holds = new HashMap<>();
    private final List<Transaction> held = new ArrayList<>();

    Node(Clock clock) {
        ledger = new Ledger(clock, new SimScheme(chainId), accounts);
    }

    String chainId() {
        return chainId;
    }

    synchronized <T> T onAccounts(Function<Accounts, T> work) {
        return work.apply(accounts);
    }

    synchronized void changeAccounts(Consumer<Accounts> change) {
        change.accept(accounts);
    }

    synchronized <T> T read(Function<Ledger, T> query) {
        return query.apply(ledger);
    }

    /** Changes the ledger, and tells every client. */
    synchronized void change(Consumer<Ledger> change) {
        change.accept(ledger);
        report();
    }

    synchronized void report() {
        List<ChannelId> changed = ledger.drainChanged();
        long now = ledger.readClock();
        List.copyOf(followers).forEach(follower -> follower.report(changed, now));
    }

    synchronized void join(Follower follower) {
        if (applies(outages, follower.account())) {
            throw new ChainException(ChainException.Reason.UNAVAILABLE, "the sim chain is out of reach");
        }
        accounts.endow(follower.account());
        followers.add(follower);
    }

    synchronized void leave(Follower follower) {
        followers.remove(follower);
    }

    synchronized void submit(Transaction transaction) {
        if (!applies(holds, transaction.sender())) {
            execute(transaction);
        } else if (held.size() < MAX_HELD_TRANSACTIONS) {
            held.add(transaction);
        } else {
            transaction
                    .refused()
                    .accept(new ChainException(
                            ChainException.Reason.UNAVAILABLE, "the sim chain holds 100,000 transactions already"));
        }
    }

    /** Cuts these accounts off until the result is run. */
    synchronized Runnable startOutage(Predicate<Account> affected) {
        Object token = new Object();
        outages.put(token, affected);
        List.copyOf(followers).stream()
                .filter(follower -> affected.test(follower.account()))
                .forEach(Follower::close);
        return () -> end(outages, token);
    }

    /** Keeps these accounts' transactions out of blocks until the result is run. */
    synchronized Runnable startHold(Predicate<Account> affected) {
        Object token = new Object();
        holds.put(token, affected);
        return () -> end(holds, token);
    }

    synchronized int heldTransactions() {
        return held.size();
    }

    private synchronized void end(Map<Object, Predicate<Account>> faults, Object token) {
        faults.remove(token);
        List<Transaction> waiting = List.copyOf(held);
        held.clear();
        waiting.forEach(this::submit);
    }

    private void execute(Transaction transaction) {
        try {
            ledger.execute(transaction.sender(), transaction.call());
        } catch (ChainException e) {
            transaction.refused().accept(e);
            return;
        }
        report();
        transaction.done().run();
    }

    private static boolean applies(Map<Object, Predicate<Account>> faults, Account account) {
        return faults.values().stream().anyMatch(affected -> affected.test(account));
    }
}
