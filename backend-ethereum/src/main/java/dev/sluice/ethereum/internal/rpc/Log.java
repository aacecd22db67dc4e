package dev.sluice.ethereum.internal.rpc;

import dev.sluice.model.Bytes;
import java.util.List;

/** An event, and its place in the chain. */
public record Log(long block, long index, Bytes blockHash, Bytes transaction, List<Bytes> topics, Bytes data) {}
