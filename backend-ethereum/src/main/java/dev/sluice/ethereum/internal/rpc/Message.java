package dev.sluice.ethereum.internal.rpc;

import dev.sluice.model.Bytes;
import java.math.BigInteger;

/**
 * What a transaction or a simulated call asks of the EVM.
 *
 * @param to empty to create a contract
 */
public record Message(Bytes to, BigInteger value, Bytes data) {
    public Message(Bytes to, Bytes data) {
        this(to, BigInteger.ZERO, data);
    }
}
