package dev.sluice.simulator;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.model.Bytes;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.List;

/** What the colluders try on chain. The chain refuses most of it; that it does is part of what is tested. */
final class ChainAttacks {
    private final World world;
    private final Chain chain;
    private final Books books;
    private final Forger forger;

    ChainAttacks(Stage stage, Forger forger) {
        this.world = stage.world();
        this.chain = stage.chain();
        this.books = stage.books();
        this.forger = forger;
    }

    /** Puts the state on chain by whichever call its phase allows. */
    void enforce(ChannelRecord channel, State state) {
        int member = forger.colluder(channel.params);
        SignedState signed = forger.evidence(channel, state);
        if (state.stage() == State.Stage.FINAL) {
            send(channel, new Call.Finalize(channel.params, signed));
        } else if (latest(channel).phase() == ChainRecord.Phase.OPEN) {
            send(
                    channel,
                    new Call.Register(
                            channel.params,
                            signed,
                            member,
                            forger.sign(channel, member, new Statement.Dispute(state.version()))));
        } else {
            send(channel, new Call.Refute(channel.params, signed));
        }
    }

    void finalizeWithEndsAlone(ChannelRecord channel, State state) {
        SignedState signed = forger.evidence(channel, state.withStage(State.Stage.FINAL));
        send(
                channel,
                new Call.Finalize(
                        channel.params,
                        new SignedState(signed.state(), signed.signatures().subList(0, 2), List.of())));
    }

    void withdraw(ChannelRecord channel, State state) {
        int end = forger.colluder(channel.params);
        long expiry = chain.time() + 100;
        send(
                channel,
                new Call.Withdraw(
                        channel.params,
                        forger.evidence(channel, state),
                        end,
                        expiry,
                        forger.sign(channel, end, new Statement.Withdrawal(state.version(), expiry))));
    }

    /** Between colluders anything can be signed, so only the chain stands between them and others' deposits. */
    void overdraw(ChannelRecord ledger) {
        State state = ledger.state();
        BigInteger madeUp = Books.LARGE.shiftLeft(8);
        enforce(
                ledger,
                new State(
                        state.version() + 1,
                        State.Stage.FINAL,
                        state.balances().plus(0, 1, madeUp),
                        state.locks(),
                        state.appData(),
                        state.credited().plus(0, 0, madeUp),
                        state.released()));
    }

    void settle(ChannelRecord channel) {
        send(channel, new Call.Settle(channel.params, latest(channel).state(), List.of()));
    }

    /** Forces a move from whatever stands, in turn or out of it. Only one in turn is entered in the books. */
    void move(ChannelRecord channel, State from) {
        int mover = forger.colluder(channel.params);

        Position<Game.Turn> position = new Position<>(Game.APP.decode(from.appData()), from.balances());
        if (mover > 1 || from.balances().get(0, 1 - mover).compareTo(Books.LARGE) < 0) {
            return;
        }
        BigInteger taken = Books.LARGE;
        if (position.data().mover() == mover) {
            Books.Item item = books.addFromReserve(
                    0, forger.account(channel.params, 1 - mover), forger.account(channel.params, mover));
            taken = item == null ? taken : item.amount.units();
        }
        Position<Game.Turn> next = Game.next(position, mover, taken);
        Position<Bytes> to = new Position<>(Game.APP.encode(next.data()), next.balances());
        send(
                channel,
                new Call.Move(
                        channel.params,
                        from,
                        to,
                        mover,
                        forger.sign(channel, mover, new Statement.Move(Rules.afterMove(from, to))),
                        forger.certificates(channel)));
    }

    ChainRecord latest(ChannelRecord channel) {
        return chain.latest(channel.id, channel.params);
    }

    private void send(ChannelRecord channel, Call call) {
        chain.send(
                forger.account(channel.params, forger.colluder(channel.params)),
                call,
                world.chance(0.7) ? 0 : world.below(6000),
                failure -> {});
    }
}
