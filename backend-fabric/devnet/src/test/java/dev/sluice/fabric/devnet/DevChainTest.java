package dev.sluice.fabric.devnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.core.MemoryStore;
import dev.sluice.error.ConfigException;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DevChainTest {
    @Test
    void aNetworkAndItsClientsLeaveNoThreadProcessOrFile() {
        Set<Thread> threads = Thread.getAllStackTraces().keySet();
        List<ProcessHandle> children = ProcessHandle.current().children().toList();
        Path msp;
        try (FabricDevChain chain = (FabricDevChain) start(Map.of());
                Actor alice = new Actor(chain.newUser("alice"));
                Actor bob = new Actor(chain.newUser("bob"));
                Watcher watcher = new Watcher(alice, new MemoryStore(), Map.of())) {
            Deal deal = Deal.payments(alice, bob);
            watcher.watching(deal).send(deal.deposit(10));
            watcher.send(deal.register(1));
            assertThat(chain.usage().transactions()).isGreaterThanOrEqualTo(3);
            msp = Path.of(alice.user.settings().get("msp"));
        }

        assertThat(msp.getParent()).doesNotExist();
        assertThat(ProcessHandle.current().children()).isSubsetOf(children);
        OnNetwork.await()
                .untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                        .filteredOn(thread ->
                                !thread.getName().matches("process reaper.*|CompletableFutureDelay.*|ForkJoinPool.*"))
                        .isSubsetOf(threads));
    }

    @Test
    void theStandInSaysThatItIsNotFabric() {
        try (DevChain chain = start(Map.of("fabric-bin", ""))) {
            assertThat(chain.toString()).contains("stand-in", "not Fabric itself");
        }
    }

    @Test
    void aFolderWithoutFabricsProgramsIsAnErrorAndNeverTheStandIn(@TempDir Path empty) {
        assertThatThrownBy(() -> start(Map.of("fabric-bin", empty.toString())))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("has no program \"peer\"");
    }

    private static DevChain start(Map<String, String> settings) {
        return new FabricDevChainProvider().start(Settings.of(settings));
    }
}
