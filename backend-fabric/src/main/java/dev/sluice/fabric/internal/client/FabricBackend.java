package dev.sluice.fabric.internal.client;

import dev.sluice.chain.Scheme;
import dev.sluice.error.ChainException;
import dev.sluice.error.ConfigException;
import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.fabric.internal.common.FabricScheme;
import dev.sluice.fabric.internal.common.Holder;
import dev.sluice.model.Account;
import dev.sluice.spi.Adjudicator;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendFactory;
import dev.sluice.spi.Funder;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Wallet;
import io.grpc.ClientInterceptor;
import io.grpc.Status;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Optional;

/** One member's connection to one deployment of the chaincode. */
public final class FabricBackend implements Backend {
    private static final String DEPLOYMENT = "deployment";

    private final Connection connection;
    private final Wallet wallet;
    private final Scheme scheme;
    private final Identity identity;
    private final FabricAdjudicator adjudicator;
    private final Funder funder;

    private FabricBackend(Connection connection, Member member, Memory memory, Deployment deployment) {
        Ledger ledger = new Ledger(connection, deployment);
        this.connection = connection;
        this.wallet = member.wallet();
        this.scheme = new FabricScheme(deployment);
        this.identity = new FabricIdentity(member.holder(), wallet.accountKey(), deployment);
        this.adjudicator = new FabricAdjudicator(connection, ledger, memory, scheme);
        this.funder = new FabricFunder(ledger, memory, adjudicator, identity.account(), deployment.nativeAsset());
    }

    /** Connects, with interceptors on every gRPC call. Only the first start on a store needs the peer to answer. */
    public static FabricBackend open(BackendFactory.Context context, ClientInterceptor... interceptors) {
        Config config = Config.of(context.settings());
        Member member = Member.load(context.settings(), context.wallet());
        Memory memory = new Memory(context.store());
        Connection connection = new Connection(config, member, interceptors);
        try {
            return new FabricBackend(connection, member, memory, deployment(connection, memory));
        } catch (RuntimeException e) {
            connection.close();
            throw e;
        }
    }

    private static Deployment deployment(Connection connection, Memory memory) {
        Config config = connection.config();
        Optional<Deployment> known = memory.recall(DEPLOYMENT, Deployment::read);
        Deployment found;
        try {
            found = Ledger.status(connection).deployment();
        } catch (ChainException e) {
            found = known.filter(stored -> !isTlsFault(e)).orElseThrow(() -> explain(config, e));
        }
        if (!found.channel().equals(config.channel())
                || !found.chaincode().equals(config.chaincode())
                || !found.equals(known.orElse(found))) {
            throw new ConfigException("the store belongs to another deployment than the one that the settings \"peer\","
                    + " \"channel\" and \"chaincode\" lead to");
        }
        if (known.isEmpty()) {
            memory.keep(DEPLOYMENT, found, Deployment::write);
        }
        return found;
    }

    private static RuntimeException explain(Config config, ChainException failure) {
        if (isTlsFault(failure)) {
            return new ConfigException(
                    "the peer's certificate does not fit the settings \"tls-ca\" and \"tls-name\": "
                            + failure.getMessage(),
                    failure);
        }
        Status.Code code = Status.fromThrowable(failure).getCode();
        if (code == Status.Code.UNAVAILABLE || code == Status.Code.DEADLINE_EXCEEDED) {
            return failure;
        }
        return new ConfigException(
                "cannot use the chaincode \"" + config.chaincode() + "\" on the channel \"" + config.channel()
                        + "\" as this member: " + failure.getMessage(),
                failure);
    }

    private static boolean isTlsFault(ChainException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof CertificateException) {
                return true;
            }
        }
        return false;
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
        return connection.config().shortestChallengePeriod();
    }

    @Override
    public Account parseAccount(String text) {
        return Holder.requireAccount(Backend.super.parseAccount(text));
    }

    /** Whether a transaction is under way. A development chain lets it land before it moves the clocks. */
    public boolean isSending() {
        return adjudicator.isSending();
    }

    /** Looks at the chain without waiting for the poll interval, as after a development chain has moved the clocks. */
    public void lookNow() {
        adjudicator.lookNow();
    }

    @Override
    public void close() {
        adjudicator.close();
        connection.close();
    }
}
