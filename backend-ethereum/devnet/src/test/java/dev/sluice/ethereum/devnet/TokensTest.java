package dev.sluice.ethereum.devnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.ethereum.UnpaidPayouts;
import dev.sluice.ethereum.devnet.FaultyProxy.Reply;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.ethereum.internal.token.Erc20;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.Bool;
import org.web3j.abi.datatypes.generated.Uint256;
import org.web3j.crypto.Hash;

class TokensTest extends Lab {
    private FaultyProxy proxy;
    private Party alice;
    private Party bob;
    private Address adjudicator;

    @BeforeEach
    void openAlice() {
        proxy = proxy();
        alice = party("rpc-url", proxy.url()).start();
        bob = party();
        adjudicator = new Address(alice.settings.get("adjudicator"));
    }

    private BigInteger allowance(Asset token) {
        Bytes query = Erc20.call("allowance", new Address(alice.account.toString()), adjudicator);
        return Hex.quantity(rpc("eth_call", Map.of("to", token.id().toString(), "data", query.toString()), "latest"));
    }

    private BigInteger held(Asset asset) {
        return chain.balance(new Account(Bytes.fromHex(adjudicator.getValue())), asset)
                .units();
    }

    private void answer(String function, String result) {
        String selector = Erc20.call(function).toString();
        proxy.on(
                "eth_call",
                request -> request.param(0).path("data").asText().equals(selector)
                        ? Reply.result(result)
                        : request.forward());
    }

    private void block(Asset token, Account account, boolean blocked) {
        sendAsAdmin(token.id(), Erc20.call("setBlocked", new Address(account.toString()), new Bool(blocked)));
    }

    @ParameterizedTest
    @CsvSource({"TestToken, 2", "NoReturnToken, 2", "CallbackToken, 2", "PermitToken, 1"})
    void aTokenIsDepositedWithTheCoinAndLeavesNoAllowance(String contract, int transactions) {
        Asset token = chain.newToken(contract, "GOLD", 6);

        done(alice.deposit(new Deal(alice, bob, token, eth).deposit()));

        assertThat(held(token)).isEqualTo(Deal.STAKE).isEqualTo(held(eth));
        assertThat(allowance(token)).isZero();
        assertThat(transactionsOf(alice.account)).isEqualTo(transactions);
    }

    @Test
    void anAllowanceThatMustBeResetFirstIsReset() {
        Asset token = chain.newToken("ResetToken", "USDT", 6);
        rpc("anvil_impersonateAccount", alice.account.toString());
        Bytes approval = Erc20.call("approve", adjudicator, new Uint256(1));
        rpc(
                "eth_sendTransaction",
                Map.of("from", alice.account.toString(), "to", token.id().toString(), "data", approval.toString()));
        eventually(() -> allowance(token).signum() > 0);

        done(alice.deposit(new Deal(alice, bob, token).deposit()));

        assertThat(held(token)).isEqualTo(Deal.STAKE);
        assertThat(transactionsOf(alice.account)).isEqualTo(4);
    }

    @Test
    void depositsOfTheSameTokensAtOnceDoNotSpoilEachOthersApprovals() {
        Asset plain = chain.newToken("PLAIN", 6);
        Asset permitting = chain.newToken("PermitToken", "PERMIT", 6);

        Stream.generate(() -> alice.deposit(new Deal(alice, bob, permitting, plain).deposit()))
                .limit(4)
                .toList()
                .forEach(Lab::done);

        assertThat(held(plain)).isEqualTo(Deal.STAKE.shiftLeft(2)).isEqualTo(held(permitting));
        assertThat(transactionsOf(alice.account)).isEqualTo(8);
    }

    @Test
    void noPermitIsSignedForADomainThatIsNotTheTokensOwn() {
        Asset token = chain.newToken("PermitToken", "GOLD", 6);
        answer("DOMAIN_SEPARATOR", "0x" + "ab".repeat(32));

        done(alice.deposit(new Deal(alice, bob, token).deposit()));

        String withPermits = Hash.sha3String(
                        "depositWithPermits(bytes32,bytes,(address,uint256,uint256,uint8,bytes32,bytes32)[])")
                .substring(0, 10);
        assertThat(proxy.requests("eth_call"))
                .noneMatch(call -> call.param(0).path("data").asText().startsWith(withPermits));
        assertThat(transactionsOf(alice.account)).isEqualTo(2);
    }

