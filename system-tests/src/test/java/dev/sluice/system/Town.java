package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.ClientListener;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.api.Receipt;
import dev.sluice.apps.TicTacToe;
import dev.sluice.core.MemoryNetwork;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.Sluice;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.sim.SimChain;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterEach;

/** The base of tests of whole clients: a sim chain, a memory network, and people on them. */
abstract class Town {
    static final TicTacToe GAME = new TicTacToe();
    static final Duration PERIOD = Duration.ofHours(1);
    static final Duration SOON = Duration.ofMillis(600);

    private static final Duration PATIENCE = Duration.ofSeconds(60);

    final SimChain chain = new SimChain();
    final Asset coin = chain.nativeAsset();
    final MemoryNetwork network = new MemoryNetwork();

    private final List<Person> people = new ArrayList<>();

    final class Person implements ClientListener {
        final DevChain.User user = chain.newUser("someone");
        final Account account = user.account();
        final Amount startingBalance = chain.balance(account, coin);
        final List<Receipt> receipts = new CopyOnWriteArrayList<>();
        final List<String> warnings = new CopyOnWriteArrayList<>();
        BackendFactory backend = user;
        Supplier<Store> store;
        Client client;
        TappedBus bus;

        private final Consumer<ClientBuilder> settings;

        Person(Consumer<ClientBuilder> settings) {
            MemoryStore memory = new MemoryStore();
            this.store = () -> memory;
            this.settings = settings;
            people.add(this);
        }

        Person start() {
            stop();
            bus = new TappedBus(network.newBus());
            ClientBuilder builder = Sluice.client()
                    .backend(backend)
                    .bus(bus)
                    .store(store.get())
                    .app(GAME)
                    .listener(this)
                    .onOffer(IncomingOffer::accept);
            settings.accept(builder);
            client = builder.start();
            return this;
        }

        void stop() {
            if (client != null) {
                client.close();
            }
        }

        Offer offerTo(Person other, int mine, int theirs) {
            return Offer.to(other.client.asPeer())
                    .deposit(coin.units(mine))
                    .peerDeposit(coin.units(theirs))
                    .challengePeriod(PERIOD);
        }

        Channel open(Person other, int mine, int theirs) {
            return open(other, offerTo(other, mine, theirs));
        }

        Channel open(Person other, Offer offer) {
            Channel channel = done(client.open(offer));
            eventually(() -> other.sideOf(channel).status().phase() == ChannelStatus.Phase.OPEN);
            return channel;
        }

        Channel sideOf(Channel channel) {
            return client.channel(channel.id()).orElseThrow();
        }

        /** What it has gained on chain, fees aside. */
        long gain() {
            return chain.balance(account, coin)
                    .plus(chain.feesPaid(account))
                    .units()
                    .subtract(startingBalance.units())
                    .longValueExact();
        }

        @Override
        public void onPayment(Receipt receipt) {
            receipts.add(receipt);
        }

        @Override
        public void onWarning(String message) {
            warnings.add(message);
        }
    }

    Town() {
        chain.deployApp(GAME);
    }

    @AfterEach
    final void leave() {
        people.forEach(Person::stop);
        chain.close();
    }

    Person person() {
        return person(builder -> {});
    }

    Person person(Consumer<ClientBuilder> settings) {
        return new Person(settings).start();
    }

    void passPeriodsUntil(Callable<Boolean> condition, Channel disputed) {
        eventually(() -> {
            if (disputed.status().phase() == ChannelStatus.Phase.DISPUTED) {
                chain.passTime(PERIOD);
            }
            return condition.call();
        });
    }

    static <T> T done(CompletableFuture<T> future) {
        return future.copy().orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS).join();
    }

    static <E extends Throwable> E failure(Class<E> type, CompletableFuture<?> future) {
        Throwable cause = catchThrowable(() -> done(future));
        assertThat(cause).as("the call's failure").isNotNull().cause().isInstanceOf(type);
        return type.cast(cause.getCause());
    }

    static RefusedException refused(RefusedException.Reason reason, CompletableFuture<?> future) {
        RefusedException refusal = failure(RefusedException.class, future);
        assertThat(refusal.reason()).as(refusal.getMessage()).isEqualTo(reason);
        return refusal;
    }

    static void eventually(Callable<Boolean> condition) {
        Awaitility.await().pollInterval(Duration.ofMillis(10)).atMost(PATIENCE).until(condition);
    }

    static <T> T next(BlockingQueue<T> queue) {
        eventually(() -> !queue.isEmpty());
        return queue.remove();
    }

    static MemoryStore copyOf(Store store) {
        MemoryStore copy = new MemoryStore();
        store.scan("", (key, value) -> copy.write(List.of(new Store.Change(key, value))));
        return copy;
    }
}
