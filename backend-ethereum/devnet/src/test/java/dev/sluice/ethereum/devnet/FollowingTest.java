package dev.sluice.ethereum.devnet;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.ChainRecord.Phase;
import dev.sluice.ethereum.devnet.FaultyProxy.Reply;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Store;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.web3j.utils.Numeric;

class FollowingTest extends Lab {
    private static BigInteger deposited(ChainRecord record) {
        return record.deposited().get(0, 0);
    }

    private Deal funded(Party opener, Party peer) {
        Deal deal = new Deal(opener, peer, eth);
        opener.watch(deal);
        done(opener.deposit(deal.deposit()));
        return deal;
    }

    private static void limitRanges(FaultyProxy proxy, long blocks) {
        proxy.on("eth_getLogs", request -> {
            long span = Hex.number(request.param(0).path("toBlock"))
                    - Hex.number(request.param(0).path("fromBlock"));
            return span < blocks
                    ? request.forward()
                    : Reply.error(-32005, "Requested range exceeds maximum RPC range limit");
        });
    }

    /** Gives no answer with more than two logs, and says so with an error or as a gateway does. */
    private static void limitResults(FaultyProxy proxy, boolean byGateway) {
        proxy.on("eth_getLogs", request -> {
            Reply reply = request.forward();
            if (reply.body().path("result").size() <= 2) {
                return reply;
            }
            return byGateway ? Reply.status(413) : Reply.error(-32005, "query returned more than 2 results");
        });
    }