    @Test
    void aTokenThatTakesAFeeOrBlocksTheSenderIsRefusedAndNothingIsDeposited() {
        Asset taxing = chain.newToken("FeeToken", "TAX", 6);
        Asset lying = chain.newToken("FalseReturnToken", "LIE", 6);
        block(lying, alice.account, true);

        for (Asset token : new Asset[] {taxing, lying}) {
            assertThat(failure(alice.deposit(new Deal(alice, bob, eth, token).deposit()))
                            .reason())
                    .isEqualTo(Reason.BAD_ASSET);
            assertThat(held(token)).isZero();
        }
        assertThat(held(eth)).isZero();
    }

    @Test
    void nothingIsApprovedForADepositThatCouldNotBeMade() {
        Asset token = chain.newToken("GOLD", 0);
        Deal tooLarge = new Deal(alice, bob, token);
        Deal concluded = new Deal(alice, bob, chain.newToken("SILVER", 6));
        bob.start();
        done(bob.deposit(concluded.deposit()));
        done(bob.submit(concluded.finish(1)));

        assertThat(failure(alice.deposit(tooLarge.deposit())))
                .hasMessageContaining("has 200 base units")
                .extracting("reason")
                .isEqualTo(Reason.INSUFFICIENT_FUNDS);
        assertThat(failure(alice.deposit(concluded.deposit())).reason()).isEqualTo(Reason.WRONG_PHASE);
        assertThat(transactionsOf(alice.account)).isZero();
    }

    @Test
    void aPayeeThatATokenBlocksIsWarnedAndClaimsLater() {
        Asset token = chain.newToken("BlocklistToken", "USDC", 6);
        Deal deal = new Deal(alice, bob, token);
        done(alice.deposit(deal.deposit()));
        bob.start(deal).catchUp();
        block(token, bob.account, true);
        done(alice.submit(deal.finish(7)));
        bob.awaitWarning("a payout of 7 base units");
        Map<String, String> settings = bob.settings;
        Account me = bob.account;

        try (UnpaidPayouts payouts = UnpaidPayouts.open(settings)) {
            assertThat(payouts.owed(me, token)).isEqualTo(token.units(7));
            assertThatThrownBy(() -> payouts.claim(me, token, me)).isInstanceOf(ChainException.class);
        }
        block(token, bob.account, false);
        try (UnpaidPayouts payouts = UnpaidPayouts.open(settings)) {
            payouts.claim(me, token, me);
        }

        assertThat(chain.balance(me, token)).isEqualTo(token.amount("200.000007"));
        assertThat(held(token)).isZero();
    }

    @Test
    void aTokensNameIsUntrustedText() {
        Asset hostile = chain.newToken("\u001b[2JE\u202eT\nH" + "x".repeat(500), 6);
        Asset nameless = chain.newToken("", 0);
        Asset early = chain.newToken("ignored", 18);

        assertThat(alice.backend.funder().asset(hostile.id()).symbol()).isEqualTo("[2JETH" + "x".repeat(26));
        assertThat(alice.backend.funder().asset(nameless.id().toString()).symbol())
                .isEqualToIgnoringCase(nameless.id().toString().substring(0, 10));
        answer("symbol", Bytes.utf8("MKR") + "00".repeat(29));
        assertThat(alice.backend.funder().asset(early.id()).symbol()).isEqualTo("MKR");
    }

    @Test
    void whatIsNoTokenOrHasAbsurdDecimalsIsABadAsset() {
        Asset token = chain.newToken("GOLD", 6);
        answer("decimals", "0x" + "ff".repeat(32));
        assertBad(token.id().toString(), "more than 38 decimals");

        proxy.recover();
        assertBad(bob.account.toString(), "is not an ERC-20 token");
        assertBad(adjudicator.getValue(), "is not an ERC-20 token");
        assertBad("GOLD", "ETH or a token's address");
    }

    private void assertBad(String name, String message) {
        assertThatThrownBy(() -> alice.backend.funder().asset(name))
                .hasMessageContaining(message)
                .extracting("reason")
                .isEqualTo(Reason.BAD_ASSET);
    }
}
