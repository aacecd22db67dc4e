package dev.sluice.examples.support;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.core.Sluice;
import dev.sluice.model.Asset;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** A development chain, a temporary folder for stores, and a narrator. Closing it stops all that was started on it. */
public final class Stage implements AutoCloseable {
    /** The options that every example takes. */
    public static final String USAGE = "[--backend NAME] [--rpc-url URL]";

    private static final Duration SETTLING = Duration.ofSeconds(1);

    private final PrintStream out;
    private final DevChain chain;
    private final Path folder;
    private final Accounts accounts;
    private final Deque<Runnable> stops = new ArrayDeque<>();
    private final List<Client> clients = new ArrayList<>();
    private final Thread onExit = new Thread(this::stopAll);
    private int steps;

    /** Starts the chain that the arguments name. */
    public Stage(Arguments arguments, PrintStream out) throws IOException {
        this.out = out;
        Map<String, String> settings = new HashMap<>();
        arguments.text("--rpc-url").ifPresent(url -> settings.put("rpc-url", url));
        chain = Plugins.devChain(arguments.text("--backend").orElse("sim")).start(Settings.of(settings));
        folder = Files.createTempDirectory("sluice-example");
        accounts = new Accounts(chain, out);
        stops.push(chain::close);
        Runtime.getRuntime().addShutdownHook(onExit);
        out.println("Chain: " + chain);
    }

    /** The chain. */
    public DevChain chain() {
        return chain;
    }

    /** The users and their balances. */
    public Accounts accounts() {
        return accounts;
    }

    /** A folder for a store, which does not exist yet. */
    public Path folder(String name) {
        return folder.resolve(name);
    }

    /** The location of a user's MapDB store. */
    public String storeOf(DevChain.User user) {
        return "mapdb:" + folder(accounts.nameOf(user.account()));
    }

    /** A client for this user that listens on TCP and keeps its channels in MapDB. */
    public ClientBuilder client(DevChain.User user) {
        return Sluice.client().backend(user).listen("tcp://127.0.0.1:0").store(storeOf(user));
    }

    /** Starts a client, and stops it when the example ends. */
    public Client start(ClientBuilder builder) {
        Client client = builder.start();
        clients.add(client);
        atEnd(client::close);
        return client;
    }

    /** Runs this when the example ends, however it ends. */
    public synchronized void atEnd(Runnable stop) {
        stops.push(stop);
    }

    /** Prints a numbered heading. */
    public void step(String title) {
        out.printf("%n%d. %s%n", ++steps, title);
    }

    /** Prints a line under the heading. */
    public void say(String format, Object... values) {
        out.println("   " + String.format(Locale.ROOT, format, values));
    }

    /** Prints the free balances of a channel. */
    public void show(Client owner, Channel channel) {
        ChannelStatus status = channel.status();
        for (Asset asset : channel.terms().assets()) {
            say(
                    "In the channel, %s has %s and %s has %s (version %d)",
                    accounts.nameOf(owner.account()),
                    status.balance(asset),
                    accounts.nameOf(channel.peer()),
                    status.peerBalance(asset),
                    status.version());
        }
    }

    /** Prints what the chain has charged so far. */
    public void showCosts() {
        showCosts("In all", new DevChain.Usage(0, 0));
    }

    /** Prints what the chain has charged since {@code before}. */
    public void showCosts(String what, DevChain.Usage before) {
        DevChain.Usage now = chain.usage();
        long gas = now.gas() - before.gas();
        String inGas = gas == 0 ? "" : String.format(Locale.ROOT, ", %,d gas", gas);
        say("%s: %d transactions%s", what, now.transactions() - before.transactions(), inGas);
    }

    /** Fails the example unless the condition holds. */
    public void check(boolean condition, String otherwise) {
        if (!condition) {
            throw new ExampleFailure(otherwise);
        }
    }

    /** Moves the chain's time through challenge periods until the work is done. Nothing may still need refuting. */
    public void waitOutDisputes(CompletableFuture<?> work) {
        waitOutDisputes(work::isDone);
        work.join();
    }

    /** Moves the chain's time through challenge periods until the condition holds. */
    public void waitOutDisputes(BooleanSupplier finished) {
        Waits.until("the disputes to end", () -> {
            if (!finished.getAsBoolean() && isAnyChannelDisputed()) {
                chain.passTime(chain.challengePeriod());
                Waits.atMost(SETTLING, finished);
            }
            return finished.getAsBoolean();
        });
    }

    @Override
    public void close() {
        stopAll();
        Runtime.getRuntime().removeShutdownHook(onExit);
    }

    private boolean isAnyChannelDisputed() {
        return clients.stream()
                .filter(client -> !client.whenStopped().isDone())
                .flatMap(client -> client.channels().stream())
                .anyMatch(channel -> channel.status().phase() == ChannelStatus.Phase.DISPUTED);
    }

    private synchronized void stopAll() {
        try {
            while (!stops.isEmpty()) {
                stops.pop().run();
            }
            if (Files.exists(folder)) {
                Folders.delete(folder);
            }
        } catch (IOException e) {
            out.println("The folder " + folder + " could not be deleted: " + e);
        }
    }
}
