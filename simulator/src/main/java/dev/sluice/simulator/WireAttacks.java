package dev.sluice.simulator;

import dev.sluice.chain.Rules;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Objection;
import dev.sluice.core.internal.record.Op;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Locks;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.IntStream;

/** Messages that no honest client would send, built on what the victim has stored. */
final class WireAttacks {
    private final World world;
    private final Network network;
    private final Books books;
    private final Forger forger;

    WireAttacks(Stage stage, Forger forger) {
        this.world = stage.world();
        this.network = stage.network();
        this.books = stage.books();
        this.forger = forger;
    }

    /** Pays the victim, or asks it for money, at a version or with a signature that may be wrong. */
    void pay(ChannelRecord victim, boolean late) {
        int peer = 1 - victim.member;
        int asset = victim.params.assets().get(0).equals(Books.ASSETS.get(0).id()) ? 0 : 1;
        Account payee = forger.account(victim.params, victim.member);
        Books.Item item = late
                ? books.addFromReserve(asset, victim.peer(), payee)
                : world.chance(0.2) ? null : books.add(asset, victim.peer(), payee);
        BigInteger units = item == null ? Books.LARGE.negate() : item.amount.units();
        State state = victim.state();
        if (state.balances().get(0, item == null ? victim.member : peer).compareTo(units.abs()) >= 0) {
            List<BigInteger> amounts = IntStream.range(0, state.balances().assets())
                    .mapToObj(index -> index == 0 ? units : BigInteger.ZERO)
                    .toList();
            propose(
                    victim,
                    new Op.Pay(amounts, item == null ? "theft" : item.name),
                    state.withPosition(state.balances().transfer(0, peer, units), state.appData()));
        }
    }

    /** Credits a deposit that was never made, or that is not final yet. */
    void credit(ChannelRecord victim) {
        int peer = 1 - victim.member;
        State state = victim.state();
        Funds credited = state.credited().plus(0, peer, Books.LARGE);
        propose(
                victim,
                new Op.Credit(credited.ofEnd(peer)),
                new State(
                        0,
                        state.stage(),
                        state.balances().plus(0, peer, Books.LARGE),
                        state.locks(),
                        state.appData(),
                        credited,
                        state.released()));
    }

    /** A move that takes more than the game allows. */
    void cheatAtGame(ChannelRecord victim) {
        State state = victim.state();
        if (state.balances().get(0, victim.member).compareTo(Books.LARGE) >= 0) {
            Position<Game.Turn> next = Game.next(
                    new Position<>(Game.APP.decode(state.appData()), state.balances()), 1 - victim.member, Books.LARGE);
            Position<Bytes> to = new Position<>(Game.APP.encode(next.data()), next.balances());
            propose(victim, new Op.Move(to), state.withPosition(to.balances(), to.data()));
        }
    }

    /** Releases a child's lock as if it had ended with these balances. */
    void release(ChannelRecord ledger, ChannelRecord child, Funds outcome) {
        State state = ledger.state();
        int index = state.locks().indexOf(child.id);
        if (index >= 0 && forger.controls(ledger.params, 1 - ledger.member)) {
            Funds shares =
                    Rules.shares(ledger.params, state.locks().list().get(index).swapped(), child.params, outcome);
            Funds balances = Funds.of(
                    shares.assets(),
                    (asset, end) -> state.balances().get(asset, end).add(shares.get(asset, end)));
            Locks locks = Locks.of(state.locks().list().stream()
                    .filter(lock -> !lock.child().equals(child.id))
                    .toList());
            propose(
                    ledger,
                    new Op.ReleaseLock(child.id, shares),
                    new State(0, state.stage(), balances, locks, state.appData(), state.credited(), state.released()));
        }
    }

    /** Accepts the victim's proposal, though it may have been superseded, and not always with a valid signature. */
    void acceptLate(ChannelRecord victim) {
        if (victim.proposal != null) {
            State state = victim.proposal.state();
            send(victim, new Message.Accept(victim.id, state.version(), signOrNot(victim, state)));
        }
    }

    /** Claims to refuse the victim's proposal. */
    void refuse(ChannelRecord victim) {
        if (victim.proposal != null) {
            State unchanged = victim.state().withVersion(someVersion(victim));
            Objection objection =
                    new Objection(victim.proposal.state().version(), 0, RefusedException.Reason.DECLINED, "no");
            send(
                    victim,
                    new Message.Propose(
                            victim.id,
                            new Incoming(
                                    victim.state().version(),
                                    unchanged.version(),
                                    List.of(),
                                    signOrNot(victim, unchanged),
                                    objection)));
        }
    }

    void showState(ChannelRecord victim, State state) {
        send(victim, new Message.Sync(victim.id, forger.evidence(victim, state), true));
    }

    void showFinal(ChannelRecord victim, State state) {
        send(victim, new Message.Finality(victim.id, forger.evidence(victim, state.withStage(State.Stage.FINAL))));
    }

    /** Leaves out the colluding intermediaries' signatures, so that the victim never has them all. */
    void showFinalOfEnds(ChannelRecord victim, State state) {
        SignedState signed = forger.evidence(victim, state.withStage(State.Stage.FINAL));
        List<Bytes> ofEnds = IntStream.range(0, victim.params.members())
                .mapToObj(member -> member < 2 ? signed.signatures().get(member) : Bytes.EMPTY)
                .toList();
        send(victim, new Message.Finality(victim.id, new SignedState(signed.state(), ofEnds, List.of())));
    }

    void showCertificates(ChannelRecord victim) {
        send(victim, new Message.Certificates(victim.id, forger.certificates(victim)));
    }

    private void propose(ChannelRecord victim, Op op, State result) {
        State state = result.withVersion(someVersion(victim));
        send(
                victim,
                new Message.Propose(
                        victim.id,
                        new Incoming(
                                victim.state().version(),
                                state.version(),
                                List.of(op),
                                signOrNot(victim, state),
                                null)));
    }

    private long someVersion(ChannelRecord victim) {
        long proper = victim.highestSigned + (victim.highestSigned % 2 == victim.member ? 1 : 2);
        return Math.min(
                Limits.MAX_VERSION,
                world.chance(0.75)
                        ? proper
                        : world.pick(List.of(
                                Math.max(1, proper - 2),
                                Math.max(1, proper - 1),
                                proper + 1,
                                Limits.MAX_VERSION - victim.member)));
    }

    private Bytes signOrNot(ChannelRecord victim, State state) {
        return world.chance(0.15)
                ? world.randomBytes()
                : forger.sign(victim, 1 - victim.member, new Statement.Agreement(state));
    }

    private void send(ChannelRecord victim, Message message) {
        List<Account> colluders = IntStream.range(0, victim.params.members())
                .filter(member -> forger.controls(victim.params, member))
                .mapToObj(member -> forger.account(victim.params, member))
                .filter(victim.contacts()::contains)
                .toList();
        if (!colluders.isEmpty()) {
            network.inject(colluders.get(0), forger.account(victim.params, victim.member), message);
        }
    }
}
