package dev.sluice.fabric.devnet;

import dev.sluice.fabric.internal.client.Threads;
import dev.sluice.fabric.internal.common.Functions;
import io.grpc.BindableService;
import io.grpc.Server;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.netty.shaded.io.netty.channel.EventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.nio.NioEventLoopGroup;
import io.grpc.netty.shaded.io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;

/** A gRPC server on loopback that leaves no thread behind. */
final class TlsServer implements AutoCloseable {
    private final Threads threads = new Threads("devnet");
    private final ExecutorService handlers = Executors.newCachedThreadPool(threads);
    private final EventLoopGroup loop = new NioEventLoopGroup(1, threads);
    private final Server server;

    /** Serves with the files that {@link Authority#secure} put in the folder. */
    TlsServer(int port, Path folder, BindableService... services) {
        try {
            NettyServerBuilder builder = NettyServerBuilder.forAddress(
                            new InetSocketAddress(Ports.HOST, port),
                            TlsServerCredentials.create(
                                    folder.resolve("tls.crt").toFile(),
                                    folder.resolve("tls.key").toFile()))
                    .bossEventLoopGroup(loop)
                    .workerEventLoopGroup(loop)
                    .channelType(NioServerSocketChannel.class)
                    .executor(handlers)
                    .maxInboundMessageSize(Functions.MAX_MESSAGE_BYTES)
                    .permitKeepAliveTime(1, TimeUnit.SECONDS)
                    .permitKeepAliveWithoutCalls(true);
            for (BindableService service : services) {
                builder.addService(service);
            }
            server = builder.build().start();
        } catch (IOException e) {
            endThreads();
            throw new UncheckedIOException("cannot serve on " + Ports.address(port), e);
        }
    }

    @Override
    public void close() {
        try {
            server.shutdownNow().awaitTermination(10, TimeUnit.SECONDS);
            // Handlers that are still at work write their last words through the event loop.
            handlers.shutdown();
            handlers.awaitTermination(10, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        endThreads();
    }

    private void endThreads() {
        loop.shutdownGracefully(0, 5, TimeUnit.SECONDS).awaitUninterruptibly();
        handlers.shutdown();
        threads.join();
    }
}
