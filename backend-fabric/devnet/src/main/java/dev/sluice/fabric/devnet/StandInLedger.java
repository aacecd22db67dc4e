package dev.sluice.fabric.devnet;

import dev.sluice.fabric.internal.client.Threads;
import io.grpc.Status;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.hyperledger.fabric.protos.common.Envelope;
import org.hyperledger.fabric.protos.common.HeaderType;
import org.hyperledger.fabric.protos.common.Payload;
import org.hyperledger.fabric.protos.gateway.CommitStatusResponse;
import org.hyperledger.fabric.protos.ledger.rwset.TxReadWriteSet;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.KVRWSet;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.Version;
import org.hyperledger.fabric.protos.peer.ChaincodeAction;
import org.hyperledger.fabric.protos.peer.ChaincodeActionPayload;
import org.hyperledger.fabric.protos.peer.ChaincodeEvent;
import org.hyperledger.fabric.protos.peer.FilteredBlock;
import org.hyperledger.fabric.protos.peer.FilteredChaincodeAction;
import org.hyperledger.fabric.protos.peer.FilteredTransaction;
import org.hyperledger.fabric.protos.peer.FilteredTransactionActions;
import org.hyperledger.fabric.protos.peer.ProposalResponsePayload;
import org.hyperledger.fabric.protos.peer.Transaction;
import org.hyperledger.fabric.protos.peer.TxValidationCode;

/** The stand-in's orderer and committer. Every signed transaction gets into a block, and only then is it judged. */
final class StandInLedger implements AutoCloseable {
    private static final long BATCH_MILLIS = 10;

    private record Ordered(String id, boolean endorsed, KVRWSet readsAndWrites, ChaincodeEvent event) {}

    private final Membership membership;
    private final Threads threads = new Threads("orderer");
    private final ScheduledExecutorService cutter = Executors.newSingleThreadScheduledExecutor(threads);
    private final List<Ordered> batch = new ArrayList<>();
    private final List<FilteredBlock> blocks = new ArrayList<>(List.of(FilteredBlock.getDefaultInstance()));
    private final Map<String, CompletableFuture<CommitStatusResponse>> statuses = new HashMap<>();
    private final Map<Consumer<FilteredBlock>, Long> followers = new HashMap<>();
    private WorldState state = new WorldState();

    StandInLedger(Membership membership) {
        this.membership = membership;
    }

    void order(Envelope envelope) {
        Payload payload = Rpc.parse(Payload.parser(), envelope.getPayload());
        String id = membership
                .admit(payload.getHeader(), envelope.getPayload(), envelope.getSignature())
                .getTxId();
        Transaction transaction = Rpc.parse(Transaction.parser(), payload.getData());
        if (transaction.getActionsCount() != 1) {
            throw Rpc.refusal(Status.INVALID_ARGUMENT, "a transaction has one action");
        }
        ChaincodeActionPayload action = Rpc.parse(
                ChaincodeActionPayload.parser(), transaction.getActions(0).getPayload());
        ProposalResponsePayload response =
                Rpc.parse(ProposalResponsePayload.parser(), action.getAction().getProposalResponsePayload());
        ChaincodeAction result = Rpc.parse(ChaincodeAction.parser(), response.getExtension());
        KVRWSet.Builder readsAndWrites = KVRWSet.newBuilder();
        Rpc.parse(TxReadWriteSet.parser(), result.getResults())
                .getNsRwsetList()
                .forEach(set -> readsAndWrites.mergeFrom(Rpc.parse(KVRWSet.parser(), set.getRwset())));
        boolean endorsed = membership.isEndorsed(action.getAction())
                && response.getProposalHash()
                        .equals(StandInEndorser.proposalHash(
                                payload.getHeader(), action.getChaincodeProposalPayload()));
        enqueue(new Ordered(
                id, endorsed, readsAndWrites.build(), Rpc.parse(ChaincodeEvent.parser(), result.getEvents())));
    }

    synchronized WorldState state() {
        return state;
    }

    synchronized long height() {
        return blocks.size();
    }

    /** Completes with the verdict on the first transaction with this id, whenever that comes. */
    synchronized CompletableFuture<CommitStatusResponse> status(String id) {
        return statuses.computeIfAbsent(id, unseen -> new CompletableFuture<>());
    }

    synchronized void follow(long first, Consumer<FilteredBlock> reader) {
        blocks.stream().filter(block -> block.getNumber() >= first).forEach(reader);
        followers.put(reader, first);
    }

    synchronized void unfollow(Consumer<FilteredBlock> reader) {
        followers.remove(reader);
    }

    @Override
    public void close() {
        cutter.shutdownNow();
        threads.join();
    }

    private synchronized void enqueue(Ordered transaction) {
        if (batch.isEmpty()) {
            cutter.schedule(this::cut, BATCH_MILLIS, TimeUnit.MILLISECONDS);
        }
        batch.add(transaction);
    }

    private synchronized void cut() {
        state = new WorldState(state);
        FilteredBlock.Builder block =
                FilteredBlock.newBuilder().setChannelId(Network.CHANNEL).setNumber(blocks.size());
        for (Ordered transaction : batch) {
            Version version = Version.newBuilder()
                    .setBlockNum(block.getNumber())
                    .setTxNum(block.getFilteredTransactionsCount())
                    .build();
            TxValidationCode verdict = judge(transaction, version);
            status(transaction.id())
                    .complete(CommitStatusResponse.newBuilder()
                            .setResult(verdict)
                            .setBlockNumber(block.getNumber())
                            .build());
            block.addFilteredTransactions(filtered(transaction, verdict));
        }
        batch.clear();
        FilteredBlock done = block.build();
        blocks.add(done);
        followers.forEach((reader, first) -> {
            if (done.getNumber() >= first) {
                reader.accept(done);
            }
        });
    }

    private TxValidationCode judge(Ordered transaction, Version version) {
        if (status(transaction.id()).isDone()) {
            return TxValidationCode.DUPLICATE_TXID;
        }
        return transaction.endorsed()
                ? state.commit(transaction.readsAndWrites(), version)
                : TxValidationCode.ENDORSEMENT_POLICY_FAILURE;
    }

    /** As in Fabric, an invalid transaction keeps its event, and no event keeps its payload. */
    private static FilteredTransaction filtered(Ordered transaction, TxValidationCode verdict) {
        return FilteredTransaction.newBuilder()
                .setTxid(transaction.id())
                .setType(HeaderType.ENDORSER_TRANSACTION)
                .setTxValidationCode(verdict)
                .setTransactionActions(FilteredTransactionActions.newBuilder()
                        .addChaincodeActions(FilteredChaincodeAction.newBuilder()
                                .setChaincodeEvent(
                                        transaction.event().toBuilder().clearPayload())))
                .build();
    }
}
