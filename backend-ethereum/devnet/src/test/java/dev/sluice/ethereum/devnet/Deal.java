package dev.sluice.ethereum.devnet;

import dev.sluice.chain.Call;
import dev.sluice.chain.Scheme;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import dev.sluice.spi.Signer;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/** A ledger channel in which end 0 puts {@link #STAKE} base units of each asset, with both ends' keys at hand. */
final class Deal {
    static final BigInteger STAKE = BigInteger.valueOf(1000);
    static final long PERIOD_SECONDS = 100_000;

    final Params params;
    final ChannelId id;

    private final Scheme scheme;
    private final List<Signer> keys;

    /** Only {@code opener} need be open. */
    Deal(Party opener, Party peer, Asset... assets) {
        scheme = opener.backend.scheme();
        keys = Stream.generate(() -> opener.backend
                        .wallet()
                        .channelKey(Bytes.utf8(UUID.randomUUID().toString())))
                .limit(2)
                .toList();
        params = new Params(
                Params.Kind.LEDGER,
                List.of(
                        new End(keys.get(0).publicKey(), opener.account),
                        new End(keys.get(1).publicKey(), peer.account)),
                List.of(),
                Stream.of(assets).map(Asset::id).toList(),
                Funds.of(assets.length, (asset, end) -> end == 0 ? STAKE : BigInteger.ZERO),
                Bytes.EMPTY,
                Bytes.EMPTY,
                PERIOD_SECONDS,
                0);
        id = scheme.channelId(params);
    }

    Call.Deposit deposit() {
        return depositUpTo(STAKE);
    }

    Call.Deposit depositUpTo(BigInteger total) {
        return new Call.Deposit(params, 0, Collections.nCopies(params.assets().size(), total));
    }

    /** The state in which end 0 has paid as many base units of each asset as the version says. */
    State state(long version) {
        Funds balances = params.opening();
        for (int asset = 0; asset < balances.assets(); asset++) {
            balances = balances.transfer(asset, 0, BigInteger.valueOf(version));
        }
        return params.openingState().withPosition(balances, Bytes.EMPTY).withVersion(version);
    }

    Call register(long version) {
        return new Call.Register(params, signed(state(version)), 0, sign(0, new Statement.Dispute(version)));
    }

    Call refute(long version) {
        return new Call.Refute(params, signed(state(version)));
    }

    Call finish(long version) {
        return new Call.Finalize(params, signed(state(version).withStage(State.Stage.FINAL)));
    }

    /** End 0 takes this much of the first asset out. */
    Call withdraw(BigInteger units) {
        State opening = params.openingState();
        State state = new State(
                1,
                State.Stage.OPEN,
                opening.balances().plus(0, 0, units.negate()),
                opening.locks(),
                Bytes.EMPTY,
                opening.credited(),
                opening.released().plus(0, 0, units));
        long expiry = 1L << 35;
        return new Call.Withdraw(params, signed(state), 0, expiry, sign(0, new Statement.Withdrawal(1, expiry)));
    }

    private SignedState signed(State state) {
        Statement agreement = new Statement.Agreement(state);
        return new SignedState(state, List.of(sign(0, agreement), sign(1, agreement)), List.of());
    }

    private Bytes sign(int end, Statement statement) {
        return keys.get(end).sign(scheme.digest(id, statement));
    }
}
