package dev.sluice.fabric.internal.client;

import dev.sluice.error.ConfigException;
import dev.sluice.fabric.internal.common.Functions;
import io.grpc.ClientInterceptor;
import io.grpc.ManagedChannel;
import io.grpc.TlsChannelCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioSocketChannel;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** A gRPC channel over TLS. It owns its threads, because gRPC's shared ones outlive a channel. */
public final class Transport implements AutoCloseable {
    private final Threads threads = new Threads("grpc");
    private final ExecutorService callbacks = Executors.newCachedThreadPool(threads);
    private final EventLoopGroup loop;
    private final ManagedChannel channel;

    /** A channel that connects when it is first used. Throws {@link ConfigException}. */
    public Transport(URI address, Path tlsCa, Optional<String> tlsName, ClientInterceptor... interceptors) {
        NettyChannelBuilder builder = NettyChannelBuilder.forAddress(
                address.getHost(), address.getPort(), trusting(tlsCa).build());
        try {
            tlsName.ifPresent(builder::overrideAuthority);
        } catch (IllegalArgumentException e) {
            throw new ConfigException("the setting \"tls-name\" must be a host name", e);
        }
        loop = new NioEventLoopGroup(1, threads);
        channel = builder.eventLoopGroup(loop)
                .channelType(NioSocketChannel.class)
                .executor(callbacks)
                .offloadExecutor(callbacks)
                .maxInboundMessageSize(Functions.MAX_MESSAGE_BYTES)
                .disableServiceConfigLookUp()
                .intercept(interceptors)
                .build();
    }

    private static TlsChannelCredentials.Builder trusting(Path file) {
        String problem = "the setting \"tls-ca\" must name a file of certificates in PEM, but " + file;
        try {
            byte[] pem = Files.readAllBytes(file);
            if (CertificateFactory.getInstance("X.509")
                    .generateCertificates(new ByteArrayInputStream(pem))
                    .isEmpty()) {
                throw new ConfigException(problem + " is empty");
            }
            return TlsChannelCredentials.newBuilder().trustManager(new ByteArrayInputStream(pem));
        } catch (IOException | CertificateException e) {
            throw new ConfigException(problem + " cannot be read as one", e);
        }
    }

    /** The channel. */
    public ManagedChannel channel() {
        return channel;
    }

    @Override
    public void close() {
        try {
            channel.shutdownNow().awaitTermination(10, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        loop.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
        callbacks.shutdown();
        threads.join();
    }
}
