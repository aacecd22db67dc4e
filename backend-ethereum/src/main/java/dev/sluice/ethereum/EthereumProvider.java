package dev.sluice.ethereum;

import dev.sluice.ethereum.internal.Connection;
import dev.sluice.ethereum.internal.EthereumBackend;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.contract.Artifacts;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.keys.Keystore;
import dev.sluice.ethereum.internal.keys.LocalWallet;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.send.OneOff;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendProvider;
import dev.sluice.spi.Settings;
import java.nio.file.Path;
import java.util.Map;

/** The backend named {@code ethereum}. Its settings are listed in {@code docs/ethereum.md}. */
public final class EthereumProvider implements BackendProvider {
    /** A reorganisation could move the deployment into an earlier block than was the newest. */
    private static final long REORGANISATION_MARGIN = 128;

    /** For {@link java.util.ServiceLoader}, and for those who want {@link #deploy} or {@link #createKeystore}. */
    public EthereumProvider() {}

    @Override
    public String name() {
        return "ethereum";
    }

    @Override
    public Backend open(Context context) {
        return new EthereumBackend(context);
    }

    @Override
    public Account createKeystore(Path keystore, char[] password) {
        byte[] secret = LocalWallet.newSecret();
        Bytes address = LocalWallet.addressOf(secret);
        Keystore.create(keystore, password, secret, address);
        return new Account(address);
    }

    /**
     * Needs {@code rpc-url} and a key, and waits until the contract is in a block.
     *
     * @return {@code adjudicator}, {@code chain-id} and {@code first-block}
     */
    @Override
    public Map<String, String> deploy(Settings settings) {
        AccountKey key = new AccountKey(LocalWallet.of(settings).accountKey());
        try (Connection connection = Connection.open(settings, null, Connection.ANY_CHAIN);
                OneOff sender = new OneOff(connection.rpc(), connection.tuning(), key)) {
            long newest =
                    connection.rpc().askOrFail(node -> node.block(Node.LATEST).number());
            Bytes address = sender.create(Artifacts.creationCode());
            return Map.of(
                    "adjudicator", Addresses.format(address),
                    "chain-id", Long.toString(connection.tuning().chainId()),
                    "first-block", Long.toString(Math.max(0, newest - REORGANISATION_MARGIN)));
        }
    }
}
