package dev.sluice.core.internal.message;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.code_intelligence.jazzer.junit.FuzzTest;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Negotiation;
import dev.sluice.core.internal.record.Objection;
import dev.sluice.core.internal.record.Op;
import dev.sluice.error.FormatException;
import dev.sluice.error.RefusedException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.spi.Bus;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MessageCodecTest {
    private static final ChannelId ID = new ChannelId(Bytes.utf8("0123456789abcdef0123456789abcdef"));
    private static final Bytes SIGNATURE = Bytes.utf8("signature");
    private static final List<BigInteger> AMOUNTS = List.of(BigInteger.valueOf(300), BigInteger.valueOf(-1));
    private static final Funds FUNDS = Funds.of(2, (asset, end) -> BigInteger.TEN.pow(9 * asset + end));
    private static final Draft DRAFT = new Draft(
            new End(Bytes.utf8("key-a"), account("alice")),
            account("bob"),
            List.of(account("hub")),
            null,
            List.of(Bytes.utf8("coin"), Bytes.utf8("token")),
            FUNDS,
            Bytes.utf8("app"),
            Bytes.utf8("data"),
            86_400,
            1_800_000_000L);
    private static final Params PARAMS = DRAFT.params(List.of(Bytes.utf8("key-h")), Bytes.utf8("key-b"));
    private static final SignedState SIGNED = new SignedState(
            new State(
                    7,
                    State.Stage.STOPPED,
                    FUNDS,
                    Locks.of(List.of(new Lock(ID, FUNDS.ofEnd(0), true))),
                    Bytes.utf8("data"),
                    FUNDS,
                    Funds.zero(2)),
            List.of(SIGNATURE, Bytes.EMPTY),
            List.of(SIGNATURE));

    private static final List<Message> EVERY_MESSAGE = List.of(
            new Message.Propose(
                    ID,
                    new Incoming(
                            4,
                            6,
                            List.of(
                                    new Op.Pay(AMOUNTS, "café"),
                                    new Op.Move(new Position<>(Bytes.utf8("next"), FUNDS)),
                                    new Op.AddLock(ID, PARAMS, FUNDS.ofEnd(0)),
                                    new Op.ReleaseLock(ID, FUNDS),
                                    new Op.Credit(FUNDS.ofEnd(1)),
                                    new Op.Withdraw(1, BigInteger.TEN),
                                    new Op.Stop()),
                            SIGNATURE,
                            null)),
            new Message.Propose(
                    ID,
                    new Incoming(
                            4,
                            7,
                            List.of(),
                            SIGNATURE,
                            new Objection(6, 2, RefusedException.Reason.INSUFFICIENT_FUNDS, "too little"))),
            new Message.Accept(ID, 300, SIGNATURE),
            new Message.Sync(ID, SIGNED, true),
            new Message.Certificates(ID, List.of(Bytes.EMPTY, SIGNATURE)),
            new Message.Finality(ID, SIGNED),
            new Message.CloseRequest(ID),
            new Message.QuoteRequest(DRAFT),
            new Message.QuoteReply(DRAFT.offerId(), new Negotiation.Quote(PARAMS.intermediaries(), FUNDS.ofEnd(0))),
            new Message.Invite(DRAFT, PARAMS.intermediaries(), 30_000),
            new Message.Join(DRAFT.offerId(), PARAMS.key(1)),
            new Message.Decline(DRAFT.offerId(), RefusedException.Reason.LIMIT, "busy"),
            new Message.Guard(PARAMS, SIGNED),
            new Message.Guarded(ID, 7, SIGNED),
            new Message.GuardRefused(ID, "full"),
            new Message.Unguard(ID));

    /** Released peers send these bytes, so the fixture never changes. */
    @Test
    void everyMessageOfVersionOneReadsAndWritesAsInTheFixture() throws IOException {
        List<String> encoded = EVERY_MESSAGE.stream()
                .map(message -> message.getClass().getSimpleName() + " "
                        + frames(List.of(message)).get(0).toHex())
                .toList();
        Path file = Path.of("src/test/resources/messages-v1.txt");
        List<String> fixture = Files.readAllLines(file);

        assertThat(encoded).isEqualTo(fixture);
        assertThat(fixture.stream().flatMap(line -> MessageCodec.fromFrame(Bytes.fromHex(line.split(" ")[1])).stream()))
                .containsExactlyElementsOf(EVERY_MESSAGE);
        assertThat(EVERY_MESSAGE.stream().<Class<?>>map(Object::getClass))
                .containsAll(Stream.of(Message.class.getDeclaredClasses())
                        .filter(Class::isRecord)
                        .toList());
    }

    @Test
    void aFrameOfAnotherVersionIsRefusedByNumber() {
        assertThatThrownBy(() -> MessageCodec.fromFrame(Bytes.of((byte) 2)))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining("protocol version 2");
    }

    @Test
    void manyMessagesAreSplitIntoFramesThatABusTakes() {
        List<Op> payments = Collections.nCopies(
                OpCodec.MAX_OPS,
                new Op.Pay(
                        Collections.nCopies(Limits.MAX_ASSETS, Limits.MAX_AMOUNT), "x".repeat(Limits.MAX_TEXT_BYTES)));
        List<Message> messages = new ArrayList<>(Collections.nCopies(200, new Message.Unguard(ID)));
        messages.addAll(Collections.nCopies(3, new Message.Propose(ID, new Incoming(0, 1, payments, SIGNATURE, null))));

        assertThat(frames(messages))
                .allMatch(frame -> frame.size() <= Bus.MAX_MESSAGE_BYTES)
                .flatMap(MessageCodec::fromFrame)
                .isEqualTo(messages);
    }

    @Test
    void aPeersReasonCannotForgeALogLine() {
        Message sent = new Message.GuardRefused(ID, "no\nSEVERE: \u001b[2Jgotcha");

        assertThat(MessageCodec.fromFrame(frames(List.of(sent)).get(0)))
                .containsExactly(new Message.GuardRefused(ID, "no?SEVERE: ?[2Jgotcha"));
    }

    @Test
    void damagedFramesYieldMessagesOrAFormatError() {
        Random random = new Random(1);
        for (int i = 0; i < 3000; i++) {
            byte[] frame = frames(List.of(EVERY_MESSAGE.get(i % EVERY_MESSAGE.size())))
                    .get(0)
                    .toArray();
            frame[random.nextInt(frame.length)] = (byte) random.nextInt();
            anyBytesYieldMessagesOrAFormatError(
                    random.nextInt(4) == 0 ? Arrays.copyOf(frame, random.nextInt(frame.length)) : frame);
        }
    }

    /** The build replays the kept inputs. With {@code JAZZER_FUZZ=1}, Jazzer looks for more. */
    @FuzzTest(maxDuration = "40s")
    void anyBytesYieldMessagesOrAFormatError(byte[] frame) {
        try {
            List<Message> messages = MessageCodec.fromFrame(Bytes.of(frame));
            assertThat(frames(messages).stream().flatMap(again -> MessageCodec.fromFrame(again).stream()))
                    .hasSameSizeAs(messages);
        } catch (FormatException refusal) {
            assertThat(refusal).hasMessageMatching("(?s)at byte \\d+: .+|the peer speaks .+");
        }
    }

    private static List<Bytes> frames(List<Message> messages) {
        List<Bytes> frames = new ArrayList<>();
        MessageCodec.toFrames(messages, frames::add);
        return frames;
    }

    private static Account account(String name) {
        return new Account(Bytes.utf8(name));
    }
}
