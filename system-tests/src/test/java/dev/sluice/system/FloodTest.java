package dev.sluice.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.core.MemoryStore;
import dev.sluice.core.Sluice;
import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.message.MessageCodec;
import dev.sluice.core.internal.record.Draft;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Op;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Locks;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.sim.SimChain;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Plugins;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A whole client under a flood of protocol messages over TCP, in a JVM with a small heap. */
class FloodTest {
    private static final long FLOOD_BYTES = 400L << 20;

    @Test
    void aFloodingPeerNeitherStarvesOthersNorExhaustsTheHeap(@TempDir Path folder) throws Exception {
        Path output = folder.resolve("output");
        Process child = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+ExitOnOutOfMemoryError",
                        "-XX:+UseSerialGC",
                        "-cp",
                        System.getProperty("java.class.path"),
                        FloodTest.class.getName())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(child.waitFor(5, TimeUnit.MINUTES))
                    .as("the JVM ends by itself once its clients are closed")
                    .isTrue();
            assertThat(child.exitValue()).as(Files.readString(output)).isZero();
            assertThat(Files.readString(output)).containsPattern("[1-9][0-9]* payments during the flood");
        } finally {
            child.destroyForcibly();
        }
    }

    public static void main(String[] args) {
        try (SimChain chain = new SimChain();
                Client shop = Sluice.client()
                        .backend(chain.newUser("shop"))
                        .store(new MemoryStore())
                        .listen("tcp://127.0.0.1:0")
                        .onOffer(IncomingOffer::accept)
                        .start();
                Client customer = Sluice.client()
                        .backend(chain.newUser("customer"))
                        .store(new MemoryStore())
                        .start();
                Bus bus = Plugins.bus("tcp").create(List.of());
                Client flooder = Sluice.client()
                        .backend(chain.newUser("flooder"))
                        .store(new MemoryStore())
                        .bus(bus)
                        .start()) {
            Offer offer = Offer.to(shop.asPeer()).deposit(chain.nativeAsset().amount("1"));
            Channel paying = Town.done(customer.open(offer));
            Channel abused = Town.done(flooder.open(offer));
            CompletableFuture<Void> flood =
                    CompletableFuture.runAsync(() -> flood(bus, flooder.account(), abused, chain.nativeAsset()));
            int payments = 0;
            for (; !flood.isDone(); payments++) {
                Town.done(paying.pay(chain.nativeAsset().units(1)));
            }
            flood.join();
            System.out.println(payments + " payments during the flood");
        }
    }

    private static void flood(Bus bus, Account self, Channel channel, Asset coin) {
        Bytes filler = Bytes.of(new byte[Limits.MAX_APP_DATA_BYTES]);
        List<Op> payments =
                Collections.nCopies(1000, new Op.Pay(List.of(BigInteger.ONE), "x".repeat(Limits.MAX_TEXT_BYTES)));
        AtomicLong sent = new AtomicLong();
        for (long round = 0; sent.get() < FLOOD_BYTES; round++) {
            List<Message> messages = new ArrayList<>();
            for (int i = 0; i < 20; i++) {
                messages.add(new Message.Invite(
                        new Draft(
                                new End(Bytes.utf8(round + "/" + i), self),
                                channel.peer(),
                                List.of(),
                                null,
                                List.of(coin.id()),
                                Funds.of(1, (asset, end) -> BigInteger.ONE),
                                Bytes.utf8("app"),
                                filler,
                                Town.PERIOD.toSeconds(),
                                0),
                        List.of(),
                        30_000));
                messages.add(new Message.Sync(
                        channel.id(),
                        SignedState.unsigned(new State(
                                0,
                                State.Stage.OPEN,
                                Funds.zero(1),
                                Locks.NONE,
                                Bytes.EMPTY,
                                Funds.zero(1),
                                Funds.zero(1))),
                        true));
            }
            messages.add(new Message.Propose(channel.id(), new Incoming(0, 2, payments, Bytes.utf8("wrong"), null)));
            MessageCodec.toFrames(messages, frame -> {
                while (!bus.send(channel.peer(), frame)) {
                    LockSupport.parkNanos(1_000_000);
                }
                return sent.addAndGet(frame.size()) > 0;
            });
        }
    }
}
