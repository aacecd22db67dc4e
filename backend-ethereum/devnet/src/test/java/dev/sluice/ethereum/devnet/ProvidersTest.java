package dev.sluice.ethereum.devnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.devnet.FaultyProxy.Reply;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.model.Asset;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.web3j.crypto.Hash;

/** Hosted endpoints that limit, lag, lie, hang or go down. */
class ProvidersTest extends Lab {
    private void assertWorks(Party alice) {
        Deal deal = new Deal(alice, party(), eth);
        alice.watch(deal);
        done(alice.deposit(deal.deposit()));
        assertThat(alice.latest(deal).deposited().get(0, 0)).isEqualTo(Deal.STAKE);
    }

    @Test
    void rateLimitsAreWaitedOut() {
        FaultyProxy proxy = proxy();
        AtomicInteger count = new AtomicInteger();
        proxy.behaviour = request -> switch (count.incrementAndGet() % 9) {
            case 0 -> Reply.status(429);
            case 3 -> Reply.error(429, "Your app has exceeded its compute units per second capacity");
            case 6 -> Reply.error(-32005, "project ID request rate exceeded");
            default -> request.forward();
        };

        assertWorks(party("rpc-url", proxy.url()).start());
    }

    @Test
    void whenAnEndpointGoesDownOrHangsOrTalksNonsenseTheNextTakesOver() {
        FaultyProxy down = proxy();
        FaultyProxy hanging = proxy();
        FaultyProxy babbling = proxy();
        hanging.behaviour = FaultyProxy.Request::hang;
        babbling.behaviour = request -> Reply.result("zero");
        String urls = String.join(", ", down.url(), hanging.url(), babbling.url(), url);
        Party alice = party("rpc-url", urls, "rpc-timeout", "3s").start();
        alice.catchUp();

        down.goDown();
        alice.catchUp();

        assertWorks(alice);
        assertThat(hanging.requestCount()).isPositive();
        assertThat(babbling.requestCount()).isPositive();
    }

    @Test
    void aFallbackOnAnotherChainIsNeverUsed() {
        FaultyProxy first = proxy();
        FaultyProxy foreign = proxy();
        foreign.on("eth_chainId", request -> Reply.result("0x1"));
        Party alice = party("rpc-url", first.url() + "," + foreign.url()).start();

        first.goDown();

        alice.awaitWarning("serves chain 1, not chain 31337");
        assertThat(foreign.requests("eth_getBlockByNumber")).isEmpty();
    }

    @Test
    void aRefutationThatOneEndpointKeepsToItselfGoesToTheOthers() {
        FaultyProxy censor = proxy();
        censor.on(
                "eth_sendRawTransaction",
                request -> Reply.result(Hash.sha3(request.param(0).asText())));
        Party alice = party().start();
        Party bob = party("rpc-url", censor.url() + "," + url).start();
        Deal deal = new Deal(alice, bob, eth);
        done(alice.deposit(deal.deposit()));
        done(alice.submit(deal.register(1)));

        CompletableFuture<Void> refutation = bob.submit(deal.refute(2), alice.time + Deal.PERIOD_SECONDS);
        eventually(() -> {
            rpc("evm_increaseTime", 1);
            return refutation.isDone();
        });

        done(refutation);
    }

    @Test
    void anEndpointThatFallsBackToAnOlderBlockTakesNothingBack() {
        FaultyProxy proxy = proxy();
        Party bob = party();
        Party alice = party("rpc-url", proxy.url(), "finality", "5").start();
        String old = rpc("eth_blockNumber").asText();
        Deal deal = new Deal(alice, bob, eth);
        alice.watch(deal);
        done(alice.deposit(deal.deposit()));

        proxy.on("eth_getBlockByNumber", request -> {
            ((ArrayNode) request.body().path("params")).set(0, old);
            return request.forward();
        });

        alice.awaitWarning("and this client has seen block");
        assertThat(alice.latest(deal).deposited().get(0, 0)).isEqualTo(Deal.STAKE);
    }

