package dev.sluice.ethereum.internal.rpc;

import dev.sluice.model.Bytes;

/** How a transaction in a block ended. */
public record Receipt(Bytes transaction, long block, boolean succeeded) {}
