package dev.sluice.tcp;

import static dev.sluice.tcp.Frames.ALICE;
import static dev.sluice.tcp.Frames.ALICE_KEY;
import static dev.sluice.tcp.Frames.BOB;
import static dev.sluice.tcp.Frames.BOB_KEY;
import static dev.sluice.tcp.Frames.aliceDialling;
import static dev.sluice.tcp.Frames.bobAccepting;
import static dev.sluice.tcp.Frames.nonce;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;

class HandshakeTest {
    @Test
    void versionOneIsReadAndWrittenAsInTheFixture() throws IOException {
        Handshake alice = aliceDialling();
        Handshake bob = bobAccepting();

        assertThat(alice.hello()).isEqualTo(fixture("dialler-hello"));
        assertThat(bob.hello()).isEqualTo(fixture("acceptor-hello"));
        assertThat(bob.receive(fixture("dialler-hello"))).isNull();
        assertThat(alice.receive(fixture("acceptor-hello"))).isEqualTo(fixture("dialler-proof"));
        assertThat(bob.receive(fixture("dialler-proof"))).isEqualTo(fixture("acceptor-proof"));
        assertThat(alice.receive(fixture("acceptor-proof"))).isNull();
        assertThat(alice.proved()).isEqualTo(BOB.account());
        assertThat(bob.proved()).isEqualTo(ALICE.account());
        assertThat(fixture("heartbeat")).isEqualTo(Frame.HEARTBEAT);
        assertThat(fixture("message")).isEqualTo(Frames.message(Bytes.utf8("pay")));
    }

    @Test
    void aRecordedDiallerFailsAgainstAFreshNonce() throws IOException {
        Handshake bob = new Handshake(BOB, null, BOB_KEY, ALICE_KEY, nonce(1));
        bob.receive(fixture("dialler-hello"));

        assertRefuses(bob, fixture("dialler-proof"), "did not prove");
    }

    @Test
    void aRecordedAcceptorFailsAgainstAFreshNonce() throws IOException {
        Handshake alice = new Handshake(ALICE, BOB.account(), ALICE_KEY, BOB_KEY, nonce(1));
        alice.receive(fixture("acceptor-hello"));

        assertRefuses(alice, fixture("acceptor-proof"), "did not prove");
    }

    @Test
    void aProofFailsIfEitherTlsKeyDiffers() throws IOException {
        Bytes other = Bytes.utf8("other key");
        for (Handshake bob : List.of(
                new Handshake(BOB, null, other, ALICE_KEY, nonce(0xbb)),
                new Handshake(BOB, null, BOB_KEY, other, nonce(0xbb)))) {
            bob.receive(fixture("dialler-hello"));

            assertRefuses(bob, fixture("dialler-proof"), "did not prove");
        }
    }

    @Test
    void aProofForOneRoleFailsForTheOther() throws IOException {
        byte[] diallerProof = fixture("dialler-proof").body().toArray();
        Bytes diallerChallenge = Bytes.of(diallerProof, diallerProof.length - 32, 32);
        Handshake alice = aliceDialling();
        alice.receive(fixture("acceptor-hello"));

        assertRefuses(alice, new Frame(Frame.Kind.PROOF, BOB.prove(diallerChallenge)), "did not prove");
    }

    @Test
    void aReflectedHelloIsRefused() {
        assertRefuses(bobAccepting(), bobAccepting().hello(), "our own account");
    }

    @Test
    void theDiallerSignsNothingForAnAccountThatItDidNotDial() {
        Frame carol = new Handshake(PlainIdentity.named("carol"), null, BOB_KEY, ALICE_KEY, nonce(1)).hello();

        assertRefuses(aliceDialling(), carol, "answered in place of");
    }

    @Test
    void anotherVersionIsRefusedByNumber() {
        assertRefuses(bobAccepting(), new Frame(Frame.Kind.HELLO, Bytes.of((byte) 2)), "transport version 2, not 1");
    }

    private static void assertRefuses(Handshake handshake, Frame frame, String cause) {
        assertThatThrownBy(() -> handshake.receive(frame))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining(cause);
        assertThat(handshake.proved()).isNull();
    }

    private static Frame fixture(String name) throws IOException {
        Properties fixture = new Properties();
        try (InputStream in = HandshakeTest.class.getResourceAsStream("transport-v1.properties")) {
            fixture.load(in);
        }
        byte[] bytes = Bytes.fromHex(fixture.getProperty(name)).toArray();
        Frame frame = Frames.decode(bytes).get(0);
        assertThat(frame.toArray()).isEqualTo(bytes);
        return frame;
    }
}
