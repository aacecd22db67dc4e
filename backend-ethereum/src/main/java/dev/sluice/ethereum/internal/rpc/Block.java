package dev.sluice.ethereum.internal.rpc;

import dev.sluice.model.Bytes;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/**
 * A block's header.
 *
 * @param baseFee null on a chain without EIP-1559
 */
public record Block(
        long number,
        Bytes hash,
        Bytes parent,
        long time,
        long gasLimit,
        @Nullable BigInteger baseFee) {}
