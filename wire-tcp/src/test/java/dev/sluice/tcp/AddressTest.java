package dev.sluice.tcp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.conformance.BusParty;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Peer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest extends Scene {
    @ParameterizedTest
    @CsvSource({
        "TCP://Hub.Example:5751/, tcp://hub.example:5751",
        "tcp://node_1:1, tcp://node_1:1",
        "tcp://[fe80::1%eth0]:65535, tcp://[fe80::1%eth0]:65535",
        "unix:/run/a b.sock, unix:///run/a b.sock",
        "unix:///run/a.sock, unix:///run/a.sock"
    })
    void anAddressIsPrintedInOneForm(String written, String printed) {
        assertThat(Address.parse(written)).hasToString(printed).isEqualTo(Address.parse(printed));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "host:1",
                "tcp://host",
                "tcp://:1",
                "tcp://host:65536",
                "tcp://::1:1",
                "tcp://[1]:1",
                "tcp://host:1/path",
                "tcp://user@host:1",
                "udp://host:1",
                "unix://",
                "unix:///a\nb"
            })
    void aMalformedAddressIsRefusedBeforeAnythingStarts(String address) {
        assertThatThrownBy(() -> new TcpBusProvider().create(List.of(address)))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("is malformed")
                .hasMessageNotContaining("\n");
    }

    @Test
    void addressesThatCannotWorkAreRefusedWithTheReason() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Address.parse("unix:///" + "a".repeat(102)))
                .withMessageContaining("at most 102 bytes");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> party("alice").bus().connect(Peer.of(Frames.BOB.account(), LOOPBACK)))
                .withMessageContaining("port 0");
    }

    @Test
    void oneBusListensAtAHostNameAndAUnixSocket(@TempDir Path folder) {
        BusParty bob = party("bob", "tcp://localhost:0", "unix://" + folder.resolve("bob"));

        assertThat(bob.bus().addresses()).hasSize(2).first().asString().matches("tcp://localhost:[1-9][0-9]*");
        for (String address : bob.bus().addresses()) {
            BusParty peer = party(address.substring(0, 3));
            peer.bus().connect(Peer.of(bob.account(), address));
            peer.getThrough(bob, peer.account().bytes());
        }
    }

    @Test
    void ipv6Works() throws IOException {
        assumeTrue(NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null, "enable IPv6 on loopback");
        BusParty bob = party("bob", "tcp://[::1]:0");

        party("alice").connectTo(bob);

        assertThat(bob.bus().addresses().get(0)).startsWith("tcp://[::1]:");
    }

    @Test
    void aPortInUseFailsTheStartAndFreesWhatWasBound(@TempDir Path folder) {
        String taken = party("bob", LOOPBACK).bus().addresses().get(0);

        assertThatThrownBy(() -> party("carol", "unix://" + folder.resolve("carol"), taken))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("cannot listen at " + taken);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void aFileInTheWayOfASocketIsLeftAlone(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("notes"), "precious");

        assertThatThrownBy(() -> party("bob", "unix://" + file))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("not a socket");
        assertThat(file).hasContent("precious");
    }

    @Test
    void anIpv6NetworkCountsAsOneOrigin() {
        Origins origins = new Origins(1, true);

        origins.add(new InetSocketAddress("2001:db8::1", 1), 1);

        assertThat(origins.hasRoom(new InetSocketAddress("2001:db8::2", 2))).isFalse();
        assertThat(origins.hasRoom(new InetSocketAddress("2001:db8:0:1::1", 1))).isTrue();
    }
}
