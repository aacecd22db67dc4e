package dev.sluice.ethereum.devnet.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.chain.Scheme;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.ethereum.internal.contract.Events;
import dev.sluice.ethereum.internal.contract.RecordView;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Gives each call to the Java rules and to the contract, and requires the same of both. */
final class Twins implements Rules.Context {
    /** The first bytes of data for which the test app says yes. */
    private static final Set<Byte> ALLOWING_SCRIPTS = Set.of((byte) 0, (byte) 6, (byte) 8);

    private final Evm evm;
    private final Bytes scriptedApp;
    private final Map<ChannelId, ChainRecord> records = new HashMap<>();
    private final Map<String, Integer> verdicts = new TreeMap<>();

    Twins(Evm evm, Bytes scriptedApp) {
        this.evm = evm;
        this.scriptedApp = scriptedApp;
    }

    @Override
    public Scheme scheme() {
        return evm.scheme;
    }

    @Override
    public long now() {
        return evm.now;
    }

    @Override
    public ChainRecord record(ChannelId id, Params params) {
        return records.getOrDefault(id, ChainRecord.untouched(params));
    }

    @Override
    public boolean appAllows(Bytes app, Position<Bytes> from, Position<Bytes> to, int mover) {
        return app.equals(scriptedApp)
                && (to.data().isEmpty() || ALLOWING_SCRIPTS.contains(to.data().toArray()[0]));
    }

    ChainRecord record(Members channel) {
        return record(channel.id(), channel.params());
    }

    /** How often each kind of call met each verdict, as in "Refute STALE" or "Refute accepted". */
    Map<String, Integer> verdicts() {
        return verdicts;
    }

    /** The reason why both refused the call, or nothing if both accepted it. */
    Optional<Reason> apply(Call call) {
        Rules.Result result;
        try {
            result = Rules.apply(this, call);
        } catch (ChainException expected) {
            ChainException actual = evm.submit(call).refusal();
            assertThat(actual.reason())
                    .as("Java: %s. Solidity: %s. %s", expected.getMessage(), actual.getMessage(), call)
                    .isEqualTo(expected.reason());
            assertThat(actual.getMessage()).doesNotContain("unknown error");
            count(call, expected.reason().name());
            return Optional.of(expected.reason());
        }
        Map<List<Bytes>, BigInteger> expectedBalances = balancesAfter(call.params(), result);
        Evm.Mined mined = evm.submit(call).succeeded();
        expectedBalances.forEach((holding, expected) -> assertThat(evm.balance(holding.get(0), holding.get(1)))
                .as("asset and holder %s after %s", holding, call)
                .isEqualTo(expected));
        requireSameRecord(call.params(), result, mined);
        records.put(result.id(), result.record());
        count(call, result.payouts().isEmpty() ? "accepted" : "paid");
        return Optional.empty();
    }

    private void requireSameRecord(Params params, Rules.Result result, Evm.Mined mined) {
        ChainRecord before = record(result.id(), params);
        ChainRecord folded = before;
        for (Evm.Log log : mined.logs()) {
            assertThat(Events.channel(log.topics())).contains(result.id());
            folded = Events.fold(params, folded, log.topics(), log.data());
        }
        assertThat(folded).isEqualTo(result.record());
        Bytes stored = evm.view(evm.adjudicator, RecordView.query(result.id()));
        assertThat(RecordView.isTouched(stored)).isTrue();
        assertThat(RecordView.matches(result.id(), folded, stored))
                .as("the new record")
                .isTrue();
        assertThat(RecordView.matches(result.id(), before, stored))
                .as("the old record")
                .isFalse();
    }

    private Map<List<Bytes>, BigInteger> balancesAfter(Params params, Rules.Result result) {
        Map<List<Bytes>, BigInteger> balances = new HashMap<>();
        for (int index = 0; index < params.assets().size(); index++) {
            Bytes asset = params.assets().get(index);
            move(balances, asset, Evm.SENDER, evm.adjudicator, result.taken().get(index));
        }
        for (Rules.Payout payout : result.payouts()) {
            move(balances, payout.asset(), evm.adjudicator, payout.account().bytes(), payout.units());
        }
        return balances;
    }

    private void move(Map<List<Bytes>, BigInteger> balances, Bytes asset, Bytes from, Bytes to, BigInteger amount) {
        Map.of(from, amount.negate(), to, amount).forEach((holder, change) -> {
            List<Bytes> holding = List.of(asset, holder);
            balances.put(
                    holding,
                    balances.computeIfAbsent(holding, absent -> evm.balance(asset, holder))
                            .add(change));
        });
    }

    private void count(Call call, String verdict) {
        verdicts.merge(call.getClass().getSimpleName() + " " + verdict, 1, Integer::sum);
    }
}
