package dev.sluice.simulator;

import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.message.MessageCodec;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Identity;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Connects every running party to every other, and loses, repeats, delays and reorders what they send. */
final class Network {
    /** Sees each message as it is sent, and returns what travels in its place, or null for nothing. */
    interface Tap {
        @Nullable
        Message pass(Account from, Account to, Message message);
    }

    private final World world;
    private final Faults faults;
    private final List<Tap> taps = new ArrayList<>();
    private final Map<Account, Bus.Listener> online = new LinkedHashMap<>();
    private final Set<Set<Account>> cut = new HashSet<>();

    Network(World world, Faults faults) {
        this.world = world;
        this.faults = faults;
    }

    void tap(Tap tap) {
        taps.add(tap);
    }

    void partition(Account one, Account other, long millis) {
        if (isLinked(one, other)) {
            world.log(() -> "link " + Party.name(one) + "-" + Party.name(other) + " is down");
            announce(one, other, false);
            cut.add(Set.of(one, other));
            world.after(millis, () -> {
                cut.remove(Set.of(one, other));
                announce(one, other, true);
            });
        }
    }

    void leave(Account account) {
        online.keySet().forEach(other -> announce(account, other, false));
        online.remove(account);
    }

    /** Sends past the taps and the faults. */
    void inject(Account from, Account to, Message message) {
        world.log(() -> Party.name(from) + " => " + Party.name(to) + " " + Wiretap.describe(message));
        frames(List.of(message)).forEach(frame -> world.after(1, () -> deliver(from, to, frame)));
    }

    Bus newBus(Account account) {
        return new Bus() {
            @Override
            public void start(Identity identity, Listener listener) {
                online.put(account, listener);
                online.keySet().forEach(other -> announce(account, other, true));
            }

            @Override
            public List<String> addresses() {
                return List.of();
            }

            @Override
            public void connect(Peer peer) {
                // Everyone is connected already.
            }

            @Override
            public void forget(Account peer) {
                // Nothing is dialled.
            }

            @Override
            public boolean send(Account peer, Bytes frame) {
                transmit(account, peer, frame);
                return true;
            }

            @Override
            public void close() {
                leave(account);
            }
        };
    }

    private void transmit(Account from, Account to, Bytes frame) {
        List<Message> messages = MessageCodec.fromFrame(frame);
        for (Tap tap : taps) {
            messages = messages.stream()
                    .map(message -> tap.pass(from, to, message))
                    .filter(Objects::nonNull)
                    .toList();
        }
        int copies = world.chance(faults.messageLoss) ? 0 : world.chance(faults.messageRepeat) ? 2 : 1;
        messages.forEach(message -> world.log(() ->
                Party.name(from) + (copies == 0 ? " -x " : " -> ") + Party.name(to) + " " + Wiretap.describe(message)));
        for (Bytes sent : frames(messages)) {
            for (int i = 0; i < copies; i++) {
                world.after(world.chance(faults.messageDelay) ? world.below(3000) : 5, () -> deliver(from, to, sent));
            }
        }
    }

    private static List<Bytes> frames(List<Message> messages) {
        List<Bytes> frames = new ArrayList<>();
        MessageCodec.toFrames(messages, frames::add);
        return frames;
    }

    private void deliver(Account from, Account to, Bytes frame) {
        Bus.Listener listener = online.get(to);
        if (listener != null && !cut.contains(Set.of(from, to))) {
            listener.onMessage(from, frame)
                    .whenComplete(
                            (handled, error) -> world.require(error == null, () -> "a frame was refused: " + error));
        }
    }

    private boolean isLinked(Account one, Account other) {
        return !one.equals(other)
                && online.containsKey(one)
                && online.containsKey(other)
                && !cut.contains(Set.of(one, other));
    }

    private void announce(Account one, Account other, boolean connected) {
        if (isLinked(one, other)) {
            BiConsumer<Bus.Listener, Account> tell =
                    connected ? Bus.Listener::onConnected : Bus.Listener::onDisconnected;
            tell.accept(Objects.requireNonNull(online.get(one)), other);
            tell.accept(Objects.requireNonNull(online.get(other)), one);
        }
    }
}
