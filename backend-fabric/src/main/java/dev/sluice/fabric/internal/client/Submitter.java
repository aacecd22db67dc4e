package dev.sluice.fabric.internal.client;

import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.model.Bytes;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.hyperledger.fabric.client.CommitStatusException;
import org.hyperledger.fabric.client.EndorseException;
import org.hyperledger.fabric.client.Status;
import org.hyperledger.fabric.client.SubmitException;
import org.hyperledger.fabric.client.SubmittedTransaction;
import org.hyperledger.fabric.client.Transaction;
import org.hyperledger.fabric.protos.peer.TxValidationCode;

/**
 * Gets a request committed, at most once. It makes a new transaction only when the one before is known to be void.
 * One whose fate is unknown is sent again as it is, and Fabric commits no transaction id twice.
 */
public final class Submitter {
    private static final long FIRST_PAUSE_MILLIS = 20;
    private static final long LONGEST_QUICK_PAUSE_MILLIS = 1000;
    private static final long LONGEST_PAUSE_MILLIS = 10_000;
    private static final long PAUSE_PER_WORK = 3;

    /**
     * A valid transaction.
     *
     * @param block the number of its block
     * @param result what the chaincode returned
     */
    public record Committed(long block, Bytes result) {}

    private final Connection connection;

    /** A submitter on this link. */
    public Submitter(Connection connection) {
        this.connection = connection;
    }

    /** Blocks until the request is committed. Throws {@link ChainException}, naming the step that failed. */
    public Committed submit(Request request) {
        return submit(setback -> request);
    }

    /** The same, for a request that is made anew for each try, from what went wrong with the one before. */
    Committed submit(Function<String, Request> requests) {
        Patience patience = new Patience();
        String setback = "";
        while (true) {
            Request request = requests.apply(setback);
            try {
                Transaction transaction = connection.propose(request).endorse();
                Status status = commit(request, transaction, patience);
                if (status.isSuccessful()) {
                    return new Committed(status.getBlockNumber(), Bytes.of(transaction.getResult()));
                }
                setback = "the commit of " + request.what() + " failed: " + status.getCode();
                if (!isConflict(status.getCode())) {
                    throw Connection.unavailable(setback, null);
                }
                // A rival may be writing in every block, so no time is given away.
                patience.require(setback);
            } catch (EndorseException e) {
                throwIfRefused(request);
                setback = "the endorsement of " + request.what() + " failed: " + Connection.explain(e);
                patience.pause(setback);
            }
        }
    }

    private static boolean isConflict(TxValidationCode code) {
        return code == TxValidationCode.MVCC_READ_CONFLICT || code == TxValidationCode.PHANTOM_READ_CONFLICT;
    }

    /** Only this client's own peer is believed. Another endorser may be a block behind, or lying. */
    private void throwIfRefused(Request request) {
        try {
            connection.query(request);
        } catch (ChainException e) {
            if (e.reason() != Reason.UNAVAILABLE) {
                throw e;
            }
        }
    }

    private Status commit(Request request, Transaction transaction, Patience patience) {
        String subject = request.what() + " (transaction " + transaction.getTransactionId() + ")";
        SubmittedTransaction sent = null;
        while (true) {
            try {
                if (sent == null) {
                    sent = transaction.submitAsync();
                }
                Status status = sent.getStatus();
                if (status.getCode() != TxValidationCode.DUPLICATE_TXID) {
                    return status;
                }
                patience.pause("the commit status of " + subject + " is that of a repeat, not of the original");
            } catch (SubmitException e) {
                patience.pause("the ordering of " + subject + " failed: " + Connection.explain(e));
            } catch (CommitStatusException e) {
                if (e.getStatus().getCode() == io.grpc.Status.Code.DEADLINE_EXCEEDED) {
                    // An orderer can lose a transaction that it has accepted.
                    sent = null;
                }
                patience.pause("the commit status of " + subject + " is unknown: " + Connection.explain(e));
            }
        }
    }

    /** The time that one request may take, and the pauses between its tries. */
    private final class Patience {
        private final long end =
                System.nanoTime() + connection.config().timeout().toNanos();
        private long pauseMillis = FIRST_PAUSE_MILLIS;
        private long triedFrom = System.nanoTime();

        void require(String setback) {
            if (System.nanoTime() - end >= 0) {
                throw Connection.unavailable(setback, null);
            }
        }

        void pause(String setback) {
            require(setback);
            // A peer commits only between simulations, so retries that keep a slow one busy make it lag further.
            long tookMillis = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - triedFrom);
            long millis = Math.min(Math.max(pauseMillis, PAUSE_PER_WORK * tookMillis), LONGEST_PAUSE_MILLIS);
            try {
                Thread.sleep(ThreadLocalRandom.current().nextLong(millis / 2, millis));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw Connection.unavailable(setback, e);
            }
            pauseMillis = Math.min(2 * pauseMillis, LONGEST_QUICK_PAUSE_MILLIS);
            triedFrom = System.nanoTime();
        }
    }
}
