package dev.sluice.ethereum.devnet;

import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.Connection;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.keys.LocalWallet;
import dev.sluice.ethereum.internal.keys.Phrase;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.send.OneOff;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;

/** Pays from the accounts that anvil and Hardhat fund, moving on to the next when one runs low. */
final class Faucet {
    private static final String STANDARD_PHRASE = "test test test test test test test test test test test junk";
    private static final int STANDARD_ACCOUNTS = 10;
    private static final BigInteger FOR_GAS = BigInteger.TEN.pow(18);

    private final Connection connection;
    private final List<AccountKey> accounts = new ArrayList<>();

    Faucet(Connection connection) {
        this.connection = connection;
    }

    synchronized void send(Message message) {
        try (OneOff sender = senderWith(message.value())) {
            sender.send(message);
        }
    }

    synchronized Bytes create(Bytes code) {
        try (OneOff sender = senderWith(BigInteger.ZERO)) {
            return sender.create(code);
        }
    }

    private OneOff senderWith(BigInteger value) {
        for (int index = 0; index < STANDARD_ACCOUNTS; index++) {
            if (index == accounts.size()) {
                accounts.add(new AccountKey(new LocalWallet(Phrase.secret(STANDARD_PHRASE, "", index)).accountKey()));
            }
            AccountKey key = accounts.get(index);
            BigInteger balance = connection.rpc().askOrFail(node -> node.balance(key.address(), Node.LATEST));
            if (balance.compareTo(value.add(FOR_GAS)) >= 0) {
                return new OneOff(connection.rpc(), connection.tuning(), key);
            }
        }
        throw new ConfigException("the chain's standard accounts (from the phrase \"" + STANDARD_PHRASE
                + "\") have no money left: start a fresh anvil");
    }
}
