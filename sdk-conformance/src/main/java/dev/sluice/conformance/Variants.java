package dev.sluice.conformance;

import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.Params;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Params and statements that differ from each other in one field. */
final class Variants {
    private Variants() {}

    static Params withOpener(Params base, End opener) {
        return new Params(
                base.kind(),
                List.of(opener, base.ends().get(1)),
                base.intermediaries(),
                base.assets(),
                base.opening(),
                base.app(),
                base.appData(),
                base.challengeSeconds(),
                base.loanEnd());
    }

    /** {@code base} is a virtual app channel with one asset. */
    static List<Params> of(Params base, Bytes otherKey, Account otherAccount, Asset otherAsset) {
        Params.Kind child = base.kind();
        List<End> ends = base.ends();
        End opener = ends.get(0);
        End peer = ends.get(1);
        List<Bytes> path = base.intermediaries();
        List<Bytes> assets = base.assets();
        Funds funds = base.opening();
        Bytes app = base.app();
        Bytes data = base.appData();
        long period = base.challengeSeconds();
        long loan = base.loanEnd();
        List<Params> variants = new ArrayList<>(List.of(
                base,
                new Params(child, ends, List.of(), assets, funds, app, data, period, 0),
                new Params(Params.Kind.LEDGER, ends, List.of(), assets, funds, app, data, period, 0),
                new Params(child, ends, List.of(otherKey), assets, funds, app, data, period, loan),
                new Params(child, ends, path, List.of(otherAsset.id()), funds, app, data, period, loan),
                new Params(child, ends, path, assets, funds.plus(0, 0, BigInteger.ONE), app, data, period, loan),
                new Params(child, ends, path, assets, funds.plus(0, 1, BigInteger.ONE), app, data, period, loan),
                new Params(child, ends, path, assets, funds, app, Bytes.EMPTY, period, loan),
                new Params(child, ends, path, assets, funds, Bytes.EMPTY, Bytes.EMPTY, period, loan),
                new Params(child, ends, path, assets, funds, app, data, period + 1, loan),
                new Params(child, ends, path, assets, funds, app, data, period, loan + 1)));
        for (List<End> others : List.of(
                List.of(peer, opener),
                List.of(new End(otherKey, opener.account()), peer),
                List.of(new End(opener.key(), otherAccount), peer),
                List.of(opener, new End(otherKey, peer.account())),
                List.of(opener, new End(peer.key(), otherAccount)))) {
            variants.add(new Params(child, others, path, assets, funds, app, data, period, loan));
        }
        return variants;
    }

    static List<Statement> statements(State base, ChannelId child, ChannelId otherChild) {
        List<State> states = new ArrayList<>(List.of(
                base,
                base.withVersion(2),
                base.withStage(State.Stage.STOPPED),
                base.withStage(State.Stage.FINAL),
                base.withPosition(base.balances(), Bytes.of((byte) 0))));
        for (int end = 0; end < 2; end++) {
            states.add(base.withPosition(base.balances().plus(0, end, BigInteger.ONE), Bytes.EMPTY));
            states.add(with(base, Locks.NONE, base.credited().plus(0, end, BigInteger.ONE), base.released()));
            states.add(with(base, Locks.NONE, base.credited(), base.released().plus(0, end, BigInteger.ONE)));
        }
        for (Lock lock : List.of(
                new Lock(child, List.of(BigInteger.ONE), false),
                new Lock(child, List.of(BigInteger.ONE), true),
                new Lock(child, List.of(BigInteger.TWO), false),
                new Lock(otherChild, List.of(BigInteger.ONE), false))) {
            states.add(with(base, Locks.of(List.of(lock)), base.credited(), base.released()));
        }
        return Stream.<Statement>concat(
                        states.stream().map(Statement.Agreement::new),
                        Stream.of(
                                new Statement.Certificate(),
                                new Statement.Move(base),
                                new Statement.Move(base.withVersion(2)),
                                new Statement.Dispute(0),
                                new Statement.Dispute(1),
                                new Statement.Withdrawal(1, 0),
                                new Statement.Withdrawal(0, 1),
                                new Statement.Withdrawal(1, 1)))
                .toList();
    }

    private static State with(State base, Locks locks, Funds credited, Funds released) {
        return new State(base.version(), base.stage(), base.balances(), locks, base.appData(), credited, released);
    }
}
