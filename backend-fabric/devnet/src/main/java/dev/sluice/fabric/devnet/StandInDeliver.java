package dev.sluice.fabric.devnet;

import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.function.Consumer;
import org.hyperledger.fabric.protos.common.Envelope;
import org.hyperledger.fabric.protos.common.Payload;
import org.hyperledger.fabric.protos.orderer.SeekInfo;
import org.hyperledger.fabric.protos.peer.DeliverGrpc;
import org.hyperledger.fabric.protos.peer.DeliverResponse;
import org.hyperledger.fabric.protos.peer.FilteredBlock;

/** A stand-in peer's stream of filtered blocks, from a given number on. */
final class StandInDeliver extends DeliverGrpc.DeliverImplBase {
    private final Membership membership;
    private final StandInLedger ledger;

    StandInDeliver(Membership membership, StandInLedger ledger) {
        this.membership = membership;
        this.ledger = ledger;
    }

    @Override
    public StreamObserver<Envelope> deliverFiltered(StreamObserver<DeliverResponse> caller) {
        Consumer<FilteredBlock> reader = block -> caller.onNext(
                DeliverResponse.newBuilder().setFilteredBlock(block).build());
        ((ServerCallStreamObserver<DeliverResponse>) caller).setOnCancelHandler(() -> ledger.unfollow(reader));
        return new StreamObserver<>() {
            @Override
            public void onNext(Envelope request) {
                try {
                    Payload payload = Rpc.parse(Payload.parser(), request.getPayload());
                    membership.admit(payload.getHeader(), request.getPayload(), request.getSignature());
                    SeekInfo seek = Rpc.parse(SeekInfo.parser(), payload.getData());
                    ledger.follow(seek.getStart().getSpecified().getNumber(), reader);
                } catch (StatusRuntimeException e) {
                    caller.onError(e);
                }
            }

            @Override
            public void onError(Throwable cause) {
                ledger.unfollow(reader);
            }

            @Override
            public void onCompleted() {
                // The caller has no more requests, but still wants the blocks.
            }
        };
    }
}
