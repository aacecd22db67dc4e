package dev.sluice.fabric.devnet;

import static dev.sluice.error.ChainException.Reason.TOO_EARLY;
import static dev.sluice.error.ChainException.Reason.TOO_LATE;
import static dev.sluice.error.ChainException.Reason.WRONG_PHASE;
import static dev.sluice.fabric.devnet.Deal.PERIOD;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.hyperledger.fabric.protos.peer.TxValidationCode.MVCC_READ_CONFLICT;
import static org.hyperledger.fabric.protos.peer.TxValidationCode.VALID;

import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.core.MemoryStore;
import dev.sluice.model.Limits;
import dev.sluice.model.State;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.hyperledger.fabric.client.EndorseException;
import org.hyperledger.fabric.client.Proposal;
import org.hyperledger.fabric.client.Transaction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Alice lies about the time, holds transactions back and gets in Bob's way. Bob still gets his whole period. */
class PeriodTest extends OnNetwork {
    /** Longer than the period, and within what Fabric 3 itself lets through. */
    private static final long LIE = 2 * PERIOD;

    /** Earlier tests have moved the endorsers' clocks. A timestamp is a lie only next to a true clock. */
    @BeforeEach
    void setTheClocksRight() {
        chain.sites().forEach(site -> site.moveClock(Duration.between(site.now(), Instant.now())));
    }

    @Test
    void aTimestampInTheFutureDoesNotEndAPeriod() throws Exception {
        Deal deal = funded();
        alice.send(deal.register(1));
        alice.ledger.start(deal.id);

        assertNotEndorsed(alice.misdated(alice.ledger.request(deal.settle(deal.state(1))), LIE), "TOO_EARLY");

        bob.send(deal.refute(2));
        assertThat(bob.entry(deal).record().state()).isEqualTo(deal.state(2));
    }

    @Test
    void aTimestampInThePastDoesNotBackdateAPeriod() throws Exception {
        Deal deal = funded();
        long before = alice.now();
        Proposal backdated = alice.misdated(alice.ledger.request(deal.register(1)), -LIE);
        assertThat(Actor.commit(Actor.endorse(() -> backdated))).isEqualTo(VALID);

        assertNotEndorsed(alice.misdated(alice.ledger.startRequest(deal.id, before - LIE), -LIE), "TOO_LATE");
        assertRefused(TOO_LATE, () -> alice.send(alice.ledger.startRequest(deal.id, before - 1)));

        alice.ledger.start(deal.id);
        assertThat(bob.entry(deal).record().deadline()).isGreaterThan(before + PERIOD);
    }

    @Test
    void aPeriodCannotBePutOffByAStartFarAhead() {
        Deal deal = funded();
        alice.send(deal.register(1));

        assertRefused(TOO_EARLY, () -> alice.send(alice.ledger.startRequest(deal.id, alice.now() + 3600)));
        assertRefused(TOO_EARLY, () -> alice.send(alice.ledger.startRequest(deal.id, Long.MAX_VALUE)));
    }

    @Test
    void aRegistrationThatIsHeldBackLeavesTheWholePeriod() throws Exception {
        Deal deal = funded();
        Transaction held = alice.endorse(deal.register(1));
        jump(10 * PERIOD);
        long landed = alice.now();
        assertThat(Actor.commit(held)).isEqualTo(VALID);

        assertThat(Rules.settlesAt(deal.params, bob.entry(deal).record())).isBetween(landed + PERIOD, Limits.MAX_TIME);
        assertRefused(TOO_EARLY, () -> alice.send(deal.settle(deal.state(1))));
        alice.ledger.start(deal.id);
        jump(PERIOD - 60);
        assertRefused(TOO_EARLY, () -> alice.send(deal.settle(deal.state(1))));
        bob.send(deal.refute(7));

        jump(200);
        alice.send(deal.settle(deal.state(7)));
        assertThat(bob.gain()).isEqualTo(7);
    }

    @Test
    void aStartCannotBeEndorsedBeforeTheDisputeIsOnTheLedger() {
        Deal deal = funded();
        alice.endorse(deal.register(1));

        assertThatThrownBy(() -> alice.send(alice.ledger.startRequest(deal.id, alice.now() + 60)))
                .hasMessageContaining("no period to start");
    }

    @Test
    void aWatcherStartsThePeriodItselfAndSoVoidsAStartThatIsHeldBack() throws Exception {
        Deal game = Deal.game(alice, bob, 0);
        alice.send(game.register(1));
        Transaction held = alice.endorse(alice.ledger.startRequest(game.id, alice.now() + 60));
        jump(3 * PERIOD);
        long seen = bob.now();

        Watcher watcher =
                untilTheEnd(new Watcher(bob, new MemoryStore(), Map.of())).watching(game);
        ChainRecord started = watcher.awaitRecord(game, record -> record.deadline() < seen + 2 * PERIOD);

        assertThat(started.deadline()).isGreaterThan(seen + PERIOD);
        assertThat(Actor.commit(held)).isEqualTo(MVCC_READ_CONFLICT);
    }

