package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.api.Receipt;
import dev.sluice.api.Terms;
import dev.sluice.apps.TicTacToe;
import dev.sluice.chain.Call;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import dev.sluice.spi.Backend;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Attacks that need several exact steps, which a random search is unlikely to take. */
class CheatingPeerTest extends Town {
    @Test
    void anEndNeverWithdrawsWhatOnlyItsUnansweredProposalReleases() {
        Person alice = person();
        Person bob = new Person(builder -> {});
        Backend cheat = Backends.open(bob.user);
        cheat.adjudicator().start(Backends.DEAF);
        bob.backend = Backends.withoutCalls(bob.user);
        Channel channel = alice.open(bob.start(), 100, 100);
        bob.sideOf(channel).withdraw(coin.units(1));
        eventually(() -> channel.status().peerBalance(coin).equals(coin.units(99)));

        CompletableFuture<Void> first;
        try (var held = chain.holdTransactions(alice.account)) {
            first = channel.withdraw(coin.units(10));
            eventually(() -> chain.heldTransactions() == 1);
            bob.bus.drop(Message.class);
            channel.withdraw(coin.units(5));
            eventually(() -> bob.sideOf(channel).status().peerBalance(coin).equals(coin.units(85)));
            ChannelRecord secret = stored(bob, channel);
            Statement authority = new Statement.Withdrawal(secret.state().version(), Limits.MAX_TIME);
            done(cheat.adjudicator()
                    .submit(
                            new Call.Withdraw(
                                    secret.params, secret.signed, 1, Limits.MAX_TIME, sign(cheat, secret, authority)),
                            Long.MAX_VALUE));
        }
        // Her own transaction has failed. Two repeats of her proposal later, she has had the time to try again.
        AtomicInteger repeats = new AtomicInteger();
        alice.bus.tap = message -> repeats.incrementAndGet() > 0 ? message : null;
        eventually(() -> repeats.get() > 2);
        assertThat(chain.record(channel.id()).orElseThrow().withdrawn().get(0, 0))
                .isZero();

        bob.bus.passAll();
        done(first);
        cheat.close();
    }

    @Test
    void aFinalOpeningStateDoesNotCancelAGameThatIsPlayedOnChain() {
        Person alice = person();
        Person bob = person();
        Channel game = alice.open(bob, alice.offerTo(bob, 10, 10).app(GAME, TicTacToe.Board.EMPTY));
        ChannelRecord bobs = stored(bob, game);
        bob.sideOf(game).forceClose();
        eventually(() -> game.status().phase() == ChannelStatus.Phase.DISPUTED);
        chain.passTime(PERIOD);
        done(game.move(GAME, TicTacToe.play(game.position(GAME), 4)));
        BlockingQueue<Message> answers = new LinkedBlockingQueue<>();
        alice.bus.tap = message -> answers.add(message) ? message : null;

        State cancelled = bobs.params.openingState().withStage(State.Stage.FINAL);
        List<Bytes> signatures =
                List.of(Bytes.EMPTY, sign(Backends.open(bob.user), bobs, new Statement.Agreement(cancelled)));
        bob.bus.inject(
                alice.account,
                List.of(
                        new Message.Finality(game.id(), new SignedState(cancelled, signatures, List.of())),
                        new Message.Sync(game.id(), bobs.signed, true)));

        assertThat(next(answers)).isInstanceOf(Message.Sync.class);
        assertThat(stored(alice, game).finalState).isNull();
    }

    @Test
    void aRestoredClientHearsItsTowerBeforeItAgreesToClose() {
        Person tower = person(builder -> builder.serveAsTower(account -> true, 10));
        Person alice = person(builder -> builder.tower(tower.client.asPeer()).responseTimeout(Duration.ofMinutes(5)));
        Person bob = person();
        Channel channel = bob.open(alice, 10, 0);
        done(channel.pay(coin.units(1)));
        MemoryStore alicesBackup = copyOf(alice.store.get());
        MemoryStore bobsBackup = copyOf(bob.store.get());
        long version = done(channel.pay(coin.units(7))).version();
        eventually(() -> alice.sideOf(channel).status().towerVersions().containsValue(version));

        alice.stop();
        network.isolate(tower.account);
        bob.store = () -> bobsBackup;
        alice.store = () -> alicesBackup;
        bob.start().sideOf(channel).close();
        Channel restored = alice.start().sideOf(channel);
        eventually(() -> restored.status().waitingFor().orElse("").contains("answer to the peer"));
        network.heal(tower.account);

        eventually(() -> restored.balance(coin).equals(coin.units(8)));
        passPeriodsUntil(restored.forceClose()::isDone, restored);
        assertThat(alice.gain()).isEqualTo(8);
    }

    @Test
    void locksThatTheNextMemberRefusesDoNotHoldUpAnIntermediarysOtherPayments() {
        Person hub = person(builder -> builder.intermediary(IntermediaryPolicy.lending(coin.units(1000))));
        Person mallory = person();
        Person carol = person(builder -> builder.onOffer(offer -> {
            if (offer.terms().kind() == Terms.Kind.LEDGER) {
                offer.accept();
            }
        }));
        Channel left = mallory.open(hub, 500, 500);
        Channel right = hub.open(carol, 500, 500);
        Bytes madeUpKey = Backends.open(mallory.user)
                .wallet()
                .channelKey(Bytes.utf8("made up"))
                .publicKey();
        mallory.bus.tap = message -> message instanceof Message.Invite invite
                        && carol.bus.inject(
                                mallory.account,
                                List.of(new Message.Join(invite.draft().offerId(), madeUpKey)))
                ? null
                : message;
        carol.bus.drop(Message.Propose.class);
        IntStream.range(0, 30)
                .forEach(i -> mallory.client.open(mallory.offerTo(carol, 1, 0).via(hub.account)));
        eventually(() -> left.status().locked(coin).equals(coin.units(30)));

        List<CompletableFuture<Receipt>> payments =
                List.of(right.pay(coin.units(1)), carol.sideOf(right).pay(coin.units(2)));
        long before = right.status().version();
        carol.bus.passAll();

        assertThat(payments).map(Town::done).allMatch(receipt -> receipt.version() < before + 20);
        eventually(() -> left.status().locked(coin).isZero());
    }

    private static Bytes sign(Backend backend, ChannelRecord channel, Statement statement) {
        return backend.wallet()
                .channelKey(channel.keySeed)
                .sign(backend.scheme().digest(channel.id, statement));
    }

    private static ChannelRecord stored(Person person, Channel channel) {
        return new Shelf(person.store.get(), false).load().channels.get(channel.id());
    }
}
