package dev.sluice.simulator;

import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Side;
import dev.sluice.model.Account;
import dev.sluice.model.ChannelId;
import dev.sluice.model.State;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The dishonest parties, acting as one. They run real clients, so that channels with them get going, but the adversary
 * withholds what those send, reads the honest parties' disks, and sends whatever it can sign.
 */
final class Adversary implements Network.Tap {
    private record Gag(Account sender, Class<?> kind) {}

    private static final List<Class<?>> KINDS = List.of(
            Message.Accept.class,
            Message.Propose.class,
            Message.Certificates.class,
            Message.Finality.class,
            Message.class);

    private final World world;
    private final Chain chain;
    private final List<Party> victims;
    private final List<Party> colluders;
    private final Forger forger;
    private final ChainAttacks onChain;
    private final WireAttacks onWire;
    private final Wiretap wiretap;
    private final Predicate<Account> isHonest;
    private final Set<ChannelId> abandoned = new HashSet<>();
    private final List<Gag> gags = new ArrayList<>();
    /** Every channel that a victim has had, since one that it has stopped watching is the best to attack. */
    private final Map<ChannelId, ChannelRecord> known = new LinkedHashMap<>();

    private final double chainAppetite;
    private final boolean sparesLedgers;
    private final boolean withholdsCertificates;
    /** It only takes children to the chain, and saves all else for the last moment of their disputes. */
    private final boolean isPatient;

    Adversary(Stage stage, List<Party> parties, Wiretap wiretap, Predicate<Account> isHonest) {
        this.world = stage.world();
        this.chain = stage.chain();
        this.victims = parties.stream().filter(party -> party.honest).toList();
        this.colluders = parties.stream().filter(party -> !party.honest).toList();
        this.wiretap = wiretap;
        this.isHonest = isHonest;
        this.forger = new Forger(world, stage.notary(), wiretap, isHonest);
        this.onChain = new ChainAttacks(stage, forger);
        this.onWire = new WireAttacks(stage, forger);
        this.chainAppetite = world.pick(List.of(0.0, 0.03, 0.15));
        this.isPatient = parties.size() > 2 && world.chance(0.15);
        this.withholdsCertificates = !isPatient && world.chance(0.3);
        this.sparesLedgers = parties.size() > 2 && world.chance(0.7);
    }

    @Override
    public @Nullable Message pass(Account from, Account to, Message message) {
        if (message instanceof Message.ToMember about
                && !isHonest.test(from)
                && (abandoned.contains(about.channel())
                        || (withholdsCertificates && message instanceof Message.Certificates))) {
            return null;
        }
        return gags.stream()
                        .anyMatch(gag -> gag.sender().equals(from)
                                && (gag.kind().isInstance(message)
                                        || (gag.kind() == Message.Accept.class && message instanceof Message.Sync)))
                ? null
                : message;
    }

    void act() {
        if (isPatient) {
            world.pick(victims).records().stream()
                    .filter(child -> !child.isLedger()
                            && child.opened
                            && forger.colluder(child.params) >= 0
                            && known.put(child.id, child) == null)
                    .forEach(this::betray);
            return;
        }
        if (world.chance(0.08)) {
            gag();
        }
        if (world.chance(chainAppetite / 10)) {
            world.pick(colluders).records().stream()
                    .filter(own -> own.isLedger() && forger.controls(own.params, 1 - own.member))
                    .forEach(onChain::overdraw);
        }
        List<ChannelRecord> records = world.pick(victims).records().stream()
                .filter(channel -> forger.colluder(channel.params) >= 0)
                .toList();
        records.forEach(channel -> known.put(channel.id, channel));
        if (records.isEmpty()) {
            return;
        }
        ChannelRecord channel = world.pick(records);
        if (world.chance(chainAppetite)) {
            attackOnChain(world.pick(List.copyOf(known.values())));
        } else if (!channel.isLedger() && world.chance(channel.isEnd() ? 0.3 : 1)) {
            attackChild(channel, records);
        } else if (channel.isEnd()
                && !abandoned.contains(channel.id)
                && forger.controls(channel.params, 1 - channel.member)
                && !(sparesLedgers && channel.isLedger())) {
            attackUpdates(channel);
            if (world.chance(chainAppetite)) {
                world.after(60, () -> betray(channel));
            }
        }
    }

    /** Hurries every dispute along, and goes on attacking at its very end. */
    void onBlock() {
        for (ChannelRecord channel : List.copyOf(known.values())) {
            ChainRecord latest = onChain.latest(channel);
            if (latest.phase() != ChainRecord.Phase.DISPUTED) {
                continue;
            }
            boolean ends = chain.time() + Chain.BLOCK_MILLIS / 1000 >= Rules.settlesAt(channel.params, latest);
            if (channel.params.hasApp() && world.chance(0.05)) {
                onChain.move(channel, latest.state());
            }
            if (world.chance(0.05)) {
                onChain.enforce(channel, forger.someState(channel));
            }
            if (ends || world.chance(0.2)) {
                onChain.settle(channel);
            }
            if (ends) {
                world.after(Chain.BLOCK_MILLIS - 100, () -> revisit(channel.id, this::attackAtTheLastMoment));
            }
        }
    }

    /** Leaves every channel as it stands. */
    void betrayAll() {
        List.copyOf(known.values()).forEach(this::betray);
    }

    /** Says no more in the channel, so that nothing mends what an attack has done, and takes it to the chain. */
    private void betray(ChannelRecord channel) {
        abandoned.add(channel.id);
        State state = forger.someState(channel);
        onChain.enforce(channel, state);
        if (channel.params.hasApp()) {
            onChain.move(channel, state);
        }
        List<State> held = wiretap.leakedStates(channel.id);
        if (!held.isEmpty() && world.chance(0.3)) {
            world.after(10_000, () -> onChain.enforce(channel, held.get(held.size() - 1)));
        }
    }

