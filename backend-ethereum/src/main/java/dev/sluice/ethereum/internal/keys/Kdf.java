package dev.sluice.ethereum.internal.keys;

import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.engines.Salsa20Engine;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.util.Pack;

/** The two functions that turn a key file's password into a key. */
final class Kdf {
    private static final long MAX_SCRYPT_BYTES = 1L << 30;
    private static final int MAX_SCRYPT_LANES = 64;
    private static final int BLOCK_BYTES = 128;
    private static final int BLOCK_WORDS = 32;
    private static final int HALF_WORDS = 16;

    private Kdf() {}

    static byte[] pbkdf2(byte[] password, byte[] salt, int rounds, int size) {
        PKCS5S2ParametersGenerator generator = new PKCS5S2ParametersGenerator(new SHA256Digest());
        generator.init(password, salt, rounds);
        return ((KeyParameter) generator.generateDerivedMacParameters(size * 8)).getKey();
    }

    static byte[] scrypt(byte[] password, byte[] salt, int n, int r, int p) {
        if (n < 2 || Integer.bitCount(n) != 1 || r < 1 || r > 1024 || p < 1 || p > MAX_SCRYPT_LANES) {
            throw new IllegalArgumentException("scrypt takes a power of two as n, r up to 1024 and p up to 64");
        }
        long memory = (long) BLOCK_BYTES * n * r;
        if (memory > MAX_SCRYPT_BYTES) {
            throw new IllegalArgumentException("its scrypt settings need more than 1 GiB");
        }
        if (memory > Runtime.getRuntime().maxMemory() * 3 / 4) {
            throw new IllegalArgumentException("its scrypt settings need " + (memory >> 20) + " MiB: raise -Xmx");
        }
        return r == 1 ? scryptWithOneBlock(password, salt, n, p) : SCrypt.generate(password, salt, n, r, p, 32);
    }

    /** RFC 7914 with r = 1. Bouncy Castle refuses a large n there, which the format's own example has. */
    private static byte[] scryptWithOneBlock(byte[] password, byte[] salt, int n, int p) {
        byte[] lanes = pbkdf2(password, salt, 1, p * BLOCK_BYTES);
        int[] table = new int[n * BLOCK_WORDS];
        int[] block = new int[BLOCK_WORDS];
        for (int offset = 0; offset < lanes.length; offset += BLOCK_BYTES) {
            Pack.littleEndianToInt(lanes, offset, block);
            for (int i = 0; i < n; i++) {
                System.arraycopy(block, 0, table, i * BLOCK_WORDS, BLOCK_WORDS);
                mix(block);
            }
            for (int i = 0; i < n; i++) {
                int row = (block[HALF_WORDS] & (n - 1)) * BLOCK_WORDS;
                for (int word = 0; word < BLOCK_WORDS; word++) {
                    block[word] ^= table[row + word];
                }
                mix(block);
            }
            Pack.intToLittleEndian(block, lanes, offset);
        }
        return pbkdf2(password, lanes, 1, 32);
    }

    private static void mix(int[] block) {
        int[] input = new int[HALF_WORDS];
        int[] output = new int[HALF_WORDS];
        for (int half = 0; half < BLOCK_WORDS; half += HALF_WORDS) {
            for (int word = 0; word < HALF_WORDS; word++) {
                input[word] = block[word] ^ block[HALF_WORDS + word];
            }
            Salsa20Engine.salsaCore(8, input, output);
            System.arraycopy(output, 0, block, half, HALF_WORDS);
        }
    }
}