    @Test
    void aRefutationThatIsHeldBackLeavesTheWholeTimeForMoves() throws Exception {
        Deal game = Deal.game(alice, bob, 0);
        alice.send(game.register(1));
        alice.ledger.start(game.id);
        Transaction held = alice.endorse(game.refute(2));
        jump(3 * PERIOD);
        long landed = alice.now();
        assertThat(Actor.commit(held)).isEqualTo(VALID);

        assertRefused(TOO_EARLY, () -> alice.send(game.settle(game.state(2))));
        alice.ledger.start(game.id);
        assertThat(Rules.settlesAt(game.params, bob.entry(game).record())).isGreaterThan(landed + PERIOD);
        jump(PERIOD - 60);
        assertRefused(TOO_EARLY, () -> alice.send(game.settle(game.state(2))));
        bob.send(game.move(game.state(2), 4));
    }

    @Test
    void aTimelyRefutationOfAGameLeavesTheDeadline() {
        Deal game = Deal.game(alice, bob, 0);
        Watcher watcher =
                untilTheEnd(new Watcher(bob, new MemoryStore(), Map.of())).watching(game);
        watcher.send(game.register(1));
        long deadline = watcher.records.get(game.id).deadline();

        watcher.send(game.refute(2));

        assertThat(bob.entry(game).awaitsStart()).isFalse();
        assertThat(bob.entry(game).record().deadline()).isEqualTo(deadline);
    }

    @Test
    void aMoveThatIsHeldBackLeavesTheWholePeriodForTheAnswer() throws Exception {
        Deal game = movable(0);
        Transaction held = alice.endorse(game.move(game.state(1), 0));
        jump(10 * PERIOD);
        assertThat(Actor.commit(held)).isEqualTo(VALID);
        State moved = bob.entry(game).record().state();

        assertRefused(TOO_EARLY, () -> alice.send(game.settle(moved)));
        alice.ledger.start(game.id);
        jump(PERIOD - 60);
        assertRefused(TOO_EARLY, () -> alice.send(game.settle(moved)));
        bob.send(game.move(moved, 4));
    }

    @Test
    void aMovesPeriodIsItsOwnLengthUnlessTheLoanEndsFirst() {
        long loanEnd = alice.now() + 5 * PERIOD / 2;
        Deal game = movable(loanEnd);
        alice.send(game.move(game.state(1), 0));
        alice.ledger.start(game.id);
        assertThat(bob.entry(game).record().deadline()).isLessThan(loanEnd);

        jump(PERIOD - 60);
        bob.send(game.move(bob.entry(game).record().state(), 4));
        bob.ledger.start(game.id);
        assertThat(bob.entry(game).record().deadline()).isEqualTo(loanEnd);
    }

    @Test
    void refutationsThatKeepVoidingTheHonestOneRestartThePeriod() throws Exception {
        Deal deal = funded();
        alice.send(deal.register(1));
        alice.ledger.start(deal.id);
        long deadline = bob.entry(deal).record().deadline();

        for (int version = 2; version <= 5; version++) {
            assertThat(bob.entry(deal).record().deadline()).isEqualTo(deadline);
            Transaction honest = bob.endorse(deal.refute(9));
            alice.send(deal.refute(version));
            assertThat(Actor.commit(honest)).isEqualTo(MVCC_READ_CONFLICT);
        }
        jump(2 * PERIOD);

        assertRefused(TOO_EARLY, () -> alice.send(deal.settle(deal.state(5))));
        bob.send(deal.refute(9));
        chain.passTime(Duration.ofSeconds(2 * PERIOD));
        bob.send(deal.settle(deal.state(9)));
        assertThat(bob.gain()).isEqualTo(9);
    }

    @Test
    void depositsCannotKeepVoidingTheAnswerToADispute() {
        Deal deal = funded();
        alice.send(deal.register(1));
        for (int total = 11; total <= 13; total++) {
            alice.send(deal.deposit(total));
        }

        assertRefused(WRONG_PHASE, () -> alice.send(deal.deposit(14)));
        assertThat(alice.gain()).isEqualTo(-13);
    }

    @Test
    void oneEndorserWhoseClockIsFastCannotEndAPeriod() {
        Deal deal = funded();
        alice.send(deal.register(1));
        alice.ledger.start(deal.id);
        Site fast = chain.sites().get(0);
        untilTheEnd(() -> fast.moveClock(Duration.ofSeconds(-LIE)));
        fast.moveClock(Duration.ofSeconds(LIE));

        assertNotEndorsed(alice.connection.propose(alice.ledger.request(deal.settle(deal.state(1)))), "TOO_EARLY");
    }

    @Test
    void aPeriodStartsOnTheLatestOfClocksThatDiffer() {
        Deal deal = funded();
        alice.send(deal.register(1));
        Site ahead = chain.sites().get(1);
        untilTheEnd(() -> ahead.moveClock(Duration.ofSeconds(-20)));
        ahead.moveClock(Duration.ofSeconds(20));
        long latest = ahead.now().getEpochSecond();

        alice.ledger.start(deal.id);

        assertThat(bob.entry(deal).record().deadline()).isGreaterThanOrEqualTo(latest + PERIOD);
    }

    private Deal movable(long loanEnd) {
        Deal game = Deal.game(alice, bob, loanEnd);
        alice.send(game.register(1));
        alice.ledger.start(game.id);
        jump(alice.entry(game).record().deadline() - alice.now());
        return game;
    }

    /** The second peer may be a block behind at first, and then has another reason. */
    private static void assertNotEndorsed(Proposal proposal, String reason) {
        await().untilAsserted(() -> assertThatThrownBy(proposal::endorse)
                .isInstanceOfSatisfying(
                        EndorseException.class,
                        refusal -> assertThat(refusal.getDetails().toString()).contains(reason)));
    }
}