    private void gag() {
        Gag gag = new Gag(world.pick(colluders).account, world.pick(KINDS));
        world.log(() -> Party.name(gag.sender()) + " withholds " + gag.kind().getSimpleName());
        gags.add(gag);
        world.after(world.below(world.chance(0.7) ? 4000 : 40_000), () -> gags.remove(gag));
    }

    private void attackOnChain(ChannelRecord channel) {
        State state = forger.someState(channel);
        if (channel.isLedger() && world.chance(0.3)) {
            onChain.withdraw(channel, state);
        } else if (!channel.isLedger() && world.chance(0.3)) {
            onChain.finalizeWithEndsAlone(channel, state);
        } else if (!channel.isLedger() || !sparesLedgers) {
            onChain.enforce(channel, state);
        }
    }

    private void attackUpdates(ChannelRecord channel) {
        switch (world.below(8)) {
            case 0 -> onWire.acceptLate(channel);
            case 1 -> onWire.refuse(channel);
            case 2 -> onWire.showState(channel, forger.someState(channel));
            case 3 -> {
                if (world.chance(channel.state().version() == 0 ? 0.9 : 0.3)) {
                    onWire.showFinal(channel, forger.someState(channel));
                    if (!channel.params.hasApp()) {
                        world.after(30, () -> onWire.pay(channel, false));
                    }
                } else {
                    onWire.credit(channel);
                }
            }
            default -> {
                if (channel.params.hasApp()) {
                    onWire.cheatAtGame(channel);
                } else {
                    onWire.pay(channel, false);
                }
                world.after(30, () -> onWire.acceptLate(channel));
            }
        }
    }

    private void attackAtTheLastMoment(ChannelRecord channel, List<ChannelRecord> records) {
        if (channel.isEnd() && forger.controls(channel.params, 1 - channel.member)) {
            onWire.pay(channel, true);
        }
        if (!channel.isLedger()) {
            splitOutcome(channel, records, forger.someState(channel));
        }
    }

    private void attackChild(ChannelRecord child, List<ChannelRecord> records) {
        if (abandoned.contains(child.id)) {
            return;
        }
        State state = world.chance(0.3) ? child.params.openingState() : forger.someState(child);
        switch (!child.opened && world.chance(0.5) ? 5 : world.below(8)) {
            case 5 -> abortOnOneSide(child, records);
            case 6 -> {
                if (world.chance(5 * chainAppetite)) {
                    betray(child);
                }
            }
            case 0, 1 -> onWire.showCertificates(child);
            case 2 -> splitOutcome(child, records, state);
            case 3 -> records.forEach(ledger -> onWire.release(ledger, child, state.balances()));
            case 4 -> exploit(child, records);
            default -> {
                if (child.finalState != null) {
                    exploit(child, records);
                }
            }
        }
    }

    /** Has the child end in one way on one ledger, and keeps the other lock for another outcome. */
    private void splitOutcome(ChannelRecord child, List<ChannelRecord> records, State state) {
        Side kept = world.pick(child.sides());
        if (colluders.stream().anyMatch(party -> party.account.equals(kept.neighbour()))) {
            Gag gag = new Gag(kept.neighbour(), Message.class);
            gags.add(gag);
            world.after(15_000, () -> gags.remove(gag));
        }
        onWire.showFinal(child, state);
        world.after(
                20,
                () -> records.stream()
                        .filter(ledger -> !ledger.id.equals(kept.ledger()))
                        .forEach(ledger -> onWire.release(ledger, child, state.balances())));
    }

    /** Gives the child up on one ledger only, and then carries on with it as if it were open. */
    private void abortOnOneSide(ChannelRecord child, List<ChannelRecord> records) {
        ChannelId kept = world.pick(child.sides()).ledger();
        if (kept != null && !child.isEnd()) {
            abandoned.addAll(List.of(child.id, kept));
            onWire.showFinalOfEnds(child, child.params.openingState());
            world.after(
                    40,
                    () -> revisit(
                            child.id,
                            (again, now) -> now.stream()
                                    .filter(ledger -> !ledger.id.equals(kept))
                                    .forEach(ledger -> onWire.release(ledger, again, child.params.opening()))));
            world.after(1000, () -> revisit(child.id, this::exploit));
        }
    }

    /** Runs an attack on each victim's record of the channel, with all of that victim's records, as they are by then. */
    private void revisit(ChannelId id, BiConsumer<ChannelRecord, List<ChannelRecord>> attack) {
        for (Party victim : victims) {
            List<ChannelRecord> records = victim.records();
            records.stream()
                    .filter(channel -> channel.id.equals(id))
                    .forEach(channel -> attack.accept(channel, records));
        }
    }

    /** If only one of the victim's ledgers holds the lock, tries every way to end the child badly for that one. */
    private void exploit(ChannelRecord child, List<ChannelRecord> records) {
        List<Side> locked = child.sides().stream()
                .filter(side -> records.stream()
                        .anyMatch(ledger -> ledger.id.equals(side.ledger())
                                && ledger.state().locks().indexOf(child.id) >= 0))
                .toList();
        if (locked.size() == 1) {
            State worst =
                    Forger.lopsided(child.state(), locked.get(0).equals(child.left) ? 0 : 1, 1000 + world.below(1000));
            onWire.showCertificates(child);
            onWire.showFinal(child, worst);
            world.after(50, () -> {
                onChain.finalizeWithEndsAlone(child, worst);
                onChain.enforce(child, worst.withStage(State.Stage.FINAL));
                onChain.enforce(child, worst);
            });
        }
    }
}
