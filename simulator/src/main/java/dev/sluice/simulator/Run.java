package dev.sluice.simulator;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.model.Account;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One seed: a stretch of use under faults and attack, then healing, closing, and an audit of every honest party. */
public final class Run {
    /** The cast. The seed's remainder picks it, so a search for one kind of fault can skip the others. */
    public enum Cast {
        HONEST_PAIR,
        PAIR_WITH_CHEAT,
        PAIR_WITH_CHEAT_AND_TOWER,
        HONEST_PATH,
        PATH_WITH_COLLUDERS,
        LONE_INTERMEDIARY;

        static Cast of(long seed) {
            return values()[Math.floorMod(seed, values().length)];
        }
    }

    /** How a run went. {@code violation} is null if every guarantee held. */
    public record Result(long seed, @Nullable String violation, long transfersDone, int disputes, long events) {}

    private static final long PERIOD_MILLIS = Chain.CHALLENGE_SECONDS * 1000;
    private static final long BUSY_MILLIS = 40_000;

    private final World world;
    private final Stage stage;
    private final List<Party> parties = new ArrayList<>();
    private final List<Party> honest;
    private final Workload workload;
    private final @Nullable Party tower;
    private @Nullable Adversary adversary;
    private boolean busy = true;
    private boolean attacking = true;

    private Run(World world, Cast cast) {
        this.world = world;
        this.stage = Stage.create(world);
        this.tower = cast == Cast.PAIR_WITH_CHEAT_AND_TOWER ? new Party(stage, "T", true, null) : null;
        int size = cast.compareTo(Cast.HONEST_PATH) < 0 ? 2 : 3 + world.below(3);
        int surelyHonest = cast == Cast.LONE_INTERMEDIARY ? 1 + world.below(size - 2) : world.below(size);
        for (int i = 0; i < size; i++) {
            boolean isHonest = i == surelyHonest
                    || cast == Cast.HONEST_PAIR
                    || cast == Cast.HONEST_PATH
                    || (cast == Cast.PATH_WITH_COLLUDERS && world.chance(0.5));
            parties.add(new Party(
                    stage, String.valueOf((char) ((isHonest ? 'A' : 'a') + i)), isHonest, isHonest ? tower : null));
        }
        this.honest = parties.stream().filter(party -> party.honest).toList();
        this.workload = new Workload(stage, parties);
    }

    /** Runs a seed. {@code trace}, if given, is told everything that happens. */
    public static Result of(long seed, @Nullable Consumer<String> trace) {
        World world = new World(seed, trace);
        Run run = new Run(world, Cast.of(seed));
        try {
            LogTrap.arm();
            run.play();
        } catch (RuntimeException | AssertionError e) {
            world.require(
                    false,
                    () -> "unexpected " + e + " at "
                            + Arrays.stream(e.getStackTrace()).limit(4).toList());
        }
        return new Result(
                seed,
                world.violation(),
                run.stage.books().doneCount(),
                run.stage.chain().disputeCount(),
                world.eventCount());
    }

    private void play() {
        Predicate<Account> isHonest =
                account -> parties.stream().noneMatch(party -> party.account.equals(account) && !party.honest);
        Wiretap wiretap = new Wiretap(world, stage.notary(), isHonest);
        stage.network().tap(wiretap);
        Optional.ofNullable(tower).ifPresent(Party::start);
        parties.forEach(Party::start);
        boolean calmOpening = parties.size() > 2 || world.chance(0.7);
        IntStream.range(1, parties.size())
                .forEach(i -> workload.openLedger(parties.get(i - 1), parties.get(i), calmOpening));
        if (calmOpening) {
            world.runUntil(
                    PERIOD_MILLIS,
                    () -> parties.stream()
                            .allMatch(party -> !party.channels().isEmpty()
                                    && party.channels().stream().allMatch(Run::isOpen)));
        }
        if (honest.size() < parties.size()) {
            adversary = new Adversary(stage, parties, wiretap, isHonest);
            stage.network().tap(adversary);
            stage.chain().onBlock(adversary::onBlock);
            world.repeat(400, () -> busy, adversary::act);
            world.repeat(3000, () -> attacking && tower == null, adversary::act);
        }
        stage.faults().draw(world);
        world.repeat(parties.size() > 2 ? 300 : 600, () -> busy, workload::act);
        world.repeat(3000, () -> busy, this::causeOutage);
        world.runUntil(BUSY_MILLIS, () -> false);
        busy = false;
        stage.faults().heal();
        windDown();
        for (Party party : honest) {
            IntStream.range(0, Books.ASSETS.size())
                    .forEach(asset -> stage.books()
                            .audit(party, asset, stage.chain().balance(party.account, Books.ASSETS.get(asset))));
        }
    }

