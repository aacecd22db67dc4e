package dev.sluice.fabric.internal.contract;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.hyperledger.fabric.shim.ledger.KeyValue;
import org.hyperledger.fabric.shim.ledger.QueryResultsIterator;

/**
 * The token ledger, for one transaction. Money arrives as a credit under a key of its own, written without a read, so
 * a payout conflicts with nothing that its payee or anyone else does. Only an account's holder touches its purse, and
 * moves credits into it when it runs short.
 */
final class Tokens {
    private final Invocation invocation;
    /** Sums that this transaction has written, which the ledger does not show it. */
    private final Map<String, BigInteger> written = new HashMap<>();

    Tokens(Invocation invocation) {
        this.invocation = invocation;
    }

    Asset create(String name, String symbol, int decimals) {
        if (!name.matches("[A-Za-z][A-Za-z0-9._-]{0,63}")) {
            throw new IllegalArgumentException(
                    "an asset's name is a letter, then up to 63 letters, digits, dots, dashes or underscores");
        }
        Asset asset = new Asset(Bytes.utf8(name), Formats.symbol(symbol), decimals);
        if (invocation.get(assetKey(asset.id()), Formats::asset).isPresent()) {
            throw new ChainException(Reason.BAD_ASSET, "the asset " + name + " exists already");
        }
        invocation.put(assetKey(asset.id()), asset, Formats::write);
        return asset;
    }

    Asset asset(Bytes id) {
        return invocation
                .get(assetKey(id), Formats::asset)
                .orElseThrow(() -> new ChainException(Reason.BAD_ASSET, "there is no asset with the id " + id));
    }

    /** The supply is capped, so that no balance can outgrow an amount. */
    void mint(Bytes asset, Account account, BigInteger units) {
        String key = "supply/" + asset(asset).id().toHex();
        BigInteger supply = units(key).add(written.merge(key, units, BigInteger::add));
        if (supply.compareTo(Limits.MAX_AMOUNT) > 0) {
            throw new ChainException(Reason.BAD_ASSET, "an asset's supply cannot exceed 2^128 - 1 base units");
        }
        invocation.put(key, supply, Encoder::integer);
        credit(asset, account, units);
    }

    BigInteger balance(Bytes asset, Account account) {
        return withCredits(asset, account, total -> false, key -> {});
    }

    void credit(Bytes asset, Account account, BigInteger units) {
        if (units.signum() > 0) {
            String key = creditPrefix(asset, account) + invocation.stub().getTxId();
            invocation.put(key, written.merge(key, units, BigInteger::add), Encoder::integer);
        }
    }

    /** At most once for each asset in a transaction. */
    void debit(Bytes asset, Account account, BigInteger units) {
        String symbol = asset(asset).symbol();
        if (units.signum() == 0) {
            return;
        }
        BigInteger held =
                withCredits(asset, account, total -> total.compareTo(units) >= 0, invocation.stub()::delState);
        if (held.compareTo(units) < 0) {
            throw new ChainException(
                    Reason.INSUFFICIENT_FUNDS,
                    "the account has " + held + " base units of " + symbol + " and needs " + units);
        }
        invocation.put(purseKey(asset, account), held.subtract(units), Encoder::integer);
    }

    /** The purse, plus credits until that is enough. The keys of those credits go to {@code counted}. */
    private BigInteger withCredits(
            Bytes asset, Account account, Predicate<BigInteger> enough, Consumer<String> counted) {
        BigInteger total = units(purseKey(asset, account));
        if (enough.test(total)) {
            return total;
        }
        String prefix = creditPrefix(asset, account);
        QueryResultsIterator<KeyValue> range = invocation.stub().getStateByRange(prefix, prefix + '~');
        // The peer closes the range when the transaction's simulation ends.
        for (Iterator<KeyValue> credits = range.iterator(); !enough.test(total) && credits.hasNext(); ) {
            KeyValue credit = credits.next();
            total = total.add(Formats.decode(Bytes.of(credit.getValue()), Decoder::integer));
            counted.accept(credit.getKey());
        }
        return total;
    }

    private BigInteger units(String key) {
        return invocation.get(key, Decoder::integer).orElse(BigInteger.ZERO);
    }

    private static String assetKey(Bytes id) {
        return "asset/" + id.toHex();
    }

    private static String purseKey(Bytes asset, Account account) {
        return "purse/" + asset.toHex() + "/" + account.bytes().toHex();
    }

    private static String creditPrefix(Bytes asset, Account account) {
        return "credit/" + asset.toHex() + "/" + account.bytes().toHex() + "/";
    }
}
