package dev.sluice.simulator;

import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The independent model of who should end with what. It knows nothing of states or channels: only what callers were
 * told. Each transfer has its own power of four as its amount, so a final balance shows how often each was paid.
 */
final class Books {
    static final List<Asset> ASSETS =
            List.of(new Asset(Bytes.utf8("coin"), "COIN", 0), new Asset(Bytes.utf8("token"), "TOKEN", 0));
    static final BigInteger STARTING_BALANCE = BigInteger.ONE.shiftLeft(126);
    /** More than all transfers together. Deposits and stakes are multiples of it. */
    static final BigInteger LARGE = BigInteger.ONE.shiftLeft(114);

    /** The lowest bits count fees, which are one unit of the first asset each. */
    private static final int FEE_BITS = 10;

    private static final int TRANSFERS_PER_ASSET = 51;
    /** Kept for what happens late in a run, when the ordinary ones may be used up. */
    private static final int RESERVED_TRANSFERS = 9;

    /** One payment or move, and what an honest party was told of it: done, refused, or null for nothing yet. */
    static final class Item {
        final String name;
        final Amount amount;
        final Account payer;
        final Account payee;

        @Nullable
        Boolean done;
        /** For a move forced through colluders, the other end may never have had the channel. */
        boolean bindsPayeeOnly;

        Item(String name, Amount amount, Account payer, Account payee) {
            this.name = name;
            this.amount = amount;
            this.payer = payer;
            this.payee = payee;
        }
    }

    private final World world;
    private final List<List<Item>> items = List.of(new ArrayList<>(), new ArrayList<>());
    private final Map<String, Item> byName = new HashMap<>();
    private final Map<Account, Integer> leastFees = new HashMap<>();
    private final Map<Account, Integer> mostFees = new HashMap<>();

    Books(World world) {
        this.world = world;
    }

    /** A new transfer, or null if the amounts are used up. */
    @Nullable
    Item add(int asset, Account payer, Account payee) {
        return items.get(asset).size() < TRANSFERS_PER_ASSET - RESERVED_TRANSFERS
                ? addFromReserve(asset, payer, payee)
                : null;
    }

    @Nullable
    Item addFromReserve(int asset, Account payer, Account payee) {
        List<Item> known = items.get(asset);
        if (known.size() == TRANSFERS_PER_ASSET) {
            return null;
        }
        Item item = new Item(
                ASSETS.get(asset) + "#" + known.size(),
                ASSETS.get(asset).units(BigInteger.ONE.shiftLeft(FEE_BITS + 2 * known.size())),
                payer,
                payee);
        known.add(item);
        byName.put(item.name, item);
        return item;
    }

    @Nullable
    Item named(String name) {
        return byName.get(name);
    }

    long doneCount() {
        return byName.values().stream()
                .filter(item -> Boolean.TRUE.equals(item.done))
                .count();
    }

    void told(Item item, boolean done) {
        world.log(() -> item.name + (done ? " is done" : " is refused"));
        world.require(
                item.done == null || item.done == done, () -> item.name + " was reported both as done and as refused");
        item.done = done;
    }

    /** An opening may cost its opener every fee, and leave an intermediary with its own and those that it could not pass on. */
    void offered(Account opener, List<Account> path) {
        leastFees.merge(opener, -path.size(), Integer::sum);
        IntStream.range(0, path.size()).forEach(hop -> mostFees.merge(path.get(hop), path.size() - hop, Integer::sum));
    }

    /** Once an honest opener has seen the channel open, every fee has been paid. */
    void opened(Account opener, List<Account> path) {
        mostFees.merge(opener, -path.size(), Integer::sum);
        path.forEach(intermediary -> leastFees.merge(intermediary, 1, Integer::sum));
    }

    void audit(Party party, int asset, BigInteger balance) {
        BigInteger change = balance.subtract(STARTING_BALANCE);
        int fees = change.intValue() << (Integer.SIZE - FEE_BITS) >> (Integer.SIZE - FEE_BITS);
        boolean feesFit = asset == 0
                ? fees >= leastFees.getOrDefault(party.account, 0) && fees <= mostFees.getOrDefault(party.account, 0)
                : fees == 0;
        world.require(feesFit, () -> "wrong payout: " + party + " ends with " + fees + " in fees");
        BigInteger rest = change.subtract(BigInteger.valueOf(fees)).shiftRight(FEE_BITS);
        for (Item item : items.get(asset)) {
            int times = ((rest.intValue() + 1) & 3) - 1;
            int sign = item.payee.equals(party.account) ? 1 : item.payer.equals(party.account) ? -1 : 0;
            boolean fits = item.done == null || (item.bindsPayeeOnly && sign < 0)
                    ? times == 0 || times == sign
                    : times == (item.done ? sign : 0);
            world.require(
                    fits,
                    () -> "wrong payout: " + party + " has " + item.name + " " + times
                            + " times, and it was reported as "
                            + (item.done == null ? "nothing" : item.done ? "done" : "refused"));
            rest = rest.subtract(BigInteger.valueOf(times)).shiftRight(2);
        }
        BigInteger unexplained = rest;
        world.require(
                unexplained.signum() == 0,
                () -> "wrong payout: " + party + " ends with " + (unexplained.signum() < 0 ? "less " : "more ")
                        + ASSETS.get(asset) + " than any payments explain");
    }
}
