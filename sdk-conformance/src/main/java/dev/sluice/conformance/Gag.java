package dev.sluice.conformance;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Identity;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Counts a party's messages, and withholds all from a chosen one onwards. The party still hears its peers. */
final class Gag {
    private final AtomicLong sent = new AtomicLong();
    private volatile long limit = Long.MAX_VALUE;

    long sent() {
        return sent.get();
    }

    void after(long moreMessages) {
        limit = sent.get() + moreMessages;
    }

    boolean hasWithheld() {
        return sent.get() > limit;
    }

    Bus around(Bus bus) {
        return new Bus() {
            @Override
            public boolean send(Account peer, Bytes message) {
                return sent.incrementAndGet() > limit || bus.send(peer, message);
            }

            @Override
            public void start(Identity identity, Listener listener) {
                bus.start(identity, listener);
            }

            @Override
            public List<String> addresses() {
                return bus.addresses();
            }

            @Override
            public void connect(Peer peer) {
                bus.connect(peer);
            }

            @Override
            public void forget(Account peer) {
                bus.forget(peer);
            }

            @Override
            public void close() {
                bus.close();
            }
        };
    }
}
