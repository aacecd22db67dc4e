package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.devnet.contract.Members.funds;
import static dev.sluice.ethereum.devnet.contract.Members.units;
import static dev.sluice.ethereum.internal.contract.EthereumScheme.NATIVE_ASSET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.chain.Call;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Lock;
import dev.sluice.model.Position;
import dev.sluice.model.State;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class LimitsTest {
    /** What geth's transaction pool takes, less room for the fields around the data. */
    private static final int MAX_DATA_BYTES = 128 * 1024 - 1024;

    @AutoClose
    private final Evm evm = new Evm();

    private final Bytes app = evm.deploy("ScriptedApp");
    private final Twins twins = new Twins(evm, app);

    @Test
    void everyStepOfADisputeOfTheLargestStateFitsATransaction() {
        List<Bytes> assets = Stream.generate(() -> evm.deployApprovedToken("TestToken"))
                .limit(Limits.MAX_ASSETS)
                .toList();
        byte[] data = new byte[Limits.MAX_APP_DATA_BYTES];
        Arrays.fill(data, 1, data.length, (byte) 0xff);
        BigInteger share = BigInteger.ONE.shiftLeft(117).subtract(BigInteger.ONE);
        Members ledger = Members.named(evm, "largest")
                .holding(assets, all(share.multiply(units(Limits.MAX_LOCKS + 1))))
                .app(app, Bytes.of(data))
                .build();
        Members child = Members.named(evm, "largest child")
                .holding(assets, all(share))
                .child(Limits.MAX_INTERMEDIARIES, Limits.MAX_TIME)
                .app(app, Bytes.of(data))
                .build();
        List<BigInteger> totals = Collections.nCopies(Limits.MAX_ASSETS, share.shiftLeft(1));
        List<Lock> locks = new ArrayList<>();
        while (locks.size() < Limits.MAX_LOCKS - 1) {
            locks.add(new Lock(new ChannelId(Keccak.hash(Bytes.utf8("child " + locks.size()))), totals, false));
        }
        locks.add(new Lock(child.id(), totals, true));
        State newest = ledger.state(2, all(share), locks);
        Position<Bytes> position = new Position<>(newest.appData(), newest.balances());
        State outcome = child.state(1, all(share).transfer(7, 0, share));
        List<Call.Outcome> seven = Collections.nCopies(7, new Call.Outcome(child.params(), outcome));

        accepted(ledger.deposit(0), ledger.deposit(1));
        accepted(child.register(outcome), ledger.register(newest.withVersion(1)), ledger.refute(newest));
        evm.now += Members.PERIOD;
        accepted(ledger.move(newest, position, 0));
        evm.now += Members.PERIOD;
        accepted(child.settle(outcome), ledger.settle(newest.withVersion(3)));
        accepted(new Call.Settle(ledger.params(), newest.withVersion(3), seven));

        assertThat(twins.record(ledger).paidLocks()).isEqualTo(BigInteger.ONE.shiftLeft(Limits.MAX_LOCKS - 1));
    }

    @Test
    void oneTransactionPaysTheLocksOf256PaymentChildren() {
        Members ledger = Members.named(evm, "hub")
                .holding(List.of(NATIVE_ASSET), funds(512, 256))
                .build();
        Members.Builder terms = Members.named(evm, "spoke").holding(List.of(NATIVE_ASSET), funds(2, 1));
        List<Lock> locks = new ArrayList<>();
        List<Call.Outcome> outcomes = new ArrayList<>();
        while (locks.size() < Limits.MAX_LOCKS) {
            Members child = terms.child(1, evm.now + locks.size()).build();
            Call.Finalize end = child.finalizeAt(child.state(1, funds(0, 3)));
            accepted(end);
            locks.add(new Lock(child.id(), List.of(units(3)), locks.size() < 56));
            outcomes.add(new Call.Outcome(child.params(), end.signed().state()));
        }
        State locked = ledger.state(1, funds(0, 0), locks);
        accepted(ledger.deposit(0), ledger.deposit(1), ledger.register(locked));
        evm.now += Members.PERIOD;

        accepted(new Call.Settle(ledger.params(), locked, outcomes));

        assertThat(evm.balance(NATIVE_ASSET, ledger.account(0))).isEqualTo(1 + 3 * 56);
        assertThat(evm.balance(NATIVE_ASSET, ledger.account(1))).isEqualTo(1 + 3 * 200);
    }

    @Test
    void theLargestAmountsAreHeldAndPaidInFull() {
        for (int bits : List.of(125, 126, 127, 128)) {
            Members channel = Members.named(evm, bits + " bits").build();
            BigInteger total = BigInteger.ONE.shiftLeft(bits).min(Limits.MAX_AMOUNT);
            accepted(channel.deposit(1), new Call.Deposit(channel.params(), 0, List.of(total)));
            accepted(new Call.Deposit(channel.params(), 1, List.of(Limits.MAX_AMOUNT)));
            accepted(channel.finalizeAt(channel.state(Limits.MAX_VERSION, funds(150, 0))));

            assertThat(evm.balance(NATIVE_ASSET, channel.account(0))).isEqualTo(total.add(units(1 + 50)));
        }
    }

    @Test
    void anAppThatAllowsEndlessMovesStillSettles() {
        Members child =
                Members.named(evm, "endless").child(0, 0).app(app, Bytes.EMPTY).build();
        State state = child.params().openingState();
        Position<Bytes> position = new Position<>(Bytes.EMPTY, state.balances());
        accepted(child.register(state));
        evm.now += Members.PERIOD;
        for (int move = 0; move < Limits.MAX_FORCED_MOVES; move++) {
            accepted(child.move(state.withVersion(move), position, move % 2));
        }
        State last = state.withVersion(Limits.MAX_FORCED_MOVES);

        assertThat(twins.apply(child.move(last, position, 0))).contains(Reason.TOO_LATE);
        evm.now += Members.PERIOD;
        accepted(child.settle(last));
    }

    private void accepted(Call... calls) {
        for (Call call : calls) {
            assertThat(Calldata.of(evm.scheme, call).size()).isLessThan(MAX_DATA_BYTES);
            assertThat(twins.apply(call)).isEmpty();
        }
    }

    private static Funds all(BigInteger each) {
        return Funds.of(Limits.MAX_ASSETS, (asset, end) -> each);
    }
}
