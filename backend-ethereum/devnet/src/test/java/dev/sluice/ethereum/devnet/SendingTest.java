package dev.sluice.ethereum.devnet;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.chain.ChainRecord.Phase;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.ethereum.devnet.FaultyProxy.Reply;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Hash;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.TransactionDecoder;
import org.web3j.crypto.transaction.type.Transaction1559;

class SendingTest extends Lab {
    private FaultyProxy proxy;
    private Party alice;
    private Party bob;
    private Deal deal;

    @BeforeEach
    void openBoth() {
        proxy = proxy();
        alice = party("rpc-url", proxy.url()).start();
        bob = party().start();
        deal = new Deal(alice, bob, eth);
        alice.watch(deal);
        bob.watch(deal);
    }

    /** Bob registers version 1; returns the deadline for Alice. */
    private long dispute() {
        done(bob.deposit(deal.deposit()));
        done(bob.submit(deal.register(1)));
        return bob.latest(deal).deadline();
    }

    private BigInteger held() {
        return chain.balance(new Account(Bytes.fromHex(alice.settings.get("adjudicator"))), eth)
                .units();
    }

    private BigInteger waitingFee() {
        return waiting(alice.account).stream()
                .map(transaction -> Hex.quantity(transaction.path("maxFeePerGas")))
                .reduce(BigInteger.ZERO, BigInteger::max);
    }

    private JsonNode lastTransaction() {
        for (long block = Hex.number(rpc("eth_blockNumber")); ; block--) {
            for (JsonNode transaction :
                    rpc("eth_getBlockByNumber", Hex.of(block), true).path("transactions")) {
                if (Hex.data(transaction.path("from")).equals(alice.account.bytes())) {
                    return transaction;
                }
            }
        }
    }

    @Test
    void manyDepositsAtOnceLeaveNoClashOrGapInTheNonces() {
        List<Deal> deals =
                Stream.generate(() -> new Deal(alice, bob, eth)).limit(40).toList();

        deals.stream().map(each -> alice.deposit(each.deposit())).toList().forEach(Lab::done);

        assertThat(transactionsOf(alice.account)).isEqualTo(40);
        assertThat(held()).isEqualTo(Deal.STAKE.multiply(BigInteger.valueOf(40)));
    }

    @Test
    void aClientKilledBetweenSendingAndTheReceiptMakesNoSecondDeposit() {
        stopMining();
        CompletableFuture<FaultyStore> atTheKill = new CompletableFuture<>();
        proxy.on("eth_sendRawTransaction", request -> {
            atTheKill.complete(alice.store.backup());
            return request.forward();
        });
        CompletableFuture<Void> first = alice.deposit(deal.deposit());
        eventually(() -> waiting(alice.account).size() == 1);
        alice.close();
        assertThat(failure(first).reason()).isEqualTo(Reason.UNAVAILABLE);

        alice.store = atTheKill.join();
        assertThat(alice.store.keys("transaction/"))
                .as("saved before it was sent")
                .hasSize(1);
        int sent = proxy.requests("eth_sendRawTransaction").size();
        CompletableFuture<Void> second = alice.start(deal).deposit(deal.deposit());
        eventually(() -> proxy.requests("eth_sendRawTransaction").size() > sent);
        alice.catchUp();
        mineUntil(second::isDone);

        done(second);
        assertThat(transactionsOf(alice.account)).isEqualTo(1);
        assertThat(held()).isEqualTo(Deal.STAKE);
    }

    @Test
    void aWithdrawalWhoseSendingFailedHappensOnceAfterARestart() {
        done(alice.deposit(deal.deposit()));
        proxy.on("eth_sendRawTransaction", request -> Reply.status(503));
        alice.submit(deal.withdraw(BigInteger.TEN));
        eventually(() -> proxy.requests("eth_sendRawTransaction").size() > 1);
        alice.close();

        proxy.recover();
        alice.start(deal);

        eventually(() -> alice.settled(deal).withdrawn().get(0, 0).equals(BigInteger.TEN));
        eventually(() -> alice.store.keys("transaction/").isEmpty());
        assertThat(failure(alice.submit(deal.withdraw(BigInteger.TEN))).reason())
                .isEqualTo(Reason.NOTHING_TO_DO);
        assertThat(transactionsOf(alice.account)).isEqualTo(2);
    }

