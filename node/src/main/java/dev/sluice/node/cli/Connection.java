package dev.sluice.node.cli;

import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.TextFiles;
import dev.sluice.node.proto.v1.GetSessionRequest;
import dev.sluice.node.proto.v1.NodeGrpc;
import dev.sluice.node.rpc.Callers;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.StatusRuntimeException;
import io.grpc.TlsChannelCredentials;
import io.grpc.stub.MetadataUtils;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** The command line's connection to one node. The token never leaves this machine without TLS. */
final class Connection implements AutoCloseable {
    private static final String TLS = "tls://";
    private static final int MAX_REPLY_BYTES = 64 << 20;

    private final String target;
    private final ManagedChannel channel;
    private final io.grpc.Channel withToken;

    Connection(String target, String token, Optional<Path> authority) {
        this.target = target;
        Endpoint endpoint = endpoint(target);
        boolean secure = target.startsWith(TLS) || !endpoint.isLoopback() || authority.isPresent();
        channel = Grpc.newChannelBuilderForAddress(
                        endpoint.host(), endpoint.port(), secure ? tls(authority) : InsecureChannelCredentials.create())
                .proxyDetector(address -> null)
                .maxInboundMessageSize(MAX_REPLY_BYTES)
                .keepAliveTime(10, TimeUnit.SECONDS)
                .keepAliveTimeout(10, TimeUnit.SECONDS)
                .build();
        Metadata headers = new Metadata();
        headers.put(Callers.AUTHORIZATION, "Bearer " + token);
        withToken = io.grpc.ClientInterceptors.intercept(channel, MetadataUtils.newAttachHeadersInterceptor(headers));
    }

    String target() {
        return target;
    }

    NodeGrpc.NodeFutureStub futures() {
        return NodeGrpc.newFutureStub(withToken);
    }

    NodeGrpc.NodeBlockingStub blocking() {
        return NodeGrpc.newBlockingStub(withToken);
    }

    /** Fails unless the user's session is open on this node. */
    void checkSession(long seconds) {
        try {
            blocking().withDeadlineAfter(seconds, TimeUnit.SECONDS).getSession(GetSessionRequest.getDefaultInstance());
        } catch (StatusRuntimeException e) {
            channel.resetConnectBackoff();
            throw Failure.ofCall(e, target, false);
        }
    }

    @Override
    public void close() {
        channel.shutdownNow();
    }

    private static Endpoint endpoint(String target) {
        try {
            return Endpoint.parse(target.startsWith(TLS) ? target.substring(TLS.length()) : target);
        } catch (IllegalArgumentException e) {
            throw new ConfigException("the node's address \"" + target + "\" is wrong: " + e.getMessage(), e);
        }
    }

    private static ChannelCredentials tls(Optional<Path> authority) {
        TlsChannelCredentials.Builder credentials = TlsChannelCredentials.newBuilder();
        authority.ifPresent(file -> {
            try {
                credentials.trustManager(file.toFile());
            } catch (IOException e) {
                throw TextFiles.failure("read", file, e);
            }
        });
        return credentials.build();
    }
}
