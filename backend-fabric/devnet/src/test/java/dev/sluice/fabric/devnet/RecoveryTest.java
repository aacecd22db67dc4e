package dev.sluice.fabric.devnet;

import static dev.sluice.error.ChainException.Reason.STALE;
import static dev.sluice.error.ChainException.Reason.UNAVAILABLE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.chain.ChainRecord;
import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.core.MemoryStore;
import dev.sluice.fabric.internal.client.Config;
import dev.sluice.fabric.internal.client.Connection;
import dev.sluice.fabric.internal.client.Request;
import dev.sluice.fabric.internal.client.Submitter;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.model.Asset;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import io.grpc.ClientInterceptor;
import io.grpc.Status;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.hyperledger.fabric.protos.common.BlockchainInfo;
import org.hyperledger.fabric.protos.gateway.EvaluateResponse;
import org.hyperledger.fabric.protos.peer.Response;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Conflicts, lost answers, restarts and peers that lag. */
class RecoveryTest extends OnNetwork {
    @Test
    void aCallThatLosesAReadConflictIsMadeAgain() {
        Deal deal = funded();
        Meddler rival = Meddler.altering("Endorse", 1, answer -> {
            alice.send(deal.deposit(11));
            return answer;
        });
        Meddler submits = Meddler.counting("Submit");
        Watcher watcher = watcher(Map.of(), rival, submits).watching(deal);
        alice.endorse(deal.finish(4));

        watcher.send(deal.finish(4));

        assertThat(submits.calls).hasValue(2);
        assertThat(bob.gain()).isEqualTo(4);
    }

    /** A transfer shows a repeat, which a deposit would hide. */
    @ParameterizedTest
    @CsvSource({"Submit, UNAVAILABLE", "CommitStatus, UNAVAILABLE", "CommitStatus, DEADLINE_EXCEEDED"})
    void aTransactionWhoseAnswerIsLostTakesEffectOnce(String method, Status.Code failure) {
        Meddler lossy = Meddler.losing(method, 2, failure.toStatus());
        Connection link =
                untilTheEnd(new Connection(Config.of(Settings.of(alice.user.settings())), alice.member, lossy));

        new Submitter(link).submit(Request.of("the transfer", "transfer", "FAB", bob.user.account(), 5));

        assertThat(lossy.calls).hasValueGreaterThan(2);
        assertThat(bob.gain()).isEqualTo(5);
    }

    @Test
    void aCommitThatStaysUnknownIsReportedAsSuchAndItsRepeatPaysNothing() {
        Deal deal = Deal.payments(bob, alice);
        Meddler lossy = Meddler.losing("CommitStatus", Integer.MAX_VALUE, Status.UNAVAILABLE);
        Watcher watcher = watcher(Map.of(), lossy).watching(deal);
        CompletableFuture<Void> deposit = watcher.backend.funder().deposit(deal.deposit(10));
        watcher.awaitRecord(deal, record -> record.deposited().get(0, 0).equals(BigInteger.TEN));
        await().until(() -> lossy.calls.get() > 1);

        watcher.close();

        assertThatThrownBy(deposit::join).cause().hasMessageContaining("the commit status of the deposit call");
        assertRefused(UNAVAILABLE, () -> {
            throw deposit.handle((done, failure) -> failure).join();
        });
        assertThatThrownBy(() -> watcher(Map.of()).send(deal.deposit(10))).hasMessageContaining("changes nothing");
        assertThat(bob.gain()).isEqualTo(-10);
    }

    @Test
    void errorsNameTheStepThatFailed() {
        Deal deal = funded();
        alice.send(deal.register(2));
        assertRefused(STALE, () -> watcher(Map.of()).send(deal.refute(1)))
                .hasMessage("the chaincode refused the refute call: the chain has version 2");

        Watcher unendorsed = watcher(Map.of("timeout", "500ms"), Meddler.losing("Endorse", 1000, Status.UNAVAILABLE));
        assertRefused(UNAVAILABLE, () -> unendorsed.send(deal.refute(3)))
                .hasMessageStartingWith("the endorsement of the refute call failed");
    }

    @Test
    void whileItsPeerIsDownAClientGivesNoTimeAndAfterwardsItMissesNothing() {
        Deal deal = funded();
        Asset token = chain.newToken("GOLD", 3);
        Store store = new MemoryStore();
        Watcher before = untilTheEnd(new Watcher(bob, store, Map.of())).watching(deal);
        before.backend.funder().asset(token.id());
        Site site = chain.sites().get(0);
        untilTheEnd(() -> chain.network().startPeer(site));

        chain.network().stopPeer(site);
        before.awaitWarning("cannot follow the Fabric ledger");
        long reports = before.timeReports.get();
        Watcher during = untilTheEnd(new Watcher(bob, store, Map.of()));
        during.awaitWarning("cannot follow the Fabric ledger");
        assertThat(during.backend.funder().asset(token.id()).symbol()).isEqualTo("GOLD");
        assertRefused(UNAVAILABLE, () -> watcher(Map.of()));
        assertThat(before.timeReports).hasValue(reports);
        assertThat(during.timeReports).hasValue(0);

        chain.network().startPeer(site);
        alice.send(deal.register(1));
        before.awaitRecord(deal, record -> record.phase() == ChainRecord.Phase.DISPUTED);
        during.watching(deal).send(deal.refute(2));
        before.awaitRecord(deal, record -> record.state().version() == 2);
    }