    @Test
    void onAPublicChainTheTimeIsNotReportedWhileTheNewestBlockIsOld() {
        FaultyProxy proxy = proxy();
        AtomicLong blockTime = new AtomicLong(Instant.now().getEpochSecond() - 600);
        proxy.on("eth_chainId", request -> Reply.result("0x1"));
        proxy.on("eth_getBlockByNumber", request -> {
            Reply reply = request.forward();
            ((ObjectNode) reply.body().path("result")).put("timestamp", Hex.of(blockTime.get()));
            return reply;
        });
        Party alice = party("rpc-url", proxy.url(), "chain-id", "1").start();
        assertThat(alice.backend.shortestChallengePeriod()).isEqualTo(Duration.ofHours(1));

        alice.awaitWarning("lags");
        assertThat(alice.timeReports).hasValue(0);
        assertThat(proxy.requests("eth_getBlockByNumber"))
                .anyMatch(request -> request.param(0).asText().equals("finalized"));

        blockTime.set(Instant.now().getEpochSecond());
        eventually(() -> alice.time == blockTime.get());
    }

    @Test
    void aClientThatHasCheckedTheChainBeforeStartsWhileItIsDown() {
        FaultyProxy proxy = proxy();
        Asset token = chain.newToken("GOLD", 6);
        Party alice = party("rpc-url", proxy.url());
        alice.settings.remove("chain-id");
        Deal deal = new Deal(alice.start(), party(), eth);
        alice.backend.funder().asset(token.id());
        alice.close();
        alice.timeReports.set(0);

        proxy.goDown();
        alice.start(deal).awaitWarning("cannot be followed");

        assertThat(alice.backend.scheme().channelId(deal.params)).isEqualTo(deal.id);
        assertThat(alice.backend.funder().asset(token.id()).decimals()).isEqualTo(6);
        assertThat(alice.timeReports).hasValue(0);
        assertThat(alice.knows(deal)).isFalse();
        proxy.recover();
        assertWorks(alice);
    }

    @Test
    void aFirstStartNeedsTheChainAndErrorsNeverShowTheApiKey() {
        FaultyProxy proxy = proxy();
        proxy.behaviour = request ->
                Reply.error(-32000, "no such key " + FaultyProxy.API_KEY + " in " + proxy.url() + "\nFORGED");

        assertThatThrownBy(party("rpc-url", proxy.url())::open)
                .isInstanceOf(ChainException.class)
                .hasMessageContaining("no such key")
                .satisfies(e -> assertThat(e + " " + e.getCause()).doesNotContain(FaultyProxy.API_KEY, "\n"));
    }

    @Test
    void aCallEndsAsUnavailableWhenTheChainStaysOutOfReach() {
        FaultyProxy proxy = proxy();
        Party alice = party("rpc-url", proxy.url()).start();
        Deal deal = new Deal(alice, party(), eth);
        proxy.goDown();
        alice.with("rpc-timeout", "100ms").start(deal);

        assertThat(failure(alice.deposit(deal.deposit())).reason()).isEqualTo(Reason.UNAVAILABLE);
    }

    @Test
    void closingEndsEveryThreadThoughARequestHangs() {
        FaultyProxy proxy = proxy();
        Party alice = party("rpc-url", proxy.url(), "rpc-timeout", "2m").start();
        Deal deal = new Deal(alice, party(), eth);
        AtomicInteger hanging = new AtomicInteger();
        proxy.behaviour = request -> {
            hanging.incrementAndGet();
            return request.hang();
        };
        CompletableFuture<Void> deposit = alice.deposit(deal.deposit());
        eventually(() -> hanging.get() >= 2);

        done(CompletableFuture.runAsync(alice::close));

        assertThat(failure(deposit).reason()).isEqualTo(Reason.UNAVAILABLE);
        assertThat(Thread.getAllStackTraces().keySet())
                .noneMatch(thread -> thread.getName().startsWith("sluice-ethereum"));
    }

    @Test
    void anotherChainOrOtherCodeOrAnotherPartysStoreIsRefusedAtTheStart() {
        Party alice = party();
        alice.open();
        Party bob = party();
        bob.store = alice.store;
        String token = chain.newToken("GOLD", 6).id().toString();

        assertThatThrownBy(party("chain-id", "1")::open)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("serves chain 31337, not chain 1");
        assertThatThrownBy(party("adjudicator", token)::open).hasMessageContaining("has other code at");
        assertThatThrownBy(party("adjudicator", bob.account.toString())::open)
                .hasMessageContaining("has no contract at");
        assertThatThrownBy(bob::open).hasMessageContaining("the store belongs to the account");
        assertThatThrownBy(alice.with("chain-id", "5")::open).hasMessageContaining("the store belongs to chain 31337");
    }
}
