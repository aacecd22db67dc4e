package dev.sluice.sim;

import dev.sluice.chain.Scheme;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.Funder;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.time.Duration;
import java.util.Optional;

/** One party's connection to a sim chain, in this process or in another. */
final class SimBackend implements Backend {
    static final String NAME = "sim";
    private static final Duration SHORTEST_CHALLENGE_PERIOD = Duration.ofSeconds(5);

    private final Wallet wallet;
    private final Identity identity;
    private final Connection connection;
    private final Scheme scheme;
    private final Funder funder;
    private final Adjudicator adjudicator;

    SimBackend(Pipe.Dialer dialer, Optional<String> expectedChain, Wallet wallet, Store store) {
        Memo memo = new Memo(store);
        Optional<String> storedChain = memo.chainId();
        if (storedChain.isPresent() && expectedChain.isPresent() && !storedChain.equals(expectedChain)) {
            throw new ConfigException("the store belongs to the sim chain " + storedChain.get() + ", not to "
                    + expectedChain.get() + "; a sim chain starts empty each time, so its clients need new stores too");
        }
        this.wallet = wallet;
        this.identity = new SimIdentity(wallet.accountKey());
        this.connection = new Connection(
                dialer, identity, expectedChain.or(() -> storedChain).orElse(null));
        this.scheme = new SimScheme(connection.chainId());
        this.funder = new SimFunder(connection, memo);
        this.adjudicator = new SimAdjudicator(connection);
        try {
            if (storedChain.isEmpty()) {
                memo.saveChainId(connection.chainId());
            }
        } catch (RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    @Override
    public Scheme scheme() {
        return scheme;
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
        return SHORTEST_CHALLENGE_PERIOD;
    }

    @Override
    public Bytes appId(String name) {
        if (connection.lacksApp(name)) {
            throw new ConfigException("the app \"" + name
                    + "\" is not on the sim chain: call SimChain.deployApp before the client starts");
        }
        return Bytes.utf8(name);
    }

    @Override
    public Account parseAccount(String text) {
        return SimScheme.checked(new Account(Bytes.fromHex(text)));
    }

    @Override
    public void close() {
        connection.close();
    }
}
