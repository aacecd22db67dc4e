package dev.sluice.benchmarks.rig;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.Bus;
import dev.sluice.spi.Identity;
import java.util.List;

/** A bus that reaches nobody. */
final class NoNetwork implements Bus {
    @Override
    public void start(Identity identity, Listener listener) {}

    @Override
    public List<String> addresses() {
        return List.of();
    }

    @Override
    public void connect(Peer peer) {}

    @Override
    public void forget(Account peer) {}

    @Override
    public boolean send(Account peer, Bytes message) {
        return false;
    }

    @Override
    public void close() {}
}
