package dev.sluice.node.rpc;

import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.session.Sessions;
import io.grpc.BindableService;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.ServerInterceptor;
import io.grpc.ServerInterceptors;
import io.grpc.TlsServerCredentials;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.services.HealthStatusManager;
import io.grpc.protobuf.services.ProtoReflectionServiceV1;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/** The gRPC server: both services behind tokens, and health and reflection beside them. */
public final class ApiServer implements AutoCloseable {
    private static final int MAX_REQUEST_BYTES = 64 << 10;
    private static final int MAX_CALLS_PER_CONNECTION = 8192;
    private static final int DRAIN_STEPS = 100;
    private static final long DRAIN_STEP_MILLIS = 50;

    private final HealthStatusManager health = new HealthStatusManager();
    private final Callers ownCallers;
    private final Callers perunCallers;
    private final CallThreads threads;
    private final Server server;
    private final Endpoint address;

    /**
     * Starts to listen.
     *
     * @param perun the service for perun-node's clients
     * @param noAuth whether that service is open without a token
     * @param meter sees every call
     */
    public ApiServer(
            NodeConfig config, Sessions sessions, BindableService perun, boolean noAuth, ServerInterceptor meter) {
        Endpoint wanted = config.api();
        if (!wanted.isLoopback() && noAuth) {
            throw new ConfigException("--no-auth is allowed on loopback only, not on " + wanted);
        }
        if (!wanted.isLoopback() && config.tls().isEmpty()) {
            throw new ConfigException(wanted + " is not on loopback, so it needs tls.certificate and tls.key");
        }
        ServerCredentials credentials = config.tls()
                .map(tls -> TlsServerCredentials.newBuilder()
                        .keyManager(tls.keyManagers())
                        .build())
                .orElseGet(InsecureServerCredentials::create);
        ownCallers = new Callers(sessions.users(), true);
        perunCallers = noAuth ? new Callers(sessions.users(), false) : ownCallers;
        threads = new CallThreads(sessions.users());
        setHealthy(false);
        server = NettyServerBuilder.forAddress(wanted.socketAddress(), credentials)
                .executor(threads.arrivals())
                .callExecutor(threads)
                .maxInboundMessageSize(MAX_REQUEST_BYTES)
                .maxConcurrentCallsPerConnection(MAX_CALLS_PER_CONNECTION)
                .handshakeTimeout(30, TimeUnit.SECONDS)
                .keepAliveTime(1, TimeUnit.MINUTES)
                .permitKeepAliveTime(5, TimeUnit.SECONDS)
                .addService(ServerInterceptors.intercept(new NodeService(sessions), ownCallers, meter))
                .addService(ServerInterceptors.intercept(perun, perunCallers, meter))
                .addService(health.getHealthService())
                .addService(ProtoReflectionServiceV1.newInstance())
                .addService(olderReflection())
                .build();
        try {
            server.start();
        } catch (IOException e) {
            threads.close();
            Throwable cause = e.getCause() == null ? e : e.getCause();
            throw new ConfigException("cannot serve the API at " + wanted + ": " + cause.getMessage(), e);
        }
        address = wanted.withPort(server.getPort());
    }

    /** Where it listens. */
    public Endpoint address() {
        return address;
    }

    /** Sets the answer of the gRPC health service. */
    public void setHealthy(boolean healthy) {
        health.setStatus(
                HealthStatusManager.SERVICE_NAME_ALL_SERVICES,
                healthy ? ServingStatus.SERVING : ServingStatus.NOT_SERVING);
    }

    /** Takes no new calls, and gives those under way 5 seconds to finish. */
    public void drain() {
        health.enterTerminalState();
        server.shutdown();
        for (int step = 0; step < DRAIN_STEPS && !(ownCallers.isIdle() && perunCallers.isIdle()); step++) {
            awaitEnd(DRAIN_STEP_MILLIS);
        }
    }

    @Override
    public void close() {
        server.shutdown();
        awaitEnd(1000);
        server.shutdownNow();
        awaitEnd(5000);
        threads.close();
    }

    private void awaitEnd(long millis) {
        try {
            server.awaitTermination(millis, TimeUnit.MILLISECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Many tools still ask for reflection under its first name only. */
    @SuppressWarnings("deprecation")
    private static BindableService olderReflection() {
        return io.grpc.protobuf.services.ProtoReflectionService.newInstance();
    }
}
