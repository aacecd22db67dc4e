package dev.sluice.simulator;

import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** What the colluders can sign: anything with their own keys, and with honest ones only what they were sent. */
final class Forger {
    private final World world;
    private final Notary notary;
    private final Wiretap wiretap;
    private final Predicate<Account> isHonest;

    Forger(World world, Notary notary, Wiretap wiretap, Predicate<Account> isHonest) {
        this.world = world;
        this.notary = notary;
        this.wiretap = wiretap;
        this.isHonest = isHonest;
    }

    boolean controls(Params params, int member) {
        return !isHonest.test(notary.owner(params.key(member)));
    }

    /** A member of the channel that colludes, or -1. */
    int colluder(Params params) {
        return IntStream.range(0, params.members())
                .filter(member -> controls(params, member))
                .findFirst()
                .orElse(-1);
    }

    Account account(Params params, int member) {
        return notary.owner(params.key(member));
    }

    /** The signature, or nothing if it is out of reach. */
    Bytes sign(ChannelRecord channel, int member, Statement statement) {
        Bytes signature = Notary.signature(channel.params.key(member), notary.digest(channel.id, statement));
        return controls(channel.params, member) || wiretap.hasLeaked(signature) ? signature : Bytes.EMPTY;
    }

    List<Bytes> certificates(ChannelRecord channel) {
        return IntStream.range(2, channel.params.members())
                .mapToObj(member -> sign(channel, member, new Statement.Certificate()))
                .toList();
    }

    /** The state with every signature within reach. */
    SignedState evidence(ChannelRecord channel, State state) {
        boolean isFinal = state.stage() == State.Stage.FINAL;
        List<Bytes> signatures = IntStream.range(0, isFinal ? channel.params.members() : 2)
                .mapToObj(member -> sign(channel, member, new Statement.Agreement(state)))
                .toList();
        return new SignedState(state, signatures, isFinal ? List.of() : certificates(channel));
    }

    /** The opening state, one that an honest party has signed, or a new one that gives one end everything. */
    State someState(ChannelRecord channel) {
        List<State> held = wiretap.leakedStates(channel.id);
        boolean bothEnds = controls(channel.params, 0) && controls(channel.params, 1);
        if (world.chance(bothEnds ? 0.7 : 0.05)) {
            return lopsided(channel.state(), world.below(2), channel.state().version() + 100 + world.below(100));
        }
        if (held.isEmpty() || world.chance(0.15)) {
            return channel.params.openingState();
        }
        return world.chance(0.4) ? held.get(held.size() - 1) : world.pick(held);
    }

    static State lopsided(State state, int winner, long version) {
        Funds balances = Funds.of(
                state.balances().assets(),
                (asset, end) -> end == winner ? state.balances().total(asset) : BigInteger.ZERO);
        return state.withPosition(balances, state.appData())
                .withVersion(version)
                .withStage(State.Stage.OPEN);
    }
}