    @Test
    void aCallOutlastsARestartOfTheOtherOrganisationsPeer() {
        Site site = chain.sites().get(1);
        assertCallOutlasts(
                () -> chain.network().stopPeer(site), () -> chain.network().startPeer(site));
    }

    @Test
    void aCallOutlastsARestartOfTheChaincode() {
        assertCallOutlasts(
                () -> chain.sites().forEach(Site::stopChaincode),
                () -> chain.sites().forEach(Site::startChaincode));
    }

    @Test
    void aClientOfTheSecondPeerSeesWhatTheFirstOnesClientsDo() {
        Site second = chain.sites().get(1);
        Deal deal = funded();
        Watcher watcher = watcher(Map.of(
                        "peer", Ports.address(second.peerPort),
                        "tls-ca", second.tlsCa().toString()))
                .watching(deal);

        alice.send(deal.register(1));
        watcher.awaitRecord(deal, record -> record.phase() == ChainRecord.Phase.DISPUTED);
        watcher.send(deal.refute(2));

        await().until(() -> alice.entry(deal).record().state().version() == 2);
    }

    @Test
    void aPeerThatIsBehindTheStoredCheckpointIsNotBelievedUntilItCatchesUp() {
        Deal deal = funded();
        Store store = new MemoryStore();
        untilTheEnd(new Watcher(bob, store, Map.of())).watching(deal).close();
        long height = Formats.decode(store.get("checkpoint").orElseThrow(), Decoder::number);
        assertThat(height).isEqualTo(bob.connection.height());
        store.write(List.of(new Store.Change("checkpoint", Formats.encode(height + 1, Encoder::number))));

        Watcher watcher = untilTheEnd(new Watcher(bob, store, Map.of()));
        watcher.backend.adjudicator().watch(deal.id, deal.params);
        watcher.awaitWarning("the peer lags");
        assertThat(watcher.records).isEmpty();
        assertThat(watcher.timeReports).hasValue(0);

        alice.send(deal.deposit(11));
        watcher.awaitRecord(deal, record -> record.deposited().get(0, 0).intValue() == 11);
    }

    @Test
    void aPeerThatIsBehindAnotherOrganisationsGivesNoTime() {
        BlockchainInfo ahead = BlockchainInfo.newBuilder()
                .setHeight(bob.connection.height() + 1)
                .build();
        Meddler further = Meddler.altering(
                "Evaluate",
                Integer.MAX_VALUE,
                answer -> EvaluateResponse.newBuilder()
                        .setResult(Response.newBuilder().setStatus(200).setPayload(ahead.toByteString()))
                        .build());
        Watcher watcher = watcher(Map.of("cross-check", "Org2MSP"), further);

        watcher.awaitWarning("another organisation has");
        assertThat(watcher.timeReports).hasValue(0);

        further.left.set(0);
        watcher.awaitLooks(2);
    }

    @Test
    void aPeriodThatCannotBeStartedIsWarnedOfAndTriedAgain() {
        Deal deal = funded();
        alice.send(deal.register(1));
        Meddler lossy = Meddler.losing("Endorse", Integer.MAX_VALUE, Status.UNAVAILABLE);
        Watcher watcher = watcher(Map.of("timeout", "500ms"), lossy).watching(deal);

        watcher.awaitWarning("cannot start the period");
        lossy.left.set(0);

        watcher.awaitRecord(deal, record -> record.deadline() < alice.now() + 2 * Deal.PERIOD);
    }

    @Test
    void idleChannelsCostNoQueriesHoweverManyBlocksPass() {
        Meddler queries = Meddler.counting("ProcessProposal");
        Watcher watcher = watcher(Map.of(), queries);
        for (int channels = 0; channels < 200; channels++) {
            Deal deal = Deal.payments(alice, bob);
            watcher.backend.adjudicator().watch(deal.id, deal.params);
        }
        await().until(() -> watcher.records.size() == 200);
        watcher.awaitLooks(2);
        long looks = watcher.timeReports.get();
        int asked = queries.calls.get();

        funded();
        funded();
        watcher.awaitLooks(2);

        // A look asks for the time and the height, and one may be under way at either end.
        assertThat((long) queries.calls.get() - asked).isLessThanOrEqualTo(2 * (watcher.timeReports.get() - looks + 1));
    }

    private void assertCallOutlasts(Runnable stop, Runnable start) {
        Deal deal = funded();
        Meddler endorsements = Meddler.counting("Endorse");
        Watcher watcher = watcher(Map.of("timeout", "2m"), endorsements).watching(deal);
        untilTheEnd(start::run);

        stop.run();
        CompletableFuture<Void> call = watcher.backend.adjudicator().submit(deal.finish(3), Long.MAX_VALUE);
        await().until(() -> endorsements.calls.get() > 1);
        assertThat(call).isNotDone();
        start.run();

        call.join();
        assertThat(bob.gain()).isEqualTo(3);
    }

    private Watcher watcher(Map<String, String> settings, ClientInterceptor... interceptors) {
        return untilTheEnd(new Watcher(bob, new MemoryStore(), settings, interceptors));
    }
}
