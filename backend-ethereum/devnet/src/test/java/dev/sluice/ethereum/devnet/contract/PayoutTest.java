package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.devnet.contract.Members.funds;
import static dev.sluice.ethereum.devnet.contract.Members.units;
import static dev.sluice.ethereum.internal.contract.EthereumScheme.NATIVE_ASSET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.chain.Call;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.contract.Events;
import dev.sluice.model.Bytes;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.abi.datatypes.Bool;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.abi.datatypes.Uint;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class PayoutTest {
    private static final Bytes REENTERED = Evm.selector("ReentrancyGuardReentrantCall()");

    @AutoClose
    private final Evm evm = new Evm();

    @ParameterizedTest
    @ValueSource(strings = {"RevertingPayee", "GasBurningPayee"})
    void aPayeeThatCannotBePaidBlocksNobodyAndClaimsLater(String kind) {
        Bytes token = evm.deployApprovedToken("TestToken");
        Bytes payee = evm.deploy(kind);
        Members channel = Members.named(evm, kind)
                .paying(payee, evm.newAccount())
                .holding(List.of(NATIVE_ASSET, token), funds(100, 50, 7, 8))
                .build()
                .funded(evm);

        Evm.Mined closed = close(channel).succeeded();

        assertThat(evm.balance(NATIVE_ASSET, channel.account(1))).isEqualTo(1 + 50);
        assertThat(evm.balance(token, payee)).isEqualTo(7);
        assertThat(evm.balance(token, channel.account(1))).isEqualTo(8);
        assertThat(evm.owed(NATIVE_ASSET, payee)).isEqualTo(100);
        assertThat(closed.logs().stream().flatMap(log -> Events.credit(log.topics(), log.data()).stream()))
                .containsExactly(new Events.Credit(NATIVE_ASSET, payee, units(100)));

        Bytes elsewhere = evm.newAccount();
        assertThat(claim(NATIVE_ASSET, payee, elsewhere).refusal()).hasMessageContaining("may not");
        assertThat(claim(NATIVE_ASSET, payee, payee).refusal().reason()).isEqualTo(Reason.BAD_ASSET);
        Bytes redirect = Evm.encode(
                "forward(address,bytes)",
                Evm.address(evm.adjudicator),
                new DynamicBytes(Calldata.claim(NATIVE_ASSET, payee, elsewhere).toArray()));
        evm.send(Evm.SENDER, payee, redirect).succeeded();
        assertThat(evm.balance(NATIVE_ASSET, elsewhere)).isEqualTo(1 + 100);
        assertThat(claim(NATIVE_ASSET, payee, payee).refusal().reason()).isEqualTo(Reason.NOTHING_TO_DO);
    }

    @ParameterizedTest
    @ValueSource(strings = {"BlocklistToken", "FalseReturnToken"})
    void aBlockedPayeeIsCreditedAndTheBooksMatchTheHoldings(String kind) {
        Bytes token = evm.deployApprovedToken(kind);
        Members channel = Members.named(evm, kind)
                .holding(List.of(token, NATIVE_ASSET), funds(100, 50, 7, 8))
                .build()
                .funded(evm);
        setBlocked(token, channel.account(0), true);

        close(channel).succeeded();

        assertThat(evm.balance(token, channel.account(0))).isZero();
        assertThat(evm.balance(token, channel.account(1))).isEqualTo(50);
        assertThat(evm.balance(NATIVE_ASSET, channel.account(0))).isEqualTo(1 + 7);
        assertThat(evm.balance(token, evm.adjudicator))
                .isEqualTo(evm.owed(token, channel.account(0)))
                .isEqualTo(100);

        assertThat(claim(token, channel.account(0), channel.account(0))
                        .refusal()
                        .reason())
                .isEqualTo(Reason.BAD_ASSET);
        setBlocked(token, channel.account(0), false);
        claim(token, channel.account(0), channel.account(0)).succeeded();
        assertThat(evm.balance(token, channel.account(0))).isEqualTo(100);
        assertThat(evm.owed(token, channel.account(0))).isZero();
    }

    @ParameterizedTest
    @ValueSource(strings = {"0xfe", "0x", "0x620400006000fd"})
    void aTokenThatBurnsGasVanishesOrAnswersAtLengthHarmsNoOtherAsset(String laterCode) {
        Bytes token = evm.deployApprovedToken("TestToken");
        Members channel = Members.named(evm, laterCode)
                .holding(List.of(token, NATIVE_ASSET), funds(100, 50, 7, 8))
                .build()
                .funded(evm);
        evm.rpc("anvil_setCode", token.toString(), laterCode);

        assertThat(close(channel).succeeded().gas()).isLessThan(900_000);

        assertThat(evm.balance(NATIVE_ASSET, channel.account(0))).isEqualTo(1 + 7);
        assertThat(evm.balance(NATIVE_ASSET, channel.account(1))).isEqualTo(1 + 8);
        assertThat(evm.owed(token, channel.account(1))).isEqualTo(50);
    }

    @Test
    void noGasLimitTurnsAPayoutIntoACreditEvenAfterAPayeeHasBurntItsShare() {
        Members channel = Members.named(evm, "starved")
                .paying(evm.deploy("GasBurningPayee"), evm.deploy("CostlyPayee"))
                .build()
                .funded(evm);
        Call close = channel.finalizeAt(channel.params().openingState());

        long gas = 150_000;
        Evm.Mined attempt = evm.submit(Evm.SENDER, close, gas);
        while (attempt.revertData() != null) {
            assertThat(attempt.refusal()).hasMessageContaining("gas to spare");
            gas += 5_000;
            attempt = evm.submit(Evm.SENDER, close, gas);
        }

        assertThat(evm.balance(NATIVE_ASSET, channel.account(1))).isEqualTo(50);
        assertThat(evm.owed(NATIVE_ASSET, channel.account(1))).isZero();
    }

    @Test
    void aTokenOrAPayeeThatCallsBackIsTurnedAway() {
        Bytes token = evm.deployApprovedToken("CallbackToken");
        Bytes payee = evm.deploy("CallbackPayee");
        Members channel = Members.named(evm, "called back")
                .paying(payee, evm.newAccount())
                .holding(List.of(token, NATIVE_ASSET), funds(100, 50, 7, 8))
                .build();
        Members other = Members.named(evm, "other")
                .holding(List.of(token), funds(1, 1))
                .build()
                .funded(evm);
        setCallback(token, Calldata.of(evm.scheme, new Call.Deposit(other.params(), 0, List.of(units(2)))));
        setCallback(payee, Calldata.claim(NATIVE_ASSET, payee, payee));

        channel.funded(evm);
        assertThat(refusalSeenBy(token)).isEqualTo(REENTERED);
        setCallback(
                token, Calldata.of(evm.scheme, other.finalizeAt(other.params().openingState())));
        close(channel).succeeded();

        assertThat(refusalSeenBy(token)).isEqualTo(REENTERED);
        assertThat(refusalSeenBy(payee)).isEqualTo(REENTERED);
        assertThat(evm.balance(NATIVE_ASSET, payee)).isEqualTo(7);
        assertThat(evm.balance(token, evm.adjudicator)).isEqualTo(2);
    }

    @Test
    void onlyTheContractItselfCanMakeATokenPayout() {
        Bytes token = evm.deployApprovedToken("TestToken");
        Members.named(evm, "held").holding(List.of(token), funds(5, 5)).build().funded(evm);

        Bytes payment = Evm.encode(
                "payToken(address,address,uint256)", Evm.address(token), Evm.address(Evm.SENDER), new Uint(units(10)));

        assertThat(evm.send(Evm.SENDER, evm.adjudicator, payment).refusal()).hasMessageContaining("may not");
    }

    private Evm.Mined close(Members channel) {
        return evm.submit(channel.finalizeAt(channel.params().openingState()));
    }

    private Evm.Mined claim(Bytes asset, Bytes payee, Bytes recipient) {
        return evm.send(Evm.SENDER, evm.adjudicator, Calldata.claim(asset, payee, recipient));
    }

    private void setBlocked(Bytes token, Bytes account, boolean blocked) {
        evm.send(Evm.SENDER, token, Evm.encode("setBlocked(address,bool)", Evm.address(account), new Bool(blocked)))
                .succeeded();
    }

    private void setCallback(Bytes caller, Bytes message) {
        Bytes data = Evm.encode(
                "setCallback(address,bytes)", Evm.address(evm.adjudicator), new DynamicBytes(message.toArray()));
        evm.send(Evm.SENDER, caller, data).succeeded();
    }

    private Bytes refusalSeenBy(Bytes caller) {
        return Bytes.of(evm.view(caller, Evm.encode("refusal()")).toArray(), 0, 4);
    }
}