    @Test
    void aSendWhoseAnswerIsLostStillCountsOnce() {
        proxy.on("eth_sendRawTransaction", request -> {
            request.forward();
            return Reply.status(502);
        });

        done(alice.deposit(deal.deposit()));

        assertThat(transactionsOf(alice.account)).isEqualTo(1);
    }

    @Test
    void aTransactionThatANodeSitsOnIsReplacedEvenWithoutADeadline() {
        Set<String> seen = ConcurrentHashMap.newKeySet();
        proxy.on("eth_sendRawTransaction", request -> {
            seen.add(request.param(0).asText());
            return seen.size() == 1 ? Reply.error(-32000, "already known") : request.forward();
        });

        CompletableFuture<Void> deposit = alice.deposit(deal.deposit());
        eventually(() -> {
            chain.passTime(Duration.ofSeconds(3));
            return deposit.isDone();
        });

        done(deposit);
        assertThat(transactionsOf(alice.account)).isEqualTo(1);
    }

    @Test
    void aTopUpSendsOnlyWhatIsMissing() {
        done(alice.deposit(deal.deposit()));

        done(alice.deposit(deal.depositUpTo(Deal.STAKE.add(BigInteger.TWO))));

        assertThat(Hex.number(lastTransaction().path("value"))).isEqualTo(2);
    }

    @Test
    void aCallThatWouldRevertIsATypedErrorAndCostsNoGas() {
        dispute();

        assertThat(failure(alice.submit(deal.refute(1))).reason()).isEqualTo(Reason.STALE);
        assertThat(failure(alice.submit(deal.register(2))).reason()).isEqualTo(Reason.WRONG_PHASE);
        assertThat(failure(alice.deposit(deal.depositUpTo(BigInteger.ONE.shiftLeft(100))))
                        .reason())
                .isEqualTo(Reason.INSUFFICIENT_FUNDS);
        assertThat(proxy.requests("eth_sendRawTransaction")).isEmpty();
    }

    @Test
    void aRefutationThatFeesOvertakeIsReplacedBeforeItsDeadline() {
        long deadline = dispute();
        stopMining();
        CompletableFuture<Void> refutation = alice.submit(deal.refute(2), deadline);
        eventually(() -> waitingFee().signum() > 0);
        assertThat(waitingFee()).isLessThan(GWEI.multiply(BigInteger.TEN));

        eventually(() -> {
            mineWithBaseFee(100);
            return refutation.isDone();
        });

        done(refutation);
        assertThat(alice.latest(deal).state().version()).isEqualTo(2);
        assertThat(transactionsOf(alice.account)).isEqualTo(1);
    }

    @Test
    void feesRiseToTheCapAsTheDeadlineNearsButNeverBeyond() {
        long deadline = dispute();
        alice.with("max-fee-gwei", "20").start(deal);
        BigInteger cap = GWEI.multiply(BigInteger.valueOf(20));
        stopMining();
        alice.submit(deal.refute(2), deadline);
        eventually(() -> waitingFee().signum() > 0);
        BigInteger first = waitingFee();

        rpc("evm_increaseTime", 10);
        eventually(() -> waitingFee().compareTo(first) > 0);
        assertThat(waitingFee()).as("far from the deadline").isLessThan(cap);

        // The deadline that the caller gives is the one that counts.
        alice.submit(deal.refute(2), alice.time);
        eventually(() -> {
            rpc("evm_increaseTime", 1);
            return alice.warnings.stream().anyMatch(warning -> warning.contains("max-fee-gwei"));
        });
        assertThat(waitingFee()).isEqualTo(cap);
    }

