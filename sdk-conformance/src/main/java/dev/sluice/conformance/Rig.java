package dev.sluice.conformance;

import static org.junit.jupiter.api.Assertions.assertAll;

import dev.sluice.apps.TicTacToe;
import dev.sluice.model.Asset;
import dev.sluice.model.Position;
import dev.sluice.model.State;
import dev.sluice.spi.DevChain;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/** What one backend test works with: the shared chain, and parties of its own that stop when it ends. */
final class Rig {
    static final TicTacToe GAME = new TicTacToe();

    private final DevChain chain;
    private final Asset token;
    private final Deque<Runnable> stops = new ArrayDeque<>();

    Rig(DevChain chain, Asset token) {
        this.chain = chain;
        this.token = token;
    }

    static BigInteger units(Asset asset, long wholeUnits) {
        return BigInteger.TEN.pow(asset.decimals()).multiply(BigInteger.valueOf(wholeUnits));
    }

    static Position<TicTacToe.Board> position(State state) {
        return new Position<>(GAME.decode(state.appData()), state.balances());
    }

    DevChain chain() {
        return chain;
    }

    Asset coin() {
        return chain.nativeAsset();
    }

    Asset token() {
        return token;
    }

    Duration period() {
        return chain.challengePeriod();
    }

    Holder holder(String name) {
        return new Holder(this, name);
    }

    Probe probe(String name) {
        Probe probe = new Probe(this, name);
        atEnd(probe::stop);
        return probe;
    }

    Draft.Builder draft(Probe opener, Probe peer) {
        return new Draft.Builder(this, opener, peer);
    }

    void atEnd(Runnable stop) {
        stops.push(stop);
    }

    /** Stops everything, newest first, even if one stop fails. */
    void close() {
        assertAll(stops.stream().map(stop -> stop::run));
    }
}