    private void causeOutage() {
        if (world.chance(stage.faults().outage)) {
            Party party = tower != null && world.chance(0.2) ? tower : world.pick(parties);
            int millis = world.below(Faults.LONGEST_OUTAGE_MILLIS);
            switch (world.below(3)) {
                case 0 -> party.crash(millis);
                case 1 -> party.loseSightOfChain(millis);
                default ->
                    stage.network()
                            .partition(
                                    party.account,
                                    world.pick(parties).account,
                                    world.chance(0.1) ? 5L * millis : millis);
            }
        }
    }

    private void windDown() {
        if (adversary != null && tower == null && world.chance(0.3)) {
            adversary.betrayAll();
        }
        // Sometimes a dispute runs to its end while the other channels are still open.
        world.runUntil(
                adversary != null && world.chance(0.5) ? PERIOD_MILLIS + 20_000 : 6 * Faults.LONGEST_OUTAGE_MILLIS,
                () -> false);
        if (honest.size() == parties.size()) {
            requireOpenChannelsWork();
        }
        if (adversary != null && honest.get(0).isCoveredByTower()) {
            adversary.betrayAll();
            honest.get(0).crash(3 * PERIOD_MILLIS);
            world.runUntil(3 * PERIOD_MILLIS + 1, () -> false);
        }
        if (world.chance(0.3)) {
            parties.stream().filter(party -> !party.honest).forEach(party -> party.crash(100 * PERIOD_MILLIS));
        }
        workload.retryAll();
        Set<List<Object>> closing = new HashSet<>();
        world.repeat(
                2000,
                () -> attacking,
                () -> honest.forEach(party -> party.channels().forEach(channel -> {
                    if (closing.add(List.of(party.account, channel.id()))) {
                        party.awaits(channel.close());
                    } else if (channel.terms().app().isPresent() && world.chance(0.05)) {
                        workload.move(party, channel);
                    }
                })));
        boolean finished = world.runUntil(
                30 * PERIOD_MILLIS,
                () -> honest.stream()
                        .allMatch(party -> party.client() != null
                                && party.channels().isEmpty()
                                && party.records().isEmpty()));
        attacking = false;
        world.runUntil(10_000, () -> false);
        for (Party party : honest) {
            world.require(
                    finished || party.records().isEmpty(),
                    () -> "stuck: " + party + " cannot close " + party.channels());
            world.require(
                    party.unfinishedCalls() == 0,
                    () -> "stuck: " + party.unfinishedCalls() + " calls of " + party + " never finish");
        }
    }

    /** Among honest parties on a healed network, whatever is still open must carry a payment without the chain. */
    private void requireOpenChannelsWork() {
        for (Party party : parties) {
            for (Channel channel : party.channels()) {
                boolean usable = isOpen(channel)
                        && channel.terms().app().isEmpty()
                        && channel.terms().assets().stream()
                                .allMatch(
                                        asset -> channel.balance(asset).units().compareTo(Books.LARGE) >= 0);
                Books.Item item = usable ? workload.pay(party, channel, false) : null;
                if (item != null) {
                    world.runUntil(PERIOD_MILLIS, () -> item.done != null);
                    world.require(
                            Boolean.TRUE.equals(item.done) || !isOpen(channel),
                            () -> "stuck: " + party + " cannot pay in " + channel);
                }
            }
        }
    }

    private static boolean isOpen(Channel channel) {
        return channel.status().phase() == ChannelStatus.Phase.OPEN;
    }
}
