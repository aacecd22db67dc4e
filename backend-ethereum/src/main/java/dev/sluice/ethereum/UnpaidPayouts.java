package dev.sluice.ethereum;

import dev.sluice.error.ChainException;
import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.Connection;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.keys.LocalWallet;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.send.OneOff;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Wallet;
import java.math.BigInteger;
import java.util.Map;

/**
 * Payouts that an account could not take when they fell due, as when a token had blocked it. The adjudicator keeps
 * them without a time limit. Methods wait for the chain, and fail with {@link ChainException}.
 */
public final class UnpaidPayouts implements AutoCloseable {
    private final Bytes adjudicator;
    private final AccountKey key;
    private final Connection connection;

    private UnpaidPayouts(Settings settings, Wallet wallet) {
        this.adjudicator = Connection.adjudicator(settings);
        this.key = new AccountKey(wallet.accountKey());
        this.connection = Connection.open(settings, adjudicator, Connection.ANY_CHAIN);
    }

    /**
     * Connects with the backend's settings, whose key pays for the claims.
     *
     * @throws ConfigException if a setting is wrong
     */
    public static UnpaidPayouts open(Map<String, String> settings) {
        return open(settings, LocalWallet.of(Settings.of(settings)));
    }

    /** Like {@link #open(Map)}, with the key in a wallet of the caller's. */
    public static UnpaidPayouts open(Map<String, String> settings, Wallet wallet) {
        return new UnpaidPayouts(Settings.of(settings), wallet);
    }

    /** What the adjudicator owes the payee in this asset, from all channels. */
    public Amount owed(Account payee, Asset asset) {
        Bytes query = Calldata.owed(asset.id(), payee.bytes());
        Bytes units = connection.rpc().askOrFail(node -> node.view(adjudicator, query, Node.LATEST));
        return asset.units(new BigInteger(1, units.toArray()).min(Limits.MAX_AMOUNT));
    }

    /**
     * Pays all that is {@link #owed}, and returns when that is in a block. Anyone may have the payee paid; only the
     * payee's own key may name another recipient.
     */
    public void claim(Account payee, Asset asset, Account recipient) {
        try (OneOff sender = new OneOff(connection.rpc(), connection.tuning(), key)) {
            sender.send(new Message(adjudicator, Calldata.claim(asset.id(), payee.bytes(), recipient.bytes())));
        }
    }

    @Override
    public void close() {
        connection.close();
    }
}
