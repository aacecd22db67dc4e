package dev.sluice.sim;

import dev.sluice.chain.ChainRecord;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Limits;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import dev.sluice.spi.Backend;
import dev.sluice.spi.DevChain;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * A chain for tests, with real signatures and the real adjudication rules. Each transaction gets a block of its own at
 * once, and costs nothing. It is safe to call from any thread.
 *
 * <pre>{@code
 * try (SimChain chain = new SimChain()) {
 *     Client alice = Sluice.client().backend(chain.newUser("alice")).store(new MemoryStore()).start();
 * }
 * }</pre>
 */
public final class SimChain implements DevChain {
    private static final Duration TICK = Duration.ofMillis(250);
    private static final Duration CHALLENGE_PERIOD = Duration.ofMinutes(1);
    private static final int MAX_FINALITY_DEPTH = 1000;

    /** A fault that lasts until it is closed. */
    public interface Fault extends AutoCloseable {
        /** Ends the fault. */
        @Override
        void close();
    }

    private final Node node;
    private final Loop loop = new Loop("chain");
    private @Nullable Server server;
    private @Nullable Future<?> miner;
    private boolean closed;

    /** An empty chain whose time follows the system's. */
    public SimChain() {
        this(Clock.systemUTC());
    }

    /** An empty chain whose time follows this clock. With a fixed one, only {@link #passTime} moves it. */
    public SimChain(Clock clock) {
        node = new Node(clock);
        loop.repeat(TICK, node::report);
    }

    @Override
    public String backendName() {
        return SimBackend.NAME;
    }

    /** A new account with 1,000 whole units of every asset. The name is only a label. */
    @Override
    public User newUser(String name) {
        SimUser user = new SimUser(name);
        node.changeAccounts(accounts -> accounts.endow(user.account()));
        return user;
    }

    @Override
    public Asset nativeAsset() {
        return Accounts.NATIVE;
    }

    @Override
    public Asset newToken(String symbol, int decimals) {
        return node.onAccounts(accounts -> accounts.newToken(symbol, decimals));
    }

    /** Gives an account more money, with no transaction. */
    public void fund(Account account, Amount amount) {
        node.changeAccounts(accounts -> {
            Amount before = accounts.balance(account, amount.asset().id());
            if (before.units().add(amount.units()).compareTo(Limits.MAX_AMOUNT) > 0) {
                throw new IllegalArgumentException("a balance cannot exceed 2^128 - 1 base units");
            }
            accounts.apply(new Accounts.Change(account, amount.asset().id(), amount.units()));
        });
    }

    /** Makes the Java rule the app's on-chain rule, for clients that start afterwards. */
    public void deployApp(App<?> app) {
        node.change(ledger -> ledger.deploy(app));
    }

    @Override
    public void deployApp(App<?> app, Bytes code) {
        deployApp(app);
    }

    @Override
    public boolean appAllows(String app, Position<Bytes> from, Position<Bytes> to, int mover) {
        return node.read(ledger -> ledger.appAllows(Bytes.utf8(app), from, to, mover));
    }

    @Override
    public Amount balance(Account account, Asset asset) {
        return node.onAccounts(accounts -> accounts.balance(account, asset.id()));
    }

    @Override
    public Amount feesPaid(Account account) {
        return Accounts.NATIVE.units(0);
    }

    @Override
    public Usage usage() {
        return new Usage(node.read(Ledger::transactions), 0);
    }

    /** What the adjudicator holds for a channel at the newest block; empty if no transaction ever touched it. */
    public Optional<ChainRecord> record(ChannelId channel) {
        return node.read(ledger -> ledger.latest(channel));
    }

    @Override
    public Duration challengePeriod() {
        return CHALLENGE_PERIOD;
    }

    /** The chain's time, in whole seconds. */
    public Instant now() {
        return Instant.ofEpochSecond(node.read(Ledger::readClock));
    }

    /** Moves the chain's time forward at once. Clients learn of it, and act, a moment later. */
    @Override
    public void passTime(Duration duration) {
        node.change(ledger -> ledger.skip(duration));
    }

    /** The number of blocks so far. */
    long blockNumber() {
        return node.read(Ledger::height);
    }

