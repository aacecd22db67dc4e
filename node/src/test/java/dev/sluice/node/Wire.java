package dev.sluice.node;

import dev.sluice.node.config.Companions;
import dev.sluice.node.daemon.Daemon;
import dev.sluice.node.rpc.Callers;
import io.grpc.Channel;
import io.grpc.ClientInterceptors;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.stub.MetadataUtils;
import java.nio.file.Path;

/** A plain gRPC connection to a node, as a program in another language would make it. */
final class Wire implements AutoCloseable {
    final ManagedChannel anonymous;

    Wire(Daemon daemon) {
        anonymous = Grpc.newChannelBuilder(daemon.apiAddress().toString(), InsecureChannelCredentials.create())
                .build();
    }

    Channel as(Path sessionFile) {
        Metadata headers = new Metadata();
        headers.put(Callers.AUTHORIZATION, "Bearer " + Companions.ensureToken(sessionFile));
        return ClientInterceptors.intercept(anonymous, MetadataUtils.newAttachHeadersInterceptor(headers));
    }

    @Override
    public void close() {
        anonymous.shutdownNow();
    }
}
