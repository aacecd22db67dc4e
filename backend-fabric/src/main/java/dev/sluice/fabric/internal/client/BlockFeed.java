package dev.sluice.fabric.internal.client;

import dev.sluice.error.ChainException;
import dev.sluice.model.ChannelId;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.hyperledger.fabric.protos.peer.DeliverResponse;
import org.hyperledger.fabric.protos.peer.FilteredBlock;
import org.hyperledger.fabric.protos.peer.FilteredChaincodeAction;
import org.hyperledger.fabric.protos.peer.TxValidationCode;
import org.jspecify.annotations.Nullable;

/**
 * The chaincode's events, block by block, with no gap across reconnections. It reads filtered blocks, because the
 * gateway's event stream skips blocks without events and so cannot show that it has caught up.
 */
public final class BlockFeed implements AutoCloseable {
    /** Receives each block once, in order. */
    public interface Sink {
        /** A block, and the channels that it changed. Returns at once. */
        void onBlock(FilteredBlock block, List<ChannelId> changed);
    }

    private final Connection connection;
    private final Sink sink;
    private long next;
    private @Nullable Stream stream;
    private String fault = "";

    /** A feed that will begin with block {@code first}. */
    public BlockFeed(Connection connection, long first, Sink sink) {
        this.connection = connection;
        this.next = first;
        this.sink = sink;
    }

    /** Returns once the sink has had every block below {@code height}. Throws {@link ChainException}. */
    public synchronized void reach(long height) throws InterruptedException {
        if (stream == null) {
            Stream opened = new Stream();
            stream = opened;
            opened.cancel = connection.blocks(next, opened);
        }
        long end = System.nanoTime() + TimeUnit.SECONDS.toNanos(Connection.CALL_SECONDS);
        while (next < height) {
            if (stream != null && System.nanoTime() - end >= 0) {
                drop("block " + next + " does not arrive");
            }
            if (stream == null) {
                throw Connection.unavailable("the stream of blocks failed: " + fault, null);
            }
            TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
        }
    }

    /** The number of the block that the sink gets next. */
    synchronized long next() {
        return next;
    }

    /** Leaves out the blocks below {@code height}. */
    synchronized void skipTo(long height) {
        drop("it was moved on");
        next = Math.max(next, height);
    }

    @Override
    public synchronized void close() {
        drop("it is closed");
    }

    private void drop(String why) {
        Stream old = stream;
        stream = null;
        fault = why;
        notifyAll();
        if (old != null) {
            old.cancel.run();
        }
    }

    private synchronized void fail(Stream source, String why) {
        if (source.equals(stream)) {
            drop(why);
        }
    }

    private synchronized void accept(Stream source, DeliverResponse response) {
        if (!response.hasFilteredBlock()) {
            fail(source, "the peer answered " + response.getStatus());
        } else if (response.getFilteredBlock().getNumber() != next) {
            fail(source, "block " + response.getFilteredBlock().getNumber() + " came in place of " + next);
        } else if (source.equals(stream)) {
            sink.onBlock(response.getFilteredBlock(), changedBy(response.getFilteredBlock()));
            next++;
            notifyAll();
        }
    }

    private List<ChannelId> changedBy(FilteredBlock block) {
        return block.getFilteredTransactionsList().stream()
                .filter(transaction -> transaction.getTxValidationCode() == TxValidationCode.VALID)
                .flatMap(transaction -> transaction.getTransactionActions().getChaincodeActionsList().stream())
                .map(FilteredChaincodeAction::getChaincodeEvent)
                .filter(event ->
                        event.getChaincodeId().equals(connection.config().chaincode())
                                && event.getEventName().matches("[0-9a-f]{64}"))
                .map(event -> ChannelId.parse(event.getEventName()))
                .toList();
    }

    private final class Stream implements StreamObserver<DeliverResponse> {
        private Runnable cancel = () -> {};

        @Override
        public void onNext(DeliverResponse response) {
            accept(this, response);
        }

        @Override
        public void onError(Throwable cause) {
            fail(this, Connection.explain(Status.fromThrowable(cause)));
        }

        @Override
        public void onCompleted() {
            fail(this, "the peer ended it");
        }
    }
}
