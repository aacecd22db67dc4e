package dev.sluice.tcp;

import dev.sluice.error.ConfigException;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.ServerChannelRecvByteBufAllocator;
import io.netty.channel.socket.nio.NioServerDomainSocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.UnixDomainSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Listens, and lets connections in up to the {@link Caps}. */
final class Acceptor extends ChannelInitializer<Channel> {
    private static final System.Logger LOG = System.getLogger(Acceptor.class.getPackageName());

    private final Switchboard board;
    private final List<Channel> listeners = new CopyOnWriteArrayList<>();
    private final Origins connections;
    private final Origins handshakes;
    private int handshakesInAll;

    Acceptor(Switchboard board) {
        this.board = board;
        this.connections =
                new Origins(board.caps().connectionsPerOrigin(), board.caps().exemptsLoopback());
        this.handshakes =
                new Origins(board.caps().handshakesPerOrigin(), board.caps().exemptsLoopback());
    }

    /** Blocks until it listens, and returns the address with its real port. */
    Address listen(Address address) {
        ServerBootstrap server = new ServerBootstrap()
                .group(board.loop().events())
                .option(ChannelOption.SO_BACKLOG, board.caps().connections())
                // One at a time, so that accepting stops exactly at the cap.
                .option(ChannelOption.RECVBUF_ALLOCATOR, new ServerChannelRecvByteBufAllocator().maxMessagesPerRead(1))
                .childHandler(this);
        try {
            if (address instanceof Address.Unix unix) {
                SocketFile.removeIfStale(unix.path());
                bind(server.channel(NioServerDomainSocketChannel.class), UnixDomainSocketAddress.of(unix.path()));
                return address;
            }
            Address.Tcp tcp = (Address.Tcp) address;
            SocketAddress bound = bind(
                    server.channel(NioServerSocketChannel.class),
                    new InetSocketAddress(InetAddress.getByName(tcp.host()), tcp.port()));
            return new Address.Tcp(tcp.host(), ((InetSocketAddress) bound).getPort());
        } catch (IOException e) {
            throw new ConfigException("cannot listen at " + address + ": " + e.getMessage(), e);
        }
    }

    /** Only for the loop. Netty removes the socket files. */
    void close() {
        listeners.forEach(Channel::close);
    }

    @Override
    protected void initChannel(Channel channel) {
        SocketAddress remote = channel.remoteAddress();
        if (!board.hasRoom() || !connections.hasRoom(remote) || !handshakes.hasRoom(remote)) {
            LOG.log(Level.DEBUG, () -> "refusing " + channel + ": too many connections");
            channel.close();
            return;
        }
        connections.add(remote, 1);
        channel.closeFuture().addListener(closed -> connections.add(remote, -1));
        countHandshakes(remote, 1);
        Greeting greeting = new Greeting(board, new Connection(board, channel), null);
        greeting.outcome().thenRun(() -> countHandshakes(remote, -1));
        greeting.begin();
    }

    private SocketAddress bind(ServerBootstrap server, SocketAddress local) throws IOException {
        ChannelFuture bound = server.bind(local).awaitUninterruptibly();
        if (!bound.isSuccess()) {
            throw new IOException(bound.cause().getMessage(), bound.cause());
        }
        listeners.add(bound.channel());
        return bound.channel().localAddress();
    }

    /** At the cap, newcomers wait in the backlog. Refused, a crowd would spend its time on starting again. */
    private void countHandshakes(SocketAddress remote, int change) {
        handshakes.add(remote, change);
        handshakesInAll += change;
        boolean accepting = handshakesInAll < board.caps().handshakes();
        listeners.forEach(listener -> listener.config().setAutoRead(accepting));
    }
}