    /** Makes the deposits in one block. */
    private void depositTogether(Party payer, List<Deal> deals) {
        stopMining();
        List<CompletableFuture<Void>> deposits =
                deals.stream().map(deal -> payer.deposit(deal.deposit())).toList();
        eventually(() -> waiting(payer.account).size() == deals.size());
        mine(1);
        rpc("evm_setAutomine", true);
        deposits.forEach(Lab::done);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBlockWithTooManyLogsHidesNothingFromChannelsWatchedBeforeOrAfterIt(boolean byGateway) {
        FaultyProxy proxy = proxy();
        limitResults(proxy, byGateway);
        Party alice = party().start();
        Party tower = party("rpc-url", proxy.url(), "finality", "8");
        List<Deal> deals =
                Stream.generate(() -> new Deal(alice, tower, eth)).limit(5).toList();
        mine(8);
        tower.start(deals.get(0), deals.get(1), deals.get(2));
        eventually(() -> tower.channelsReported() == 3);

        depositTogether(alice, deals);
        done(alice.submit(deals.get(0).register(1)));
        eventually(() -> tower.latest(deals.get(0)).phase() == Phase.DISPUTED);

        tower.watch(deals.get(3));
        assertThat(deposited(tower.latest(deals.get(3)))).isEqualTo(Deal.STAKE);
        assertThat(deposited(tower.settled(deals.get(3)))).isZero();

        mine(8);
        eventually(() -> tower.settled(deals.get(0)).phase() == Phase.DISPUTED);
        tower.watch(deals.get(4));
        assertThat(deals).allMatch(deal -> deposited(tower.settled(deal)).equals(Deal.STAKE));
    }

    @Test
    void aChannelWhoseOwnLogsAreTooManyIsWarnedOfAndHoldsUpNoOther() {
        FaultyProxy proxy = proxy();
        Party alice = party().start();
        FaultyProxy spare = proxy();
        spare.goDown();
        Party tower = party("rpc-url", proxy.url() + "," + spare.url());
        Deal noisy = new Deal(alice, tower, eth);
        Deal quiet = new Deal(alice, tower, eth);
        tower.start(noisy, quiet);
        eventually(() -> tower.channelsReported() == 2);
        proxy.on("eth_getLogs", request -> {
            Reply reply = request.forward();
            return reply.body().toString().contains(noisy.id.bytes().toHex())
                    ? Reply.error(-32005, "query returned more than 10000 results")
                    : reply;
        });

        depositTogether(alice, List.of(noisy, quiet));

        eventually(() -> deposited(tower.settled(quiet)).equals(Deal.STAKE));
        tower.awaitWarning("does not give its logs");
        spare.recover();
        eventually(() -> deposited(tower.settled(noisy)).equals(Deal.STAKE));
    }

    @Test
    void channelsThatComeDuringASlowScanAreWarnedOfAndShareTheNext() {
        FaultyProxy proxy = proxy();
        Party alice = party().start();
        Party tower = party("rpc-url", proxy.url());
        List<Deal> deals =
                Stream.generate(() -> new Deal(alice, tower, eth)).limit(4).toList();
        depositTogether(alice, deals);
        AtomicBoolean stalled = new AtomicBoolean(true);
        proxy.on("eth_getLogs", request -> stalled.get() ? Reply.status(503) : request.forward());
        tower.start();

        for (Deal deal : deals) {
            tower.watch(deal);
            eventually(() -> proxy.requests("eth_call").stream()
                    .anyMatch(request ->
                            request.body().toString().contains(deal.id.bytes().toHex())));
            int tries = proxy.requests("eth_getLogs").size();
            eventually(() -> proxy.requests("eth_getLogs").size() > tries);
        }
        tower.awaitWarning("reading their past takes long");
        stalled.set(false);

        assertThat(deals).allMatch(deal -> deposited(tower.settled(deal)).equals(Deal.STAKE));
        assertThat(proxy.requests("eth_getLogs").stream()
                        .map(request -> request.param(0).path("topics").path(1))
                        .distinct()
                        .map(JsonNode::size))
                .containsExactly(1, 3);
    }

    @ParameterizedTest
    @CsvSource({"3, 3", "safe, 2", "finalized, 4"})
    void aDepositIsSettledOnlyOnceItsBlockIsFinalWhereverTheClientRestarts(String finality, int blocksToFinal) {
        Party alice = party("finality", finality).start();
        Deal deal = funded(alice, party());

        for (int depth = 0; depth < blocksToFinal; depth++) {
            assertThat(deposited(alice.start(deal).latest(deal))).isEqualTo(Deal.STAKE);
            assertThat(deposited(alice.settled(deal))).isZero();
            mine(1);
        }

        assertThat(deposited(alice.start(deal).settled(deal))).isEqualTo(Deal.STAKE);
        assertThat(transactionsOf(alice.account)).isEqualTo(1);
    }

    @Test
    void aDepositThatIsReorganisedAwayIsNotTrustedAndIsSentAgain() {
        FaultyProxy proxy = proxy();
        Party alice = party("finality", "5", "rpc-url", proxy.url()).start();
        Party bob = party("finality", "5").start();
        mine(5);
        String before = rpc("evm_snapshot").asText();
        Deal deal = funded(alice, bob);
        bob.watch(deal);
        eventually(() -> deposited(bob.latest(deal)).signum() > 0);

        proxy.goDown();
        rpc("evm_revert", before);
        mine(3);
        eventually(() -> deposited(bob.latest(deal)).signum() == 0);
        mine(5);
        bob.catchUp();
        assertThat(deposited(bob.settled(deal))).isZero();

        proxy.recover();
        mineUntil(() -> deposited(bob.settled(deal)).equals(Deal.STAKE));
        assertThat(transactionsOf(alice.account)).isEqualTo(1);
        mineUntil(() -> alice.store.keys("transaction/").isEmpty());
    }

    @Test
    void aRefutationThatIsReorganisedAwayIsSentAgainAfterARestart() {
        Party alice = party().start();
        Party bob = party("finality", "5").start();
        Deal deal = funded(alice, bob);
        done(alice.submit(deal.register(1)));
        alice.close();
        bob.watch(deal);
        String before = rpc("evm_snapshot").asText();
        done(bob.submit(deal.refute(2), alice.latest(deal).deadline()));
        assertThat(bob.latest(deal).state().version()).isEqualTo(2);

        bob.close();
        rpc("evm_revert", before);
        mine(2);
        assertThat(transactionsOf(bob.account)).isZero();
        bob.start(deal);

        mineUntil(() -> bob.settled(deal).state().version() == 2);
    }

    @Test
    void aFinalBlockThatIsReplacedStopsTheReportsUntilTheOperatorAsksForARescan() {
        Party alice = party().start();
        Party bob = party();
        String before = rpc("evm_snapshot").asText();
        Deal deal = funded(alice, bob);
        eventually(() -> alice.store.keys("transaction/").isEmpty());

        rpc("evm_revert", before);
        mine(3);
        alice.awaitWarning("rescan=true");
        assertThat(deposited(alice.settled(deal))).isEqualTo(Deal.STAKE);

        alice.with("rescan", "true").start(deal);
        assertThat(deposited(alice.settled(deal))).isZero();
    }

    @Test
    void aClientThatRestartsFiveThousandBlocksIntoADisputeCatchesUpInNarrowRangesAndRefutes() {
        FaultyProxy proxy = proxy();
        limitRanges(proxy, 100);
        Party alice = party().start();
        Party bob = party("rpc-url", proxy.url());
        Deal deal = funded(alice, bob);
        bob.start(deal).latest(deal);
        bob.close();
        done(alice.submit(deal.register(1)));
        alice.close();
        mine(5000);

        ChainRecord first = bob.start(deal).latest(deal);

        assertThat(first.phase()).isEqualTo(Phase.DISPUTED);
        done(bob.submit(deal.refute(2), first.deadline()));
        assertThat(bob.latest(deal).state().version()).isEqualTo(2);
        assertThat(proxy.requests("eth_getLogs")).hasSizeBetween(50, 120);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void whereRangesAreNarrowAChannelsFirstBlockIsFoundWithoutReadingAllBeforeIt(boolean archive) {
        FaultyProxy proxy = proxy();
        limitRanges(proxy, 2);
        Party alice = party().start();
        Party tower = party("rpc-url", proxy.url());
        mine(300);
        long oldestState = archive ? 0 : Hex.number(rpc("eth_blockNumber")) - 10;
        proxy.on(
                "eth_call",
                request -> Hex.number(request.param(1)) >= oldestState
                        ? request.forward()
                        : Reply.error(-32000, "missing trie node"));
        Deal deal = funded(alice, party());
        mine(6);

        assertThat(tower.start(deal).settled(deal)).isEqualTo(alice.settled(deal));
        assertThat(proxy.requests("eth_getLogs")).hasSizeLessThan(30);
    }

    @Test
    void withoutOldStatesThePastIsReadFromTheLogsAloneAndANewChannelDoesNotWaitForIt() {
        FaultyProxy proxy = proxy();
        Party alice = party().start();
        Party tower = party("rpc-url", proxy.url());
        Deal old = funded(alice, party());
        Deal fresh = new Deal(alice, tower, eth);
        mine(200);
        String newest = rpc("eth_blockNumber").asText();
        proxy.on(
                "eth_call",
                request -> request.param(1).asText().equals(newest)
                        ? request.forward()
                        : Reply.error(-32000, "missing trie node"));
        proxy.on("eth_getLogs", request -> Reply.error(-32000, "try again later"));
        tower.start(old).awaitWarning("until its past can be read");

        tower.watch(fresh);
        assertThat(tower.latest(fresh)).isEqualTo(ChainRecord.untouched(fresh.params));
        assertThat(tower.knows(old)).isFalse();

        limitRanges(proxy, 2);
        assertThat(tower.settled(old)).isEqualTo(alice.settled(old));
    }

    @Test
    void aPastThatDoesNotAddUpToTheContractsRecordIsNotReported() {
        FaultyProxy proxy = proxy();
        proxy.on("eth_getLogs", request -> Reply.result(List.of()));
        Party alice = party().start();
        Party tower = party("rpc-url", proxy.url());
        Deal deal = funded(alice, party());

        tower.start(deal).awaitWarning("do not add up");
        assertThat(tower.knows(deal)).isFalse();

        proxy.recover();
        assertThat(deposited(tower.settled(deal))).isEqualTo(Deal.STAKE);
    }

    @Test
    void aLogThatALaggingNodeLeftOutWhenItWasNewIsFoundWhenItIsFinal() {
        FaultyProxy proxy = proxy();
        Party alice = party().start();
        Party bob = party("rpc-url", proxy.url(), "finality", "10");
        Deal deal = new Deal(alice, bob, eth);
        bob.start(deal).latest(deal);
        proxy.on("eth_getLogs", request -> Reply.result(List.of()));
        done(alice.deposit(deal.deposit()));
        mine(8);
        bob.catchUp();
        assertThat(deposited(bob.latest(deal))).isZero();

        proxy.recover();
        mine(2);

        eventually(() -> deposited(bob.settled(deal)).equals(Deal.STAKE));
    }

    @Test
    void aLogThatWasSeenIsNotLostWhenANodeLeavesItOutLater() {
        FaultyProxy proxy = proxy();
        Party alice = party("rpc-url", proxy.url(), "finality", "2").start();
        Deal deal = funded(alice, party());
        alice.latest(deal);
        proxy.on("eth_getLogs", request -> Reply.result(List.of()));
        mine(3);
        alice.awaitWarning("left out a log");
        assertThat(deposited(alice.latest(deal))).isEqualTo(Deal.STAKE);

        proxy.recover();

        eventually(() -> deposited(alice.settled(deal)).equals(Deal.STAKE));
    }

    @Test
    void aNewChannelsFirstReportCostsOneRequestAndDoesNotWaitForTheNextPoll() {
        FaultyProxy proxy = proxy();
        Party bob = party();
        Party alice = party("rpc-url", proxy.url(), "finality", "1000", "poll-interval", "10m")
                .start();
        eventually(() -> alice.timeReports.get() > 0);
        Deal deal = new Deal(alice, bob, eth);
        int logRequests = proxy.requests("eth_getLogs").size();

        alice.watch(deal);

        assertThat(alice.settled(deal)).isEqualTo(ChainRecord.untouched(deal.params));
        assertThat(proxy.requests("eth_call")).hasSize(1);
        assertThat(proxy.requests("eth_getLogs")).hasSize(logRequests);
    }

    @Test
    void thousandsOfChannelsAreFoundAndRestoredWithoutARequestForEach() {
        FaultyProxy proxy = proxy();
        Party alice = party().start();
        Party hub = party("rpc-url", proxy.url());
        Deal real = funded(alice, hub);

        for (int start = 0; start < 2; start++) {
            int before = proxy.requests("eth_call").size();
            hub.open();
            hub.watch(real);
            for (int i = 0; i < 5000; i++) {
                Bytes id = Bytes.of(Numeric.toBytesPadded(BigInteger.valueOf(i), 32));
                hub.backend.adjudicator().watch(new ChannelId(id), real.params);
            }
            hub.backend.adjudicator().start(hub);
            eventually(() ->
                    hub.channelsReported() == 5001 && hub.store.keys("channel/").size() == 5001);

            assertThat(deposited(hub.settled(real))).isEqualTo(Deal.STAKE);
            assertThat(proxy.requests("eth_call").size() - before).isLessThanOrEqualTo(start == 0 ? 20 : 0);
        }
        assertThat(proxy.requests("eth_getLogs")).hasSize(1);
    }

    @Test
    void aStoreFromAnOldBackupCatchesUpAndAChannelThatWasLeftOutIsReadAfresh() {
        Party alice = party().start();
        Party bob = party();
        Deal kept = funded(alice, bob);
        Deal leftOut = funded(alice, bob);
        bob.start(kept, leftOut).catchUp();
        bob.close();
        FaultyStore backup = bob.store.backup();
        done(alice.submit(kept.register(1)));
        done(alice.submit(leftOut.register(2)));

        bob.store = backup;
        assertThat(bob.start(kept).settled(kept)).isEqualTo(alice.settled(kept));

        assertThat(bob.start(kept, leftOut).settled(leftOut)).isEqualTo(alice.settled(leftOut));
    }

    @Test
    void whatAFullDiskKeptFromBeingSavedIsSavedWhenThereIsRoom() {
        Party alice = party().start();
        Party bob = party();
        Deal first = funded(alice, bob);
        Deal second = funded(alice, bob);
        bob.start(first, second).catchUp();
        bob.store.full = true;
        done(alice.submit(first.register(1)));
        eventually(() -> bob.settled(first).phase() == Phase.DISPUTED);
        bob.catchUp();
        bob.store.full = false;
        done(alice.submit(second.register(1)));
        bob.catchUp();

        assertThat(bob.start(first, second).settled(first)).isEqualTo(alice.settled(first));
    }

    @Test
    void aDamagedRecordIsReadFromTheChainAgainAndAnUnwatchedOneIsDropped() {
        Party alice = party().start();
        Deal deal = funded(alice, party());
        alice.close();
        alice.store.write(List.of(new Store.Change("channel/" + deal.id, Bytes.of((byte) 1, (byte) 0, (byte) 1))));

        assertThat(deposited(alice.start(deal).settled(deal))).isEqualTo(Deal.STAKE);

        alice.backend.adjudicator().unwatch(deal.id);
        eventually(() -> alice.store.keys("channel/").isEmpty());
    }
}