    /**
     * Makes a block final only when this many have followed it, from 0, the default, to 1,000. Clients then wait for
     * those blocks, so call {@link #mine} or {@link #mineEvery}.
     */
    public void setFinalityDepth(int blocks) {
        requireBlocks(blocks, MAX_FINALITY_DEPTH);
        node.change(ledger -> ledger.setFinalityDepth(blocks));
    }

    /** Adds empty blocks. */
    public void mine(int blocks) {
        requireBlocks(blocks, Integer.MAX_VALUE);
        node.change(ledger -> ledger.mine(blocks));
    }

    /** Adds an empty block at this interval of real time from now on; zero stops that. */
    public synchronized void mineEvery(Duration interval) {
        requireOpen();
        if (interval.isNegative()) {
            throw new IllegalArgumentException("the interval between blocks cannot be negative");
        }
        if (miner != null) {
            miner.cancel(false);
        }
        miner = interval.isZero() ? null : loop.repeat(interval, () -> mine(1));
    }

    /**
     * Takes back the newest blocks, and forgets their transactions.
     *
     * @throws IllegalArgumentException if one of them is final
     */
    public void reorganise(int blocks) {
        requireBlocks(blocks, MAX_FINALITY_DEPTH);
        node.change(ledger -> ledger.takeBack(blocks));
    }

    /** Puts the chain out of every client's reach. Its time goes on. */
    public Fault outage() {
        return node.startOutage(account -> true)::run;
    }

    /** Puts the chain out of one account's reach. */
    public Fault outage(Account account) {
        return node.startOutage(account::equals)::run;
    }

    /** Keeps all transactions out of blocks. When the fault ends they are judged, in the order in which they came. */
    public Fault holdTransactions() {
        return node.startHold(account -> true)::run;
    }

    /** Keeps one account's transactions out of blocks, as {@link #holdTransactions()} does for all. */
    public Fault holdTransactions(Account sender) {
        return node.startHold(sender::equals)::run;
    }

    /** How many transactions are being held. */
    public int heldTransactions() {
        return node.heldTransactions();
    }

    /**
     * Serves the chain to other processes on this machine, unless it is served already. An account that connects for the
     * first time gets the funds of a new user.
     *
     * @param port a loopback port, or 0 for any
     * @return the settings of the backend {@code sim}, all but a key
     * @throws ConfigException if the port is taken, or the chain is served on another
     */
    public synchronized Map<String, String> serve(int port) {
        requireOpen();
        if (server == null) {
            server = new Server(node, port);
        } else if (port != 0 && port != server.port()) {
            throw new ConfigException("the sim chain is served on port " + server.port() + " already");
        }
        return Map.of(
                SimProvider.URL, "sim://" + Server.HOST + ":" + server.port(), SimProvider.CHAIN_ID, node.chainId());
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            node.startOutage(account -> true);
            loop.close();
            Optional.ofNullable(server).ifPresent(Server::close);
        }
    }

    @Override
    public String toString() {
        return "sim " + node.chainId() + ", in this process";
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("the sim chain is closed");
        }
    }

    private static void requireBlocks(int blocks, int most) {
        if (blocks < 0 || blocks > most) {
            throw new IllegalArgumentException("expected 0 to " + most + " blocks, not " + blocks);
        }
    }

    private final class SimUser implements User {
        private final String name;
        private final Bytes secret = SimWallet.random(SimWallet.SECRET_BYTES);
        private final SimWallet wallet = new SimWallet(secret);

        SimUser(String name) {
            this.name = name;
        }

        @Override
        public Account account() {
            return wallet.account();
        }

        @Override
        public Map<String, String> settings() {
            Map<String, String> settings = new HashMap<>(serve(0));
            settings.put(SimProvider.PRIVATE_KEY, secret.toHex());
            return Map.copyOf(settings);
        }

        @Override
        public Backend open(Context context) {
            return new SimBackend(
                    client -> new Session(node, client),
                    Optional.of(node.chainId()),
                    context.wallet().orElse(wallet),
                    context.store());
        }

        @Override
        public String toString() {
            return name + " (" + account() + ")";
        }
    }
}
