package dev.sluice.sim;

import static dev.sluice.error.ChainException.Reason.UNAVAILABLE;
import static dev.sluice.sim.Watcher.failsWith;
import static dev.sluice.sim.Watcher.isFunded;
import static dev.sluice.sim.Watcher.until;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.apps.TicTacToe;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Scheme;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Limits;
import dev.sluice.model.Params;
import dev.sluice.model.Statement;
import dev.sluice.spi.DevChain;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class SimChainTest {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");

    private final SimChain chain = new SimChain(Clock.fixed(START, ZoneOffset.UTC));
    private final Asset coin = chain.nativeAsset();
    private final DevChain.User user = chain.newUser("alice");
    private final Watcher alice = Watcher.of(user);
    private final Params params = alice.params();
    private final ChannelId id = alice.watch(params);

    @AfterEach
    void close() {
        alice.close();
        chain.close();
    }

    @Test
    void timeMovesOnlyForward() {
        chain.passTime(Duration.ofDays(2));

        assertThat(chain.now()).isEqualTo("2030-01-03T00:00:00Z");
        until(() -> alice.time == chain.now().getEpochSecond());
        assertThatThrownBy(() -> chain.passTime(Duration.ofSeconds(-1))).isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> chain.passTime(Duration.ofSeconds(Long.MAX_VALUE)))
                .isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void usersHaveEveryTokenAndCanBeGivenMore() {
        Asset gold = chain.newToken("GOLD", 2);
        chain.fund(user.account(), gold.amount("0.5"));

        assertThat(alice.backend.funder().balance(gold)).isEqualTo(gold.amount("1000.5"));
        assertThat(chain.balance(params.ends().get(1).account(), gold).isZero()).isTrue();
        assertThatThrownBy(() -> chain.fund(user.account(), gold.units(Limits.MAX_AMOUNT)))
                .hasMessageContaining("cannot exceed");
        assertThatThrownBy(() -> chain.newToken("A\nB", 2)).hasMessageContaining("printable");
    }

    @Test
    void aDepositIsFinalOnlyAtTheDepthAndCanBeTakenBackBefore() {
        chain.setFinalityDepth(2);
        alice.deposit(params).join();
        chain.mine(1);
        alice.catchUp(chain);
        assertThat(isFunded(alice.latest.get(id))).isTrue();
        assertThat(isFunded(alice.settled.get(id))).isFalse();

        chain.reorganise(2);
        until(() -> !isFunded(alice.latest.get(id)));
        assertThat(chain.balance(user.account(), coin)).isEqualTo(coin.amount("1000"));
        assertThat(chain.blockNumber()).isZero();
        assertThat(chain.usage().transactions()).isZero();

        alice.deposit(params).join();
        chain.mine(2);
        until(() -> isFunded(alice.settled.get(id)));
        assertThatThrownBy(() -> chain.reorganise(3)).hasMessageContaining("only 2 are not final");
    }

    @Test
    void blocksCanComeByThemselves() {
        chain.setFinalityDepth(3);
        chain.mineEvery(Duration.ofMillis(5));

        alice.deposit(params).join();

        until(() -> isFunded(alice.settled.get(id)));
        assertThat(chain.blockNumber()).isGreaterThan(3);
    }

    @Test
    void aClientThatIsCutOffHearsNothingAndThenCatchesUp() {
        alice.catchUp(chain);
        try (Watcher bob = Watcher.of(chain.newUser("bob"));
                SimChain.Fault outage = chain.outage(user.account())) {
            failsWith(UNAVAILABLE, alice.deposit(params));
            long before = alice.time;
            bob.deposit(params).join();
            bob.catchUp(chain);
            assertThat(alice.time).isEqualTo(before);
            assertThat(isFunded(alice.latest.get(id))).isFalse();
        }

        alice.catchUp(chain);
        assertThat(isFunded(alice.latest.get(id))).isTrue();
    }

    @Test
    void aReorganisationDuringAnOutageIsReportedAfterIt() {
        chain.setFinalityDepth(1);
        alice.deposit(params).join();

        try (SimChain.Fault outage = chain.outage()) {
            chain.reorganise(1);
        }

        alice.catchUp(chain);
        assertThat(alice.latest.get(id)).isEqualTo(ChainRecord.untouched(params));
    }

    @Test
    void aHeldTransactionTakesEffectLaterEvenIfItsSenderHasGone() {
        try (SimChain.Fault hold = chain.holdTransactions(user.account());
                Watcher bob = Watcher.of(chain.newUser("bob"))) {
            CompletableFuture<Void> deposit = alice.deposit(params);
            until(() -> chain.heldTransactions() == 1);
            bob.deposit(bob.params()).join();
            alice.close();
            failsWith(UNAVAILABLE, deposit);
            assertThat(chain.record(id)).isEmpty();
        }

        assertThat(chain.record(id).orElseThrow().deposited()).isEqualTo(params.opening());
        failsWith(UNAVAILABLE, alice.deposit(params));
    }

    @Test
    void anAppMustBeDeployedBeforeAClientUsesIt() {
        assertThatThrownBy(() -> alice.backend.appId("tictactoe"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("deployApp");

        chain.deployApp(new TicTacToe());

        try (Watcher later = Watcher.of(user)) {
            assertThat(later.backend.appId("tictactoe")).isEqualTo(Bytes.utf8("tictactoe"));
        }
    }

    @Test
    void theSameParamsAreAnotherChannelOnAnotherChain() {
        try (SimChain other = new SimChain();
                Watcher stranger = Watcher.of(other.newUser("stranger"))) {
            Scheme scheme = stranger.backend.scheme();
            assertThat(scheme.channelId(params)).isNotEqualTo(id);
            assertThat(scheme.digest(id, new Statement.Certificate()))
                    .isNotEqualTo(alice.backend.scheme().digest(id, new Statement.Certificate()));
        }
    }

    @Test
    void aHundredThousandIdleChannelsAreReportedOnceAndNotAgain() {
        for (int channel = 1; channel < 100_000; channel++) {
            alice.backend
                    .adjudicator()
                    .watch(new ChannelId(Sha256Scheme.sha256(Bytes.utf8("idle " + channel))), params);
        }
        until(() -> alice.records.get() == 100_000);

        IntStream.range(0, 1000).forEach(block -> chain.mine(1));
        alice.deposit(params).join();

        assertThat(alice.records).hasValue(100_001);
    }
}
