package dev.sluice.fabric.devnet;

import com.google.protobuf.ByteString;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.hyperledger.fabric.protos.ledger.queryresult.KV;
import org.hyperledger.fabric.protos.ledger.rwset.NsReadWriteSet;
import org.hyperledger.fabric.protos.ledger.rwset.TxReadWriteSet;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.KVRWSet;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.KVRead;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.KVWrite;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.QueryReads;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.RangeQueryInfo;
import org.hyperledger.fabric.protos.peer.ChaincodeMessage;
import org.hyperledger.fabric.protos.peer.DelState;
import org.hyperledger.fabric.protos.peer.GetState;
import org.hyperledger.fabric.protos.peer.GetStateByRange;
import org.hyperledger.fabric.protos.peer.PutState;
import org.hyperledger.fabric.protos.peer.QueryResponse;
import org.hyperledger.fabric.protos.peer.QueryResultBytes;

/** One run of the chaincode on a snapshot. Its writes are only noted, so it cannot read them back. */
final class Simulation {
    /** The chaincode's last message, which has its response and its one event. */
    final CompletableFuture<ChaincodeMessage> outcome = new CompletableFuture<>();

    private final WorldState snapshot;
    private final Map<String, KVRead> reads = new TreeMap<>();
    private final Map<String, KVWrite> writes = new TreeMap<>();
    private final List<RangeQueryInfo> ranges = new ArrayList<>();

    Simulation(WorldState snapshot) {
        this.snapshot = snapshot;
    }

    /** Answers a request of the chaincode. */
    synchronized ChaincodeMessage answer(ChaincodeMessage request) {
        ChaincodeMessage.Builder answer = ChaincodeMessage.newBuilder()
                .setType(ChaincodeMessage.Type.RESPONSE)
                .setChannelId(request.getChannelId())
                .setTxid(request.getTxid());
        ByteString payload = request.getPayload();
        switch (request.getType()) {
            case GET_STATE -> {
                String key = Rpc.parse(GetState.parser(), payload).getKey();
                reads.put(key, snapshot.read(key));
                answer.setPayload(snapshot.get(key));
            }
            case PUT_STATE -> {
                PutState put = Rpc.parse(PutState.parser(), payload);
                note(KVWrite.newBuilder().setKey(put.getKey()).setValue(put.getValue()));
            }
            case DEL_STATE ->
                note(KVWrite.newBuilder()
                        .setKey(Rpc.parse(DelState.parser(), payload).getKey())
                        .setIsDelete(true));
            case GET_STATE_BY_RANGE -> answer.setPayload(range(Rpc.parse(GetStateByRange.parser(), payload)));
            default ->
                answer.setType(ChaincodeMessage.Type.ERROR)
                        .setPayload(ByteString.copyFromUtf8("the stand-in does not serve " + request.getType()));
        }
        return answer.build();
    }

    synchronized ByteString readWriteSet() {
        KVRWSet set = KVRWSet.newBuilder()
                .addAllReads(reads.values())
                .addAllRangeQueriesInfo(ranges)
                .addAllWrites(writes.values())
                .build();
        return TxReadWriteSet.newBuilder()
                .addNsRwset(NsReadWriteSet.newBuilder()
                        .setNamespace(Network.CHAINCODE)
                        .setRwset(set.toByteString()))
                .build()
                .toByteString();
    }

    private void note(KVWrite.Builder write) {
        writes.put(write.getKey(), write.build());
    }

    private ByteString range(GetStateByRange query) {
        List<KVRead> found = snapshot.range(query.getStartKey(), query.getEndKey());
        ranges.add(RangeQueryInfo.newBuilder()
                .setStartKey(query.getStartKey())
                .setEndKey(query.getEndKey())
                .setItrExhausted(true)
                .setRawReads(QueryReads.newBuilder().addAllKvReads(found))
                .build());
        QueryResponse.Builder response = QueryResponse.newBuilder();
        for (KVRead read : found) {
            KV pair = KV.newBuilder()
                    .setKey(read.getKey())
                    .setValue(snapshot.get(read.getKey()))
                    .build();
            response.addResults(QueryResultBytes.newBuilder().setResultBytes(pair.toByteString()));
        }
        return response.build().toByteString();
    }
}
