package dev.sluice.fabric.devnet;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.apps.TicTacToe;
import dev.sluice.error.ChainException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

/** One network for a test class, which is real Fabric if FABRIC_BIN is set, and two new members for each test. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class OnNetwork {
    FabricDevChain chain;
    Actor alice;
    Actor bob;
    private final List<AutoCloseable> opened = new ArrayList<>();

    static ConditionFactory await() {
        return Awaitility.await()
                .atMost(Duration.ofMinutes(2))
                .pollInterval(Duration.ofMillis(10))
                .pollInSameThread();
    }

    static AbstractThrowableAssert<?, ?> assertRefused(ChainException.Reason reason, ThrowingCallable call) {
        return assertThatThrownBy(call)
                .matches(e -> e instanceof ChainException refusal && refusal.reason() == reason, "is " + reason);
    }

    @BeforeAll
    void startNetwork() {
        chain = (FabricDevChain) new FabricDevChainProvider().start(Settings.of(Map.of()));
        chain.deployApp(new TicTacToe(), Bytes.EMPTY);
    }

    @BeforeEach
    void enrol() {
        alice = untilTheEnd(new Actor(chain.newUser("alice")));
        bob = untilTheEnd(new Actor(chain.newUser("bob")));
    }

    @AfterEach
    void closeWhatWasOpened() throws Exception {
        for (AutoCloseable resource : opened) {
            resource.close();
        }
        opened.clear();
    }

    @AfterAll
    void stopNetwork() {
        chain.close();
    }

    <T extends AutoCloseable> T untilTheEnd(T resource) {
        opened.add(resource);
        return resource;
    }

    /** A channel in which Alice has deposited 10 base units. */
    Deal funded() {
        Deal deal = Deal.payments(alice, bob);
        alice.send(deal.deposit(10));
        return deal;
    }

    /** Moves the endorsers' clocks and nothing else: no waiting period is started. */
    void jump(long seconds) {
        chain.sites().forEach(site -> site.moveClock(Duration.ofSeconds(seconds)));
    }
}
