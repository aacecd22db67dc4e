package dev.sluice.fabric.devnet;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.KVRWSet;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.KVRead;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.KVWrite;
import org.hyperledger.fabric.protos.ledger.rwset.kvrwset.Version;
import org.hyperledger.fabric.protos.peer.TxValidationCode;

/** The stand-in's keys and their versions, as of one block. It does not change once that block is committed. */
final class WorldState {
    private record Value(ByteString bytes, Version version) {}

    private final NavigableMap<String, Value> values;

    WorldState() {
        values = new TreeMap<>();
    }

    WorldState(WorldState before) {
        values = new TreeMap<>((SortedMap<String, Value>) before.values);
    }

    ByteString get(String key) {
        Value value = values.get(key);
        return value == null ? ByteString.EMPTY : value.bytes();
    }

    KVRead read(String key) {
        Value value = values.get(key);
        KVRead.Builder read = KVRead.newBuilder().setKey(key);
        return (value == null ? read : read.setVersion(value.version())).build();
    }

    List<KVRead> range(String first, String limit) {
        return values.subMap(first, limit).keySet().stream().map(this::read).toList();
    }

    /** Applies the writes, if all that the transaction read is still as it was. */
    TxValidationCode commit(KVRWSet transaction, Version version) {
        if (!transaction.getReadsList().stream().allMatch(seen -> seen.equals(read(seen.getKey())))) {
            return TxValidationCode.MVCC_READ_CONFLICT;
        }
        if (!transaction.getRangeQueriesInfoList().stream()
                .allMatch(seen ->
                        seen.getRawReads().getKvReadsList().equals(range(seen.getStartKey(), seen.getEndKey())))) {
            return TxValidationCode.PHANTOM_READ_CONFLICT;
        }
        for (KVWrite write : transaction.getWritesList()) {
            if (write.getIsDelete()) {
                values.remove(write.getKey());
            } else {
                values.put(write.getKey(), new Value(write.getValue(), version));
            }
        }
        return TxValidationCode.VALID;
    }
}
