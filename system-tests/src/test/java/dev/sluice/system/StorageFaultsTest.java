package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.api.Channel;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.error.ConfigException;
import dev.sluice.error.InDoubtException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;

class StorageFaultsTest extends Town {
    private volatile StoreException fault;

    @Test
    void aFullDiskFreezesTheChannelWithAClearErrorAndItResumesWhenThereIsRoom() {
        Person bob = person();
        Person alice = withFaultyStore();
        Channel channel = alice.open(bob, 10, 0);
        fault = new StoreException(StoreException.Reason.UNAVAILABLE, "No space left on device");

        InDoubtException first = failure(InDoubtException.class, channel.pay(coin.units(1)));
        assertThat(first).hasMessageContainingAll("frozen", "No space left");
        assertThat(failure(StoreException.class, channel.pay(coin.units(2)))).hasMessageContaining("No space left");
        assertThat(bob.sideOf(channel).status().version()).isZero();

        fault = null;
        assertThat(done(first.outcome())).isTrue();
        done(channel.pay(coin.units(4)));
        assertThat(bob.sideOf(channel).balance(coin)).isEqualTo(coin.units(5));
    }

    @Test
    void anOldStateIsRefutedEvenWhileTheDiskIsFull() {
        Person bob = person();
        Person alice = withFaultyStore();
        Channel channel = bob.open(alice, 10, 0);
        MemoryStore beforePaying = copyOf(bob.store.get());
        long paidAt = done(channel.pay(coin.units(7))).version();
        fault = new StoreException(StoreException.Reason.UNAVAILABLE, "No space left on device");
        failure(InDoubtException.class, alice.sideOf(channel).pay(coin.units(1)));

        network.isolate(bob.account);
        bob.store = () -> beforePaying;
        bob.start().sideOf(channel).forceClose();

        eventually(() -> chain.record(channel.id()).orElseThrow().state().version() == paidAt);
    }

    @Test
    void aClientThatHasLostItsStoreStopsAndSignsNothingMore() {
        Person bob = person();
        Person alice = withFaultyStore();
        Channel channel = alice.open(bob, 10, 0);

        fault = new StoreException(StoreException.Reason.FENCED, "another node has taken over");

        assertThat(failure(StoreException.class, alice.client.whenStopped()).reason())
                .isEqualTo(StoreException.Reason.FENCED);
        refused(RefusedException.Reason.CLOSED, channel.pay(coin.units(1)));
    }

    @Test
    void anOldBackupLearnsTheNewerStateFromThePeerAndRegistersNothing() {
        Person bob = person();
        Person alice = person();
        Channel channel = bob.open(alice, 10, 0);
        MemoryStore backup = copyOf(alice.store.get());
        done(channel.pay(coin.units(7)));

        alice.store = () -> backup;
        done(alice.start().sideOf(channel).close());

        assertThat(alice.gain()).isEqualTo(7);
        assertThat(alice.warnings).anyMatch(warning -> warning.contains("backup"));
        assertThat(chain.usage().transactions())
                .as("one deposit and one conclusion")
                .isEqualTo(2);
    }

    @Test
    void aTowerAndItsClientEachRecoverFromTheOtherAfterLosingData() {
        Person tower = person(builder -> builder.serveAsTower(account -> true, 10));
        Person alice = person(builder -> builder.tower(tower.client.asPeer()));
        Person bob = person();
        Channel channel = bob.open(alice, 10, 0);
        MemoryStore backup = copyOf(alice.store.get());
        long version = done(channel.pay(coin.units(7))).version();
        bob.stop();

        MemoryStore empty = new MemoryStore();
        tower.store = () -> empty;
        tower.start();
        eventually(() -> empty.get("guard/" + channel.id()).isPresent());
        assertThat(tower.client.channels()).isEmpty();

        alice.store = () -> backup;
        Channel restored = alice.start().sideOf(channel);
        eventually(() -> restored.status().towerVersions().equals(Map.of(tower.account, version)));
        assertThat(restored.balance(coin)).isEqualTo(coin.units(7));
    }

    @Test
    void aTowerServesOnlyAllowedClientsWithinTheirQuota() {
        Set<Account> allowed = ConcurrentHashMap.newKeySet();
        Person tower = person(builder -> builder.serveAsTower(allowed::contains, 1));
        Person alice = new Person(builder -> builder.tower(tower.client.asPeer()));
        allowed.add(alice.account);
        Person stranger = person(builder -> builder.tower(tower.client.asPeer()));

        Channel first = alice.start().open(stranger, 1, 1);
        Channel second = alice.open(stranger, 1, 1);

        eventually(() -> alice.warnings.stream().anyMatch(warning -> warning.contains("quota")));
        eventually(() -> stranger.warnings.stream().anyMatch(warning -> warning.contains("does not serve")));
        assertThat(second.status().towerVersions()).isEmpty();
        done(first.close());
        eventually(() -> second.status().towerVersions().containsKey(tower.account));
    }

    @Test
    void aStoreOfAnotherAccountOrWithADamagedRecordIsRefusedByName() {
        Person alice = person();
        Channel channel = alice.open(person(), 1, 0);
        alice.stop();
        Person other = new Person(builder -> {});
        other.store = alice.store;

        assertThatThrownBy(other::start)
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(alice.account.toString());
        alice.store.get().write(List.of(new Store.Change("channel/" + channel.id(), Bytes.utf8("junk"))));
        assertThatThrownBy(alice::start)
                .isInstanceOf(StoreException.class)
                .hasMessageContaining(channel.id().toString());
    }

    @Test
    void aStoreIsOfNoUseForSigningWithoutTheWallet() {
        Person alice = person();
        Channel channel = alice.open(person(), 1, 0);
        ChannelRecord stored =
                new Shelf(alice.store.get(), false).load().channels.get(channel.id());

        assertThat(Backends.open(alice.user).wallet().channelKey(stored.keySeed).publicKey())
                .isEqualTo(stored.params.key(0));
        assertThat(Backends.open(chain.newUser("thief"))
                        .wallet()
                        .channelKey(stored.keySeed)
                        .publicKey())
                .isNotEqualTo(stored.params.key(0));
    }

    @SuppressWarnings("unchecked")
    private Person withFaultyStore() {
        Person person = new Person(builder -> {});
        Store memory = person.store.get();
        person.store = () -> Backends.replacing(
                Store.class,
                memory,
                "write",
                arguments -> fault != null
                        ? CompletableFuture.failedFuture(fault)
                        : memory.write((List<Store.Change>) arguments[0]));
        return person.start();
    }
}
