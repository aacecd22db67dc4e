package dev.sluice.ethereum.internal;

import dev.sluice.chain.Scheme;
import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.contract.EthereumScheme;
import dev.sluice.ethereum.internal.contract.Events;
import dev.sluice.ethereum.internal.follow.Follower;
import dev.sluice.ethereum.internal.keys.AccountIdentity;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.keys.LocalWallet;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.ethereum.internal.send.Sender;
import dev.sluice.ethereum.internal.token.Assets;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.Funder;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** One account's connection to one adjudicator. It has no threads until the adjudicator is started, and then two. */
public final class EthereumBackend implements Backend {
    private static final String APP_PREFIX = "app.";

    private final Map<String, Bytes> apps = new HashMap<>();
    private final Wallet wallet;
    private final Connection connection;
    private final Follower follower;
    private final Calls calls;
    private final Identity identity;
    private final Funder funder;
    private final Adjudicator adjudicator;

    public EthereumBackend(BackendFactory.Context context) {
        Settings settings = context.settings();
        Store store = context.store();
        Bytes contract = Connection.adjudicator(settings);
        settings.asMap().forEach((name, value) -> {
            if (name.startsWith(APP_PREFIX)) {
                apps.put(name.substring(APP_PREFIX.length()), Addresses.parseSetting(name, value));
            }
        });
        boolean rescan = rescan(settings);
        wallet = context.wallet().orElseGet(() -> LocalWallet.of(settings));
        AccountKey key = new AccountKey(wallet.accountKey());

        Optional<Binding> known = Binding.read(store);
        known.ifPresent(stored -> stored.require(contract, key.address()));
        connection =
                Connection.open(settings, contract, known.map(Binding::chainId).orElse(Connection.ANY_CHAIN));
        Binding binding = new Binding(connection.tuning().chainId(), contract, key.address());
        if (known.isEmpty()) {
            binding.write(store);
        }

        follower = new Follower(
                new Follower.Source(connection.rpc(), connection.tuning(), contract, rescan, this::noteFailedPayout),
                store,
                connection.warnings());
        Sender sender = new Sender(connection.rpc(), connection.tuning(), key, store, follower, connection.warnings());
        calls = new Calls(sender, new EthereumScheme(binding.chainId(), contract), binding, key);
        identity = new AccountIdentity(key, binding.chainId(), contract);
        funder = new EthereumFunder(connection, new Assets(connection.rpc(), store, connection.tuning()), calls);
        adjudicator = new EthereumAdjudicator(follower, calls);
    }

    @Override
    public Scheme scheme() {
        return calls.scheme();
    }

    @Override
    public Wallet wallet() {
        return wallet;
    }

    @Override
    public Identity identity() {
        return identity;
    }

    @Override
    public Funder funder() {
        return funder;
    }

    @Override
    public Adjudicator adjudicator() {
        return adjudicator;
    }

    @Override
    public Duration shortestChallengePeriod() {
        return connection.tuning().shortestPeriod();
    }

    @Override
    public Bytes appId(String name) {
        Bytes address = apps.get(name);
        if (address == null) {
            throw new ConfigException(
                    "the setting \"" + APP_PREFIX + name + "\" must give the address of that app's contract");
        }
        return address;
    }

    @Override
    public Account parseAccount(String text) {
        return new Account(Addresses.parse(text));
    }

    @Override
    public void close() {
        connection.close();
        calls.sender().close();
        follower.close();
    }

    private static boolean rescan(Settings settings) {
        String value = settings.find("rescan").orElse("false");
        if (!value.equals("true") && !value.equals("false")) {
            throw new ConfigException("the setting \"rescan\" must be true or false");
        }
        return Boolean.parseBoolean(value);
    }

    private void noteFailedPayout(Log log) {
        Events.credit(log.topics(), log.data())
                .filter(credit -> credit.payee().equals(calls.key().address()))
                .ifPresent(credit -> connection
                        .warnings()
                        .raise(
                                "payout " + log.transaction() + credit.asset(),
                                "a payout of " + credit.units() + " base units of the asset "
                                        + Addresses.format(credit.asset()) + " did not reach this account; the"
                                        + " adjudicator keeps it until it is claimed with UnpaidPayouts"));
    }
}
