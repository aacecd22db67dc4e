package dev.sluice.examples;

import dev.sluice.examples.support.ChildProcess;
import dev.sluice.examples.support.Stage;
import dev.sluice.spi.DevChain;
import java.io.IOException;
import java.math.BigInteger;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Keeps a {@link PayerProcess} busy, and remembers across its deaths what it has reported as done. */
final class Payer {
    private static final int PAYMENTS_AT_ONCE = 16;
    /** Small, so that many kills land during a checkpoint. */
    private static final String STORE_OPTIONS = "?checkpoint-bytes=8192";

    private final Stage stage;
    private final DevChain.User user;
    private final Set<Long> unanswered = new TreeSet<>();
    private volatile @Nullable ChildProcess process;
    private volatile String address = "";
    private boolean asking = true;
    private long asked;
    private long done;
    private BigInteger unitsPaid = BigInteger.ZERO;

    Payer(Stage stage, DevChain.User user) {
        this.stage = stage;
        this.user = user;
    }

    synchronized void start() throws IOException {
        process = new ChildProcess(
                PayerProcess.class, stage.chain(), user, stage.storeOf(user) + STORE_OPTIONS, this::hear);
        unanswered.forEach(number -> tell("pay " + number));
        askForMore();
    }

    void kill() {
        Optional.ofNullable(process).ifPresent(ChildProcess::kill);
        address = "";
    }

    void requireAlive() {
        Objects.requireNonNull(process).requireAlive();
    }

    /** Where the process listens; empty until it has started. */
    String address() {
        return address;
    }

    /** Tells the process where its peer is, or with an empty address that it is gone. */
    void dial(String peerAddress) {
        tell("dial " + peerAddress);
    }

    synchronized void stopAsking() {
        asking = false;
    }

    synchronized boolean isIdle() {
        return unanswered.isEmpty();
    }

    synchronized long done() {
        return done;
    }

    synchronized BigInteger unitsPaid() {
        return unitsPaid;
    }

    @Override
    public String toString() {
        return stage.accounts().nameOf(user.account());
    }

    private synchronized void hear(String line) {
        // A kill can cut the last line short.
        if (!line.endsWith(PayerProcess.END_OF_REPORT)) {
            return;
        }
        String[] words = line.split(" ", -1);
        switch (words[0]) {
            case "listening" -> address = words[1];
            case "failed" -> tell("pay " + words[1]);
            case "done" -> {
                long number = Long.parseLong(words[1]);
                if (unanswered.remove(number)) {
                    done++;
                    unitsPaid = unitsPaid.add(BigInteger.valueOf(PayerProcess.unitsOf(number)));
                    askForMore();
                }
            }
            default -> stage.say("%s printed: %s", this, line);
        }
    }

    private void askForMore() {
        while (asking && unanswered.size() < PAYMENTS_AT_ONCE) {
            unanswered.add(++asked);
            tell("pay " + asked);
        }
    }

    private void tell(String line) {
        Objects.requireNonNull(process).tell(line);
    }
}
