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
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Calls that random histories seldom or never make. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class RareCallsTest {
    @AutoClose
    private final Evm evm = new Evm();

    private final Twins twins = new Twins(evm, Bytes.EMPTY);

    @Test
    void aStateThatIsNotFinalConcludesNothing() {
        Members channel = Members.named(evm, "not final").child(0, 0).build();

        for (State.Stage stage : List.of(State.Stage.OPEN, State.Stage.STOPPED)) {
            SignedState signed =
                    channel.allSigned(channel.state(1, funds(90, 60)).withStage(stage));
            assertThat(twins.apply(new Call.Finalize(channel.params(), signed))).contains(Reason.MALFORMED);
        }
    }

    @Test
    void aListOfSignaturesHasExactlyTheRightLength() {
        Members channel = Members.named(evm, "surplus").child(0, 0).build();
        String data = Calldata.of(evm.scheme, channel.finalizeAt(channel.state(1, funds(90, 60))))
                .toHex();
        String signatures = data.substring(data.length() - 256);
        String before = data.substring(0, data.length() - 256 - 64);

        Bytes three = Bytes.fromHex(before + "%064x".formatted(192) + signatures + signatures.substring(128));
        assertThat(evm.send(Evm.SENDER, evm.adjudicator, three).refusal()).hasMessageContaining("number of signatures");
        SignedState unsigned = SignedState.unsigned(channel.state(1, funds(90, 60)));
        Bytes authorisation = channel.register(unsigned.state()).authorisation();
        assertThat(evm.submit(new Call.Register(channel.params(), unsigned, 0, authorisation))
                        .refusal())
                .hasMessageContaining("number of signatures");
    }

    @Test
    void aLockThatNamesALedgerChannelIsNeverPaid() {
        Members named = Members.named(evm, "named")
                .holding(List.of(NATIVE_ASSET), funds(5, 5))
                .build();
        Members ledger = Members.named(evm, "locking").build();
        Call.Finalize outcome = named.finalizeAt(named.params().openingState());
        Call.Finalize locked = ledger.finalizeAt(
                ledger.state(1, funds(95, 45), List.of(new Lock(named.id(), List.of(units(10)), false))));
        assertThat(Stream.of(outcome, ledger.deposit(0), ledger.deposit(1), locked)
                        .map(twins::apply))
                .containsOnly(Optional.empty());

        Call.Outcome asChild = new Call.Outcome(named.params(), outcome.signed().state());
        assertThat(twins.apply(ledger.settle(locked.signed().state(), asChild))).contains(Reason.MALFORMED);
    }

    /** Nobody can find a collision for a test, so the other state's fingerprint is written into storage. */
    @Test
    void aStateWithTheFingerprintOfTheRegisteredOneCannotTakeAnotherChannelsMoney() {
        Members.named(evm, "bystander").build().funded(evm);
        Members channel = Members.named(evm, "colliding").build().funded(evm);
        evm.submit(channel.register(channel.state(1, funds(90, 60)))).succeeded();
        evm.now += Members.PERIOD;
        Funds inflated = funds(250, 50);
        State unbalanced = channel.state(1, inflated);
        State unbacked = new State(1, State.Stage.OPEN, inflated, Locks.NONE, Bytes.EMPTY, inflated, funds(0, 0));

        plantFingerprint(channel.id(), unbalanced);
        assertThat(evm.submit(channel.settle(unbalanced)).refusal()).hasMessageContaining("does not add up");
        plantFingerprint(channel.id(), unbacked);
        assertThat(evm.submit(channel.settle(unbacked)).refusal().reason()).isEqualTo(Reason.UNBACKED);
    }

    private void plantFingerprint(ChannelId id, State state) {
        String type = Keccak.hash(Bytes.utf8("State(" + SignatureTest.STATE_FIELDS + ")"))
                .toHex();
        String funds = Stream.of(state.balances(), state.credited(), state.released())
                .map(pair -> hash("%032x%032x".formatted(pair.get(0, 0), pair.get(0, 1))))
                .collect(Collectors.joining());
        String stateHash = hash(type + id + "%064x%064x".formatted(state.version(), 0) + funds + hash("") + hash(""));
        String slot = "0x" + hash(id + "%064x".formatted(1));
        String head = evm.rpc("eth_getStorageAt", evm.adjudicator.toString(), slot, "latest")
                .asText();
        evm.rpc(
                "anvil_setStorageAt",
                evm.adjudicator.toString(),
                slot,
                head.substring(0, 26) + stateHash.substring(24));
    }

    private static String hash(String hex) {
        return Keccak.hash(Bytes.fromHex(hex)).toHex();
    }
}