    @Test
    void aDepositIsNotSentWhileGasCostsMoreThanTheCap() {
        alice.with("max-fee-gwei", "20").start(deal);
        mineWithBaseFee(100);

        assertThat(failure(alice.deposit(deal.deposit()))).hasMessageContaining("max-fee-gwei");
        assertThat(proxy.requests("eth_sendRawTransaction")).isEmpty();
    }

    @Test
    void aStuckDepositDoesNotHoldUpARefutationAndIsMadeAfterIt() {
        long deadline = dispute();
        Deal other = new Deal(alice, bob, eth);
        AtomicBoolean swallowing = new AtomicBoolean(true);
        proxy.on("eth_sendRawTransaction", request -> {
            boolean isDeposit = request.param(0)
                    .asText()
                    .contains(Hash.sha3String("deposit(bytes32,bytes)").substring(2, 10));
            return isDeposit && swallowing.get()
                    ? Reply.result(Hash.sha3(request.param(0).asText()))
                    : request.forward();
        });
        CompletableFuture<Void> deposit = alice.deposit(other.deposit());
        eventually(() -> !proxy.requests("eth_sendRawTransaction").isEmpty());

        CompletableFuture<Void> refutation = alice.submit(deal.refute(2), deadline);
        eventually(() -> {
            rpc("evm_increaseTime", 1);
            return refutation.isDone();
        });

        done(refutation);
        assertThat(deposit).isNotDone();
        swallowing.set(false);
        chain.passTime(Duration.ofSeconds(5));
        done(deposit);
        assertThat(held()).isEqualTo(Deal.STAKE.shiftLeft(1));
    }

    @Test
    void aRefutationThatTheBalanceNoLongerCoversIsSignedAgainAtALowerFee() {
        long deadline = dispute();
        AtomicBoolean drained = new AtomicBoolean();
        proxy.on("eth_sendRawTransaction", request -> {
            if (!drained.getAndSet(true)) {
                RawTransaction sent = TransactionDecoder.decode(request.param(0).asText());
                BigInteger cost =
                        sent.getGasLimit().multiply(((Transaction1559) sent.getTransaction()).getMaxFeePerGas());
                rpc("anvil_setBalance", alice.account.toString(), Hex.of(cost.subtract(cost.shiftRight(2))));
                mine(1);
            }
            return request.forward();
        });

        done(alice.submit(deal.refute(2), deadline));

        assertThat(alice.latest(deal).state().version()).isEqualTo(2);
    }

    @Test
    void theReserveCoversThePayoutsOfTheCostliestChannel() {
        Deal tokens = new Deal(alice, bob, chain.newToken("A", 6), chain.newToken("B", 6), chain.newToken("C", 6));
        // At this cap, the balance pays for 2 million gas.
        rpc("anvil_setBalance", alice.account.toString(), Hex.of(GWEI.multiply(BigInteger.valueOf(2_000_000))));
        mine(1);

        alice.with("max-fee-gwei", "1").start(deal, tokens);

        alice.awaitWarning("should keep 0.003128");
    }

    @Test
    void aWaitingCallThatThePeerHasMadePointlessIsCancelled() {
        done(bob.deposit(deal.deposit()));
        String call = deal.params.ends().get(1).account().bytes().toHex();
        proxy.on(
                "eth_sendRawTransaction",
                request -> request.param(0).asText().contains(call)
                        ? Reply.result(Hash.sha3(request.param(0).asText()))
                        : request.forward());
        CompletableFuture<Void> finish = alice.submit(deal.finish(3));
        eventually(() -> !proxy.requests("eth_sendRawTransaction").isEmpty());

        done(bob.submit(deal.finish(3)));

        assertThat(failure(finish).reason()).isIn(Reason.WRONG_PHASE, Reason.UNAVAILABLE);
        assertThat(Hex.data(lastTransaction().path("to"))).isEqualTo(alice.account.bytes());
        assertThat(transactionsOf(alice.account)).isEqualTo(1);
    }

