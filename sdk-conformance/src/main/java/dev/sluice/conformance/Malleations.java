package dev.sluice.conformance;

import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Other forms of a signature that a careless check accepts, for the curves and encodings in common use. */
final class Malleations {
    private static final BigInteger SECP256K1_ORDER =
            new BigInteger("fffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141", 16);
    private static final BigInteger P256_ORDER =
            new BigInteger("ffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551", 16);
    private static final BigInteger ED25519_ORDER =
            new BigInteger("1000000000000000000000000000000014def9dea2f79cd65812631a5cf5d3ed", 16);
    private static final int WORD = 32;
    private static final byte DER_SEQUENCE = 0x30;
    private static final byte DER_INTEGER = 2;

    private Malleations() {}

    static List<Bytes> of(Bytes signature) {
        byte[] bytes = signature.toArray();
        List<byte[]> forms = new ArrayList<>(List.of(
                new byte[0],
                new byte[bytes.length],
                Arrays.copyOf(bytes, bytes.length - 1),
                Arrays.copyOf(bytes, bytes.length + 1),
                flipped(bytes, bytes.length / 4, 1),
                flipped(bytes, bytes.length / 2, 0x80),
                flipped(bytes, bytes.length - 1, 1)));
        for (BigInteger order : List.of(SECP256K1_ORDER, P256_ORDER)) {
            if (bytes.length == 2 * WORD || bytes.length == 2 * WORD + 1) {
                byte[] high = withS(bytes, word(order.subtract(new BigInteger(1, bytes, WORD, WORD))));
                forms.add(high);
                if (bytes.length > 2 * WORD) {
                    // The recovery id is 0 or 1, or 27 or 28, and changes with the sign of S.
                    forms.add(flipped(high, 2 * WORD, bytes[2 * WORD] > 1 ? 27 ^ 28 : 1));
                }
            } else if (bytes[0] == DER_SEQUENCE && bytes[1] == bytes.length - 2) {
                forms.add(derWithNegatedS(bytes, order));
            }
        }
        if (bytes.length == 2 * WORD) {
            BigInteger s = new BigInteger(1, reversed(Arrays.copyOfRange(bytes, WORD, 2 * WORD)));
            forms.add(withS(bytes, reversed(word(s.add(ED25519_ORDER)))));
        }
        return forms.stream()
                .map(Bytes::of)
                .filter(form -> !form.equals(signature))
                .toList();
    }

    private static byte[] derWithNegatedS(byte[] der, BigInteger order) {
        int startOfS = 4 + der[3];
        byte[] s = order.subtract(new BigInteger(der, startOfS + 2, der[startOfS + 1]))
                .toByteArray();
        return ByteBuffer.allocate(startOfS + 2 + s.length)
                .put(DER_SEQUENCE)
                .put((byte) (startOfS + s.length))
                .put(der, 2, startOfS - 2)
                .put(DER_INTEGER)
                .put((byte) s.length)
                .put(s)
                .array();
    }

    private static byte[] withS(byte[] signature, byte[] s) {
        return ByteBuffer.wrap(signature.clone()).put(WORD, s).array();
    }

    private static byte[] flipped(byte[] bytes, int index, int mask) {
        byte[] copy = bytes.clone();
        copy[index] = (byte) (copy[index] ^ mask);
        return copy;
    }

    private static byte[] word(BigInteger value) {
        byte[] word = new byte[WORD];
        for (int i = 0; i < WORD; i++) {
            word[i] = value.shiftRight(8 * (WORD - 1 - i)).byteValue();
        }
        return word;
    }

    private static byte[] reversed(byte[] bytes) {
        byte[] copy = new byte[bytes.length];
        for (int i = 0; i < bytes.length; i++) {
            copy[i] = bytes[bytes.length - 1 - i];
        }
        return copy;
    }
}
