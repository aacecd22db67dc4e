package dev.sluice.tcp;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.channel.ChannelOption;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.channel.socket.SocketChannel;
import io.netty.handler.ssl.SslHandler;
import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/** One socket: feeds its frames to the current {@link Stage}, and reads no more while that admits none. */
final class Connection extends ChannelInboundHandlerAdapter implements FrameReader.Sink {
    /** Whole seconds for which a peer may keep us waiting. */
    static final int PATIENCE_SECONDS = 5;

    private static final System.Logger LOG = System.getLogger(Connection.class.getPackageName());
    private static final int READ_BYTES = 16 << 10;
    private static final int READS_PER_TURN = 4;
    private static final int MAX_BYTES_WITHOUT_CONTENT = 64 << 10;
    private static final int MAX_UNWRITTEN_BYTES = 4 * Outbox.CHUNK_BYTES;

    private final Switchboard board;
    private final Channel channel;
    private final FrameReader reader = new FrameReader();
    private final Queue<ByteBuf> unread = new ArrayDeque<>(2);
    private @Nullable Stage stage;
    private @Nullable Throwable failure;
    private volatile boolean open = true;
    private boolean paused;
    private boolean reading;
    private int unwritten;
    private int silentSeconds;
    private int bytesWithoutContent;

    Connection(Switchboard board, Channel channel) {
        this.board = board;
        this.channel = channel;
    }

    void begin(SslHandler tls, Stage first) {
        stage = first;
        channel.config()
                .setRecvByteBufAllocator(
                        new AdaptiveRecvByteBufAllocator(1024, 2048, READ_BYTES).maxMessagesPerRead(READS_PER_TURN))
                .setWriteBufferWaterMark(new WriteBufferWaterMark(MAX_UNWRITTEN_BYTES, MAX_UNWRITTEN_BYTES));
        if (channel instanceof SocketChannel) {
            channel.config().setOption(ChannelOption.TCP_NODELAY, true);
        }
        board.opened(this);
        channel.pipeline().addLast(new Meter(), tls, this);
    }

    void advance(Stage next) {
        stage = next;
    }

    /** Safe from any thread. */
    boolean isOpen() {
        return open;
    }

    /** What ended the connection, if that was an error. */
    @Nullable
    Throwable failure() {
        return failure;
    }

    boolean isSilent() {
        return silentSeconds > PATIENCE_SECONDS;
    }

    boolean hasUnwritten() {
        return unwritten > 0;
    }

    void tick() {
        if (open) {
            // While we do not read, we cannot hear heartbeats.
            silentSeconds = paused ? 0 : silentSeconds + 1;
            stage().tick();
        }
    }

    void write(Frame frame) {
        write(Unpooled.wrappedBuffer(frame.toArray()));
    }

    ChannelFuture write(ByteBuf bytes) {
        unwritten++;
        return channel.writeAndFlush(bytes).addListener(result -> {
            unwritten--;
            if (!result.isSuccess()) {
                fail(result.cause());
            }
        });
    }

    /** Offers the stage whatever has arrived, and goes on reading if it takes all of that. */
    void resume() {
        if (reading) {
            return;
        }
        reading = true;
        try {
            boolean admitted = reader.read(Unpooled.EMPTY_BUFFER, this);
            while (admitted && !unread.isEmpty()) {
                admitted = reader.read(unread.element(), this);
                if (admitted) {
                    unread.remove().release();
                }
            }
            setPaused(!admitted);
        } catch (RuntimeException e) {
            fail(e);
        } finally {
            reading = false;
            discardIfClosed();
        }
    }

    void fail(Throwable cause) {
        if (open) {
            failure = cause;
            close(cause.toString());
        }
    }

    void close(String reason) {
        if (!open) {
            return;
        }
        open = false;
        LOG.log(Level.DEBUG, () -> "closing " + channel + ": " + reason);
        // This passes by TLS, whose farewell would wait on a peer that does not read. Frames show any truncation.
        ChannelHandlerContext first = channel.pipeline().firstContext();
        if (first != null && channel.isRegistered()) {
            first.close();
        }
        discardIfClosed();
        board.closed(this);
        stage().closed();
    }

    @Override
    public boolean admit(Frame.Kind kind, int bodyBytes) {
        return open && stage().admit(kind, bodyBytes);
    }

    @Override
    public void accept(Frame frame) {
        if (open) {
            stage().accept(frame);
        }
    }

    @Override
    public void channelRead(ChannelHandlerContext context, Object content) {
        bytesWithoutContent = 0;
        unread.add((ByteBuf) content);
        resume();
    }

    /** Our own writes never reach the mark: only TLS does, answering a peer that asks for new keys and never reads. */
    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        if (!channel.isWritable()) {
            close("it does not read what it asks for");
        }
    }

    @Override
    public void channelInactive(ChannelHandlerContext context) {
        close("the peer hung up");
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        fail(cause);
    }

    private Stage stage() {
        return Objects.requireNonNull(stage);
    }

    private void setPaused(boolean pause) {
        if (open && pause != paused) {
            paused = pause;
            channel.config().setAutoRead(!pause);
            board.setPaused(this, pause);
        }
    }

    private void discardIfClosed() {
        while (!open && !reading && !unread.isEmpty()) {
            unread.remove().release();
        }
    }

    /** Sees bytes before TLS does, which would gather any amount of them while its handshake waits for a worker. */
    private final class Meter extends ChannelInboundHandlerAdapter {
        @Override
        public void channelRead(ChannelHandlerContext context, Object bytes) {
            silentSeconds = 0;
            bytesWithoutContent += ((ByteBuf) bytes).readableBytes();
            context.fireChannelRead(bytes);
            if (bytesWithoutContent > MAX_BYTES_WITHOUT_CONTENT) {
                close("it sends bytes that hold no frame");
            }
        }
    }
}
