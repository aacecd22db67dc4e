package dev.sluice.node.session;

import dev.sluice.error.ChainException;
import dev.sluice.error.ConfigException;
import dev.sluice.error.StoreException;
import dev.sluice.node.config.NodeConfig;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Opens the sessions that must be open, at start and whenever they stop. A shared store has one owner at a time, so
 * trying again and again is all that it takes to take a session over from a node that has died.
 */
public final class Keeper implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Keeper.class.getName());
    private static final long POLL_MILLIS = 500;
    private static final Duration AFTER_FAULT = Duration.ofSeconds(2);
    // Lets nodes that start together each get the sessions that are listed as their own.
    private static final Duration STANDBY_HEAD_START = Duration.ofSeconds(5);
    private static final int THREADS = 4;

    private final Sessions sessions;
    private final Consumer<Boolean> onHealth;
    private final List<Duty> duties = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService timer =
            Executors.newScheduledThreadPool(THREADS, task -> new Thread(task, "sluice-node-keeper"));

    private volatile boolean started;

    /** It keeps nothing until it is started. {@code onHealth} hears each change of {@link #isHealthy}. */
    public Keeper(Sessions sessions, Consumer<Boolean> onHealth) {
        this.sessions = sessions;
        this.onHealth = onHealth;
    }

    /** Tries each session once, and goes on trying in the background. It throws if a fault needs the operator. */
    public void start(NodeConfig config) {
        Set<User> standby = new LinkedHashSet<>();
        config.standby().forEach(file -> standby.add(User.of(file)));
        Set<User> own = new LinkedHashSet<>();
        config.sessions().forEach(file -> own.add(User.of(file)));
        sessions.users().unlisted().stream().filter(this::servesOthers).forEach(own::add);
        standby.removeAll(own);
        own.forEach(user -> add(user).attempt(() -> sessions.keepOpen(user), true));
        for (User user : standby) {
            Duty duty = add(user);
            if (!duty.shared) {
                throw new ConfigException(user + ": a standby session needs a store that other nodes can reach");
            }
            duty.attempt(() -> sessions.prepare(user), true);
            duty.notBefore = System.nanoTime() + STANDBY_HEAD_START.toNanos();
        }
        started = true;
        publishHealth();
        duties.forEach(duty -> timer.scheduleWithFixedDelay(duty, POLL_MILLIS, POLL_MILLIS, TimeUnit.MILLISECONDS));
    }

    /** Whether every session is open, here or on another node, or was closed by its user. */
    public boolean isHealthy() {
        return started && duties.stream().allMatch(duty -> duty.healthy);
    }

    /** How many of the sessions are not open on this node. */
    public long waiting() {
        return duties.stream()
                .filter(duty -> sessions.find(duty.user).isEmpty())
                .count();
    }

    @Override
    public void close() {
        // An interrupt could break a store that is just opening.
        timer.shutdown();
        try {
            timer.awaitTermination(1, TimeUnit.MINUTES);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private synchronized void publishHealth() {
        onHealth.accept(isHealthy());
    }

    private Duty add(User user) {
        Duty duty = new Duty(user, sessions.configOf(user).hasSharedStore());
        duties.add(duty);
        return duty;
    }

    private boolean servesOthers(User user) {
        try {
            return sessions.configOf(user).servesOthers();
        } catch (ConfigException e) {
            LOG.log(System.Logger.Level.WARNING, e.getMessage());
            return false;
        }
    }

    private final class Duty implements Runnable {
        private final User user;
        private final boolean shared;
        private volatile boolean healthy = true;
        private long notBefore = System.nanoTime();
        private String lastReport = "";

        Duty(User user, boolean shared) {
            this.user = user;
            this.shared = shared;
        }

        @Override
        public void run() {
            if (System.nanoTime() - notBefore >= 0) {
                boolean before = healthy;
                attempt(() -> sessions.keepOpen(user), false);
                if (healthy != before) {
                    publishHealth();
                }
            }
        }

        void attempt(Runnable step, boolean atStart) {
            try {
                step.run();
                healthy = true;
                lastReport = "";
            } catch (RuntimeException e) {
                healthy = shared && e instanceof StoreException store && store.reason() == StoreException.Reason.LOCKED;
                if (atStart && !healthy && !willPass(e)) {
                    throw e;
                }
                report(healthy ? "another node owns the session; standing by" : "cannot open yet: " + e.getMessage());
                notBefore = System.nanoTime() + (healthy ? 0 : AFTER_FAULT.toNanos());
            }
        }

        private void report(String state) {
            if (!state.equals(lastReport)) {
                LOG.log(healthy ? System.Logger.Level.INFO : System.Logger.Level.WARNING, user + ": " + state);
            }
            lastReport = state;
        }

        private boolean willPass(RuntimeException failure) {
            return (failure instanceof StoreException store && store.reason() == StoreException.Reason.UNAVAILABLE)
                    || (failure instanceof ChainException chain && chain.reason() == ChainException.Reason.UNAVAILABLE);
        }
    }
}
