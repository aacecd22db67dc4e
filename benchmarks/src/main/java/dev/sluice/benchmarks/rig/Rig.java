package dev.sluice.benchmarks.rig;

import dev.sluice.model.Amount;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** A fresh chain, and the parties of one measurement. */
public final class Rig implements AutoCloseable {
    /** What each payment moves. */
    public static final Amount UNIT = LocalChain.COIN.units(1);

    public static final Amount CHILD_DEPOSIT = UNIT.times(1000);

    static final Amount LEDGER_DEPOSIT = UNIT.times(1L << 50);

    private final Scratch scratch;
    private final LocalChain chain = new LocalChain();
    private final Deque<Party> parties = new ArrayDeque<>();

    public Rig(Path parent) {
        scratch = new Scratch(parent);
    }

    /** A party that is yet to be started. */
    public Party party(Storage storage) {
        Party party = new Party(chain, storage, scratch.path().resolve("party-" + parties.size()));
        parties.push(party);
        return party;
    }

    /** The size of all the parties' stores. */
    public long diskBytes() {
        return scratch.bytes();
    }

    @Override
    public void close() {
        try (scratch;
                chain) {
            parties.forEach(Party::stop);
        }
    }
}
