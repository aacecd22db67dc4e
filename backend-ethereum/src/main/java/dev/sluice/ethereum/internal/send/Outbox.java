package dev.sluice.ethereum.internal.send;

import dev.sluice.error.StoreException;
import dev.sluice.ethereum.internal.base.Stored;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.base.Warnings;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.rpc.Receipt;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.ethereum.internal.rpc.RpcException.Kind;
import dev.sluice.ethereum.internal.send.Slot.Signed;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;

/** The account's nonces that are in use and not final. A transaction is saved before any node sees it. */
final class Outbox {
    private static final System.Logger LOG = System.getLogger(Outbox.class.getName());
    private static final String KEY_PREFIX = "transaction/";
    private static final Duration STORE_PATIENCE = Duration.ofSeconds(5);
    private static final Duration URGENT_STORE_PATIENCE = Duration.ofSeconds(1);

    private final Store store;
    private final AccountKey account;
    private final Tuning tuning;
    private final Warnings warnings;
    private final NavigableMap<Long, Slot> slots = new TreeMap<>();
    private boolean storeFailing;
    /** The nonces below this are used in the newest block. */
    private long used;
    /** The nonces below this are used in a final block. */
    private long usedForGood;

    Outbox(Store store, AccountKey account, Tuning tuning, Warnings warnings) {
        this.store = store;
        this.account = account;
        this.tuning = tuning;
        this.warnings = warnings;
        store.scan(KEY_PREFIX, (key, value) -> {
            long nonce = Long.parseLong(key.substring(KEY_PREFIX.length()));
            slots.put(nonce, new Slot(nonce, Stored.decode(key, value, Signed::read)));
        });
    }

    Collection<Slot> all() {
        return slots.values();
    }

    /** Those that no block has used, lowest first. */
    List<Slot> pending() {
        return slots.values().stream().filter(Slot::isPending).toList();
    }

    /** The lowest nonce that is free. One that only a refused transaction holds is taken over. */
    long freeNonce() {
        long nonce = used;
        while (slots.containsKey(nonce) && !slots.get(nonce).isAbandoned()) {
            nonce++;
        }
        return nonce;
    }

    /** Learns which nonces the newest block has used, and by which transaction. */
    void review(Round round) {
        used = Math.max(usedForGood, round.node().transactionCount(account.address(), round.block()));
        for (Slot slot : slots.values()) {
            if (slot.nonce >= used && !slot.isPending()) {
                LOG.log(Level.INFO, "nonce {0} has left the chain, so it is sent again", slot.nonce);
                slot.use = null;
                slot.receipt = null;
                slot.offered = false;
            } else if (slot.nonce < used && slot.receipt == null) {
                if (slot.use == null) {
                    slot.use = new Slot.Use(round.head.number(), System.nanoTime());
                }
                findReceipt(round, slot);
            }
        }
    }

    /** Makes sure that a slot's receipt still holds, since a reorganisation may have moved or replaced it. */
    void confirm(Round round, Slot slot) {
        if (slot.receipt != null && !slot.checkedAt.equals(round.head.hash())) {
            findReceipt(round, slot);
            slot.use = new Slot.Use(round.head.number(), System.nanoTime());
        }
    }

    /** Whether a used nonce has had no receipt for so long that another program probably used it. */
    boolean isLost(Slot slot) {
        long patience =
                Math.max(Duration.ofSeconds(1).toNanos(), tuning.pollInterval().toNanos() * 4);
        return slot.use != null && slot.receipt == null && System.nanoTime() - slot.use.nanos() > patience;
    }

    void dropFinal(Round round, long finalBlock) {
        for (Slot slot : List.copyOf(slots.values())) {
            if (isFinal(slot, finalBlock)) {
                confirm(round, slot);
            }
            if (!isFinal(slot, finalBlock)) {
                return;
            }
            slots.remove(slot.nonce);
            usedForGood = slot.nonce + 1;
            erase(slot.nonce);
        }
    }

    /**
     * Signs and saves a transaction, in place of any other with this nonce. {@link #offer} sends it.
     *
     * @throws StoreException if it cannot be saved, unless it has a deadline
     */
    Slot put(Round round, long nonce, Draft draft, long deadline) {
        Slot slot = slots.get(nonce);
        Bytes raw = draft.sign(account, tuning.chainId(), nonce, round.head.baseFee() == null);
        Signed signed = Signed.of(deadline, draft, raw, slot == null ? List.of() : slot.signed.attempts());
        long now = round.now();
        save(nonce, signed);
        if (slot == null) {
            slot = new Slot(nonce, signed);
            slots.put(nonce, slot);
        }
        slot.signed = signed;
        slot.deadline = deadline;
        slot.offered = false;
        slot.refusal = null;
        slot.pricedAt = now;
        slot.pricedAtBlock = round.head.number();
        slot.checkedAt = round.head.hash();
        return slot;
    }

    void offer(Round round, Slot slot) {
        try {
            round.node().send(slot.signed.raw());
            slot.refusal = null;
        } catch (RpcException e) {
            if (!e.isAnswer()) {
                throw e;
            }
            // A used nonce shows in the next review.
            slot.refusal = e.kind() == Kind.ALREADY_KNOWN || e.kind() == Kind.NONCE_USED ? null : e;
        }
        slot.offered = true;
    }

    private void save(long nonce, Signed signed) {
        boolean urgent = signed.deadline() != Long.MAX_VALUE;
        Duration patience = !urgent ? STORE_PATIENCE : storeFailing ? Duration.ofMillis(50) : URGENT_STORE_PATIENCE;
        try {
            Stored.write(store, KEY_PREFIX + nonce, Stored.encode(signed::write), patience);
            storeFailing = false;
        } catch (StoreException e) {
            storeFailing = true;
            if (!urgent) {
                if (!slots.containsKey(nonce)) {
                    // The write may yet go through, and a restart would then send what was never meant to be.
                    erase(nonce);
                }
                throw e;
            }
            // Forgetting a transaction can cost its gas twice. Missing a deadline can cost the channel.
            warnings.raise("unsaved", "a transaction with a deadline is sent without being saved: " + e.getMessage());
        }
    }

    private void erase(long nonce) {
        try {
            store.write(List.of(new Store.Change(KEY_PREFIX + nonce, null)));
        } catch (StoreException e) {
            LOG.log(Level.DEBUG, "a transaction stays in the store until the next start", e);
        }
    }

    private boolean isFinal(Slot slot, long finalBlock) {
        return slot.receipt != null
                ? slot.receipt.block() <= finalBlock
                : slot.use != null && slot.use.block() <= finalBlock && isLost(slot);
    }

    private static void findReceipt(Round round, Slot slot) {
        Optional<Receipt> found = slot.signed.attempts().stream()
                .flatMap(attempt -> round.node().receipt(attempt.hash()).stream())
                .findFirst();
        slot.receipt = found.orElse(null);
        slot.checkedAt = round.head.hash();
    }
}
