package dev.sluice.node.daemon;

import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Companions;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.Passwords;
import dev.sluice.node.config.TextFiles;
import dev.sluice.node.perun.PaymentApi;
import dev.sluice.node.rpc.ApiServer;
import dev.sluice.node.session.Keeper;
import dev.sluice.node.session.Sessions;
import dev.sluice.node.session.User;
import dev.sluice.node.wallet.WalletServer;
import java.util.Optional;

/** A running node: its sessions, and the servers in front of them. */
public final class Daemon implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Daemon.class.getName());

    private final Parts parts = new Parts();
    private final NodeConfig config;
    private final Sessions sessions;
    private final ApiServer api;
    private final Keeper keeper;
    private final Optional<StatusServer> status;
    private final Optional<WalletServer> wallet;

    /**
     * Starts the servers, and opens the sessions that open at start.
     *
     * @param noAuth whether perun-node's service is open without a token
     */
    public Daemon(NodeConfig config, Passwords passwords, boolean noAuth) {
        this.config = config;
        try {
            Metrics metrics = parts.add(new Metrics());
            sessions = new Sessions(config, passwords, metrics);
            api = parts.add(new ApiServer(config, sessions, new PaymentApi(sessions, config.chain()), noAuth, metrics));
            // Parts stop in reverse: calls finish before their sessions close, and the server outlives both.
            parts.add(sessions);
            parts.add(api::drain);
            keeper = parts.add(new Keeper(sessions, api::setHealthy));
            metrics.observe(sessions, keeper);
            status = config.metrics()
                    .map(address -> parts.add(new StatusServer(address, config.tls(), metrics, keeper::isHealthy)));
            wallet = config.wallet().map(address -> parts.add(new WalletServer(address, config.tls(), sessions)));
            sessions.onOpen(session -> leaveAddress(session.user()));
            sessions.users().unlisted().forEach(this::leaveAddress);
            keeper.start(config);
        } catch (RuntimeException e) {
            parts.close();
            throw e;
        }
    }

    /** The node's sessions. */
    public Sessions sessions() {
        return sessions;
    }

    /** Whether each session that opens at start is open, here or on another node. */
    public boolean isHealthy() {
        return keeper.isHealthy();
    }

    /** Where gRPC is served. */
    public Endpoint apiAddress() {
        return api.address();
    }

    /** Where health checks and metrics are served, if anywhere. */
    public Optional<String> statusUrl() {
        return status.map(StatusServer::url);
    }

    /** The browser wallet, if it is served. */
    public Optional<WalletServer> wallet() {
        return wallet;
    }

    /** Takes no new calls, lets those under way finish, and closes every session. Channels stay open. */
    @Override
    public void close() {
        parts.close();
    }

    /** Tells the user's command line where this node is. A folder that cannot be written costs only that comfort. */
    private void leaveAddress(User user) {
        try {
            TextFiles.write(
                    Companions.addressFile(user.file()),
                    config.withApi(api.address()).apiTarget() + "\n");
        } catch (ConfigException e) {
            LOG.log(System.Logger.Level.WARNING, e.getMessage());
        }
    }
}
