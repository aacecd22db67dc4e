package dev.sluice.ethereum.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.model.Bytes;
import java.math.BigInteger;

/** JSON-RPC's two encodings, quantities and data. A malformed one counts as a failure of the endpoint. */
public final class Hex {
    private static final int MAX_QUANTITY_LENGTH = 66;
    /** Far above any block number, time or amount of gas, and low enough that sums of them cannot overflow. */
    private static final int MAX_NUMBER_BITS = 60;

    private Hex() {}

    public static String of(long quantity) {
        return "0x" + Long.toHexString(quantity);
    }

    public static String of(BigInteger quantity) {
        return "0x" + quantity.toString(16);
    }

    public static BigInteger quantity(JsonNode value) {
        String text = value.asText();
        if (text.length() > MAX_QUANTITY_LENGTH || !text.matches("0x[0-9a-fA-F]+")) {
            throw malformed("quantity");
        }
        return new BigInteger(text.substring(2), 16);
    }

    public static long number(JsonNode value) {
        BigInteger quantity = quantity(value);
        if (quantity.bitLength() > MAX_NUMBER_BITS) {
            throw malformed("number");
        }
        return quantity.longValue();
    }

    public static Bytes data(JsonNode value) {
        if (!value.asText().startsWith("0x")) {
            throw malformed("byte string");
        }
        try {
            return Bytes.fromHex(value.asText());
        } catch (IllegalArgumentException e) {
            throw malformed("byte string");
        }
    }

    static Bytes hash(JsonNode value) {
        Bytes hash = data(value);
        if (hash.size() != 32) {
            throw malformed("hash");
        }
        return hash;
    }

    static RpcException malformed(String what) {
        return new RpcException(RpcException.Kind.UNREACHABLE, "an answer holds a malformed " + what);
    }
}
