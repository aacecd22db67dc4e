package dev.sluice.spi;

import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Position;
import java.time.Duration;
import java.util.Map;

/** A throw-away chain with an adjudicator on it, so that one test or example runs on every backend. */
public interface DevChain extends AutoCloseable {
    /** A funded account. Pass it to a client's builder as the backend, any number of times. */
    interface User extends BackendFactory {
        /** The account. */
        Account account();

        /** The settings with which another process on this machine opens {@link DevChain#backendName} as this user. */
        Map<String, String> settings();
    }

    /**
     * What accounts have spent since the chain was started, apart from deployments and the funding of users.
     *
     * @param transactions transactions in blocks, failed ones too
     * @param gas their gas, or 0 on a chain without it
     */
    record Usage(long transactions, long gas) {}

    /** The name of the backend that speaks to this chain. */
    String backendName();

    /** A new account with at least 100 whole units of the native asset and of each token, present or future. */
    User newUser(String name);

    /** The chain's coin, or its default asset. */
    Asset nativeAsset();

    /** Makes an ordinary token. */
    Asset newToken(String symbol, int decimals);

    /**
     * Installs an app's on-chain rule, for clients that start afterwards.
     *
     * @param code the rule in the chain's own form, such as EVM creation code; chains that run Java ignore it
     */
    void deployApp(App<?> app, Bytes code);

    /** Asks the installed on-chain rule of the app with this name whether it allows a move. */
    boolean appAllows(String app, Position<Bytes> from, Position<Bytes> to, int mover);

    /** What the account has, outside channels. */
    Amount balance(Account account, Asset asset);

    /** All transaction fees that the account has paid since {@link #newUser}, in the native asset. */
    Amount feesPaid(Account account);

    /** Transactions and gas so far. */
    Usage usage();

    /** A challenge period that is safe on this chain and that {@link #passTime} gets through quickly. */
    Duration challengePeriod();

    /** Returns when the chain's time has moved on by this much: at once if it can jump, or else by waiting. */
    void passTime(Duration duration);

    /** Stops whatever was started for this chain. */
    @Override
    void close();
}