    @Test
    void aCallIsNotSaidToHaveFailedForGoodWhileAReorganisationCouldBringItBack() {
        done(bob.deposit(deal.deposit()));
        alice.with("finality", "5").start(deal);
        proxy.on("eth_sendRawTransaction", request -> {
            if (bob.latest(deal).phase() == Phase.OPEN) {
                done(bob.submit(deal.finish(3)));
            }
            return request.forward();
        });

        assertThat(failure(alice.submit(deal.finish(3))).reason()).isEqualTo(Reason.UNAVAILABLE);

        mineUntil(() -> alice.store.keys("transaction/").isEmpty());
        assertThat(failure(alice.submit(deal.finish(3))).reason()).isEqualTo(Reason.WRONG_PHASE);
    }

    @Test
    void withAFullDiskADepositStaysUnsentAndARefutationGoesOut() {
        long deadline = dispute();
        alice.store.full = true;

        assertThat(failure(alice.deposit(new Deal(alice, bob, eth).deposit())))
                .hasMessageContaining("the disk is full");
        assertThat(proxy.requests("eth_sendRawTransaction")).isEmpty();

        done(alice.submit(deal.refute(2), deadline));
        alice.awaitWarning("without being saved");
    }

    @Test
    void aTransactionThatTheNodeRefusesDoesNotBlockItsNonce() {
        proxy.on(
                "eth_sendRawTransaction",
                request -> Reply.error(-32000, "tx fee (1.20 ether) exceeds the configured cap"));
        assertThat(failure(alice.deposit(deal.deposit()))).hasMessageContaining("exceeds the configured cap");
        Deal other = new Deal(alice, bob, eth);
        String refused =
                proxy.requests("eth_sendRawTransaction").get(0).param(0).asText();
        proxy.on(
                "eth_sendRawTransaction",
                request -> request.param(0).asText().equals(refused)
                        ? Reply.error(-32000, "tx fee (1.20 ether) exceeds the configured cap")
                        : request.forward());

        done(alice.deposit(other.deposit()));

        assertThat(transactionsOf(alice.account)).isEqualTo(1);
    }

    @Test
    void aNonceThatAnotherProgramTakesIsGivenUpForTheNext() {
        Party twin = closing(new Party(alice.account, alice.settings))
                .with("rpc-url", url)
                .start();
        Deal other = new Deal(alice, bob, eth);
        proxy.on("eth_sendRawTransaction", request -> {
            if (transactionsOf(alice.account) == 0) {
                done(twin.deposit(other.deposit()));
            }
            return request.forward();
        });

        done(alice.deposit(deal.deposit()));

        assertThat(transactionsOf(alice.account)).isEqualTo(2);
        assertThat(held()).isEqualTo(Deal.STAKE.shiftLeft(1));
    }

    @Test
    void aChainWithoutABaseFeeGetsLegacyTransactions() {
        done(alice.deposit(deal.deposit()));
        assertThat(lastTransaction().path("type").asText()).isEqualTo("0x2");
        proxy.on("eth_getBlockByNumber", request -> {
            Reply reply = request.forward();
            ((ObjectNode) reply.body().path("result")).remove("baseFeePerGas");
            return reply;
        });
        alice.start(deal);

        done(alice.submit(deal.finish(1)));

        assertThat(lastTransaction().path("type").asText()).isEqualTo("0x0");
        assertThat(Hex.number(lastTransaction().path("chainId"))).isEqualTo(31_337);
    }

    @Test
    void anAccountThatCouldNotPayForADisputeIsWarnedBeforeThereIsOne() {
        alice.catchUp();
        assertThat(alice.warnings).isEmpty();

        rpc("anvil_setBalance", alice.account.toString(), Hex.of(GWEI));
        mine(1);

        alice.awaitWarning("may not be able to pay for a dispute");
        assertThat(failure(alice.submit(deal.refute(2), dispute())).reason()).isEqualTo(Reason.INSUFFICIENT_FUNDS);
        alice.awaitWarning("a deadline will be missed");
    }
}
