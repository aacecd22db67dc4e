package dev.sluice.simulator;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.ClientListener;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.api.Receipt;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.internal.client.Builder;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Store;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** One user, with a disk that outlives its crashes and a real client that does not. */
final class Party implements ClientListener {
    private static final Duration RESPONSE_TIMEOUT = Duration.ofSeconds(6);

    final Account account;
    final boolean honest;

    private record Running(Client client, Machine machine, ChainAccess chain, List<CompletableFuture<?>> calls) {}

    private final Stage stage;
    private final World world;
    private final Store disk = new MemoryStore();
    private final @Nullable Party tower;
    private @Nullable Running running;
    private long downUntil;

    Party(Stage stage, String name, boolean honest, @Nullable Party tower) {
        this.stage = stage;
        this.world = stage.world();
        this.account = new Account(Bytes.utf8(name));
        this.honest = honest;
        this.tower = tower;
        stage.chain()
                .onBlock(() -> world.after(
                        world.below(400),
                        () -> Optional.ofNullable(running)
                                .ifPresent(run -> run.chain().poll())));
    }

    static String name(Account account) {
        return new String(account.bytes().toArray(), StandardCharsets.UTF_8);
    }

    /** Null while it is down. */
    @Nullable
    Client client() {
        return running == null ? null : running.client();
    }

    List<Channel> channels() {
        return running == null ? List.of() : running.client().channels();
    }

    /** What is on its disk now. */
    List<ChannelRecord> records() {
        return List.copyOf(new Shelf(disk, false).load().channels.values());
    }

    /** Notes a call that must finish, unless the party crashes first. */
    <T> CompletableFuture<T> awaits(CompletableFuture<T> call) {
        Objects.requireNonNull(running).calls().add(call);
        return call;
    }

    long unfinishedCalls() {
        return running == null
                ? 0
                : running.calls().stream().filter(call -> !call.isDone()).count();
    }

    void start() {
        if (running != null || world.now() < downUntil) {
            return;
        }
        Machine machine =
                new Machine(world, stage.faults(), disk, () -> crash(world.below(Faults.LONGEST_OUTAGE_MILLIS)));
        ChainAccess chain = new ChainAccess(world, stage.chain(), stage.notary(), account, honest);
        IntermediaryPolicy lending = IntermediaryPolicy.lending(
                        Books.ASSETS.get(0).units(Books.STARTING_BALANCE))
                .andLending(Books.ASSETS.get(1).units(Books.STARTING_BALANCE))
                .flatFee(Books.ASSETS.get(0).units(1));
        ClientBuilder builder = new Builder(() -> machine)
                .backend(context -> chain)
                .store(machine)
                .bus(stage.network().newBus(account))
                .app(Game.APP)
                .onOffer(IncomingOffer::accept)
                .onRequest(this::decide)
                .listener(this)
                .intermediary(lending)
                .serveAsTower(client -> true, 100)
                .responseTimeout(RESPONSE_TIMEOUT)
                .fundingTimeout(Duration.ofSeconds(40))
                .disputeAfter(Duration.ofSeconds(honest ? 20 : 100));
        if (tower != null) {
            builder.tower(Peer.of(tower.account));
        }
        world.log(() -> this + " starts");
        running = new Running(builder.start(), machine, chain, new ArrayList<>());
    }

    void crash(long downMillis) {
        if (running != null) {
            world.log(() -> this + " crashes");
            running.machine().close();
            running.chain().close();
            stage.network().leave(account);
            running = null;
        }
        downUntil = Math.max(downUntil, world.now() + downMillis);
        world.after(downMillis, this::start);
    }

    void loseSightOfChain(long millis) {
        if (running != null) {
            running.chain().blindFor(millis);
        }
    }

    boolean hasTower() {
        return tower != null;
    }

    /** Whether it could sleep through a dispute: its tower has all that it has, and no game needs its moves. */
    boolean isCoveredByTower() {
        return tower != null
                && running != null
                && running.machine().isQuiet()
                && channels().stream().allMatch(channel -> {
                    ChannelStatus status = channel.status();
                    return channel.terms().app().isEmpty()
                            && status.phase() != ChannelStatus.Phase.OPENING
                            && status.towerVersions().getOrDefault(tower.account, -1L) == status.version();
                });
    }

    @Override
    public void onPayment(Receipt receipt) {
        Books.Item item = stage.books().named(receipt.reference());
        if (honest && item != null) {
            stage.books().told(item, true);
        }
    }

    @Override
    public void onUpdate(Channel channel, ChannelStatus status) {
        world.log(() -> this + " sees " + Wiretap.name(channel.id()) + " " + status);
    }

    @Override
    public void onWarning(String message) {
        world.log(() -> this + " warns: " + message);
        world.require(
                !honest || !(message.startsWith("could not go on") || message.contains("was behind")),
                () -> this + " warns: " + message);
    }

    @Override
    public String toString() {
        return name(account);
    }

    /** Agrees to most requests that are in the books, sometimes slowly, and to no others. */
    private void decide(IncomingPayment request) {
        boolean agrees = stage.books().named(request.reference()) != null && world.chance(0.7);
        world.after(world.chance(0.2) ? world.below(8000) : 0, () -> {
            if (agrees) {
                request.accept().whenComplete((done, error) -> {});
            } else {
                request.refuse("no");
            }
        });
    }
}
