package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.devnet.contract.Members.funds;
import static dev.sluice.ethereum.devnet.contract.Members.units;
import static dev.sluice.ethereum.internal.contract.EthereumScheme.NATIVE_ASSET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.ethereum.internal.contract.Artifacts;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.contract.RecordView;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Bool;
import org.web3j.abi.datatypes.Uint;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DepositTest {
    @AutoClose
    private final Evm evm = new Evm();

    @Test
    void theDeployedCodeIsRecognisedAndNoOtherIs() {
        byte[] code = Evm.bytes(evm.rpc("eth_getCode", evm.adjudicator.toString(), "latest"))
                .toArray();
        assertThat(Artifacts.isAdjudicator(Bytes.of(code))).isTrue();
        assertThat(new BigInteger(
                        evm.view(evm.adjudicator, Evm.encode("VERSION()")).toArray()))
                .isOne();
        code[code.length - 1] ^= 1;
        assertThat(Artifacts.isAdjudicator(Bytes.of(code))).isFalse();
        assertThat(Artifacts.isAdjudicator(Bytes.EMPTY)).isFalse();
    }

    @Test
    void aDepositThatBringsTooLittleCoinLeavesTheChannelUntouched() {
        Members channel = Members.named(evm, "short").build();
        Bytes data = Calldata.of(evm.scheme, channel.deposit(0));

        Evm.Mined attempt = evm.send(Evm.SENDER, evm.adjudicator, data, units(99), Evm.MAX_GAS);

        assertThat(attempt.refusal().reason()).isEqualTo(Reason.INSUFFICIENT_FUNDS);
        assertThat(isTouched(channel)).isFalse();
    }

    @Test
    void coinSentWithATokenDepositComesBack() {
        Members channel = holding(evm.deployApprovedToken("TestToken"));
        BigInteger before = evm.balance(NATIVE_ASSET, Evm.SENDER);

        evm.send(Evm.SENDER, evm.adjudicator, Calldata.of(evm.scheme, channel.deposit(0)), units(5), Evm.MAX_GAS)
                .succeeded();

        assertThat(evm.balance(NATIVE_ASSET, Evm.SENDER)).isEqualTo(before);
    }

    @Test
    void aDepositInAnotherAssetCannotBeBookedToTheChannel() {
        Bytes real = evm.deployApprovedToken("TestToken");
        Bytes worthless = evm.deployApprovedToken("TestToken");
        Members channel = holding(real);
        String data = Calldata.of(evm.scheme, channel.deposit(0)).toHex().replace(real.toHex(), worthless.toHex());

        evm.send(Evm.SENDER, evm.adjudicator, Bytes.fromHex(data)).succeeded();

        assertThat(isTouched(channel)).isFalse();
    }

    @Test
    void aTokenThatTakesAFeeIsRefused() {
        ChainException refusal = deposit(evm.deployApprovedToken("FeeToken")).refusal();

        assertThat(refusal.reason()).isEqualTo(Reason.BAD_ASSET);
        assertThat(refusal).hasMessageContaining("another amount");
    }

    @Test
    void anAddressWithoutATokenIsRefused() {
        assertThat(deposit(evm.newAccount()).refusal()).hasMessageContaining("not an ERC-20");
        assertThat(deposit(evm.adjudicator).refusal()).hasMessageContaining("not an ERC-20");
    }

    @Test
    void aTokenThatReturnsFalseIsRefused() {
        Bytes token = evm.deployApprovedToken("FalseReturnToken");
        evm.send(Evm.SENDER, token, Evm.encode("setBlocked(address,bool)", Evm.address(Evm.SENDER), new Bool(true)));

        assertThat(deposit(token).refusal()).hasMessageContaining("refused the transfer");
    }

    @Test
    void tooFewTokensAreToldApartFromAMissingAllowance() {
        Bytes token = evm.deployToken("ResetToken");
        Members channel = holding(token);
        Bytes poor = channel.account(0);
        evm.mint(token, poor, units(99));
        evm.approve(token, poor, units(100));

        assertThat(evm.submit(poor, channel.deposit(0), Evm.MAX_GAS).refusal().reason())
                .isEqualTo(Reason.INSUFFICIENT_FUNDS);
        assertThat(evm.submit(channel.deposit(0)).refusal().reason()).isEqualTo(Reason.BAD_ASSET);
        evm.mint(token, poor, units(1));
        evm.submit(poor, channel.deposit(0), Evm.MAX_GAS).succeeded();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPermitReplacesTheApprovalEvenIfSomeoneElseUsedItFirst(boolean frontRun) {
        Bytes token = evm.deployToken("PermitToken");
        Members channel = holding(token);
        Calldata.Permit permit = permit(token, 100);
        Bytes data = Calldata.withPermits(channel.deposit(0), List.of(permit));
        if (frontRun) {
            Bytes head = Evm.encode(
                    "permit(address,address,uint256,uint256,uint8,bytes32,bytes32)",
                    Evm.address(Evm.SENDER),
                    Evm.address(evm.adjudicator),
                    new Uint(permit.value()),
                    new Uint(units(permit.deadline())),
                    new Uint(units(permit.v())));
            evm.send(
                            evm.newAccount(),
                            token,
                            Bytes.fromHex(head.toHex() + permit.signature().toHex()))
                    .succeeded();
        }

        assertThat(evm.send(evm.newAccount(), evm.adjudicator, data).refusal().reason())
                .as("a stranger cannot spend the permit")
                .isEqualTo(Reason.INSUFFICIENT_FUNDS);
        evm.send(Evm.SENDER, evm.adjudicator, data).succeeded();

        assertThat(evm.balance(token, evm.adjudicator)).isEqualTo(100);
    }

    private Calldata.Permit permit(Bytes token, long value) {
        Bytes type = Keccak.hash(
                Bytes.utf8("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)"));
        String fields = FunctionEncoder.encodeConstructor(List.of(
                Evm.address(Evm.SENDER),
                Evm.address(evm.adjudicator),
                new Uint(units(value)),
                new Uint(units(0)),
                new Uint(units(evm.now))));
        Bytes digest = Keccak.hash(Bytes.fromHex("1901"
                + evm.view(token, Evm.encode("DOMAIN_SEPARATOR()")).toHex()
                + Keccak.hash(Bytes.fromHex(type.toHex() + fields)).toHex()));
        Bytes signature = Evm.SENDER_KEY.sign(digest);
        int v = 27 + Secp256k1.recoveryId(Evm.SENDER_KEY.publicKey(), digest, signature);
        return new Calldata.Permit(token, units(value), evm.now, v, signature);
    }

    private Members holding(Bytes token) {
        return Members.named(evm, "token")
                .holding(List.of(token), funds(100, 50))
                .build();
    }

    private Evm.Mined deposit(Bytes token) {
        return evm.submit(holding(token).deposit(0));
    }

    private boolean isTouched(Members channel) {
        return RecordView.isTouched(evm.view(evm.adjudicator, RecordView.query(channel.id())));
    }
}
