package dev.sluice.sim;

import dev.sluice.codec.Encoder;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Signer;
import dev.sluice.spi.Wallet;
import java.security.SecureRandom;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** Derives the account's key and every channel's from one secret. */
final class SimWallet implements Wallet {
    static final int SECRET_BYTES = 32;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final Bytes secret;
    private final Signer accountKey;

    SimWallet(Bytes secret) {
        this.secret = secret;
        this.accountKey = derive("account", Bytes.EMPTY);
    }

    static Bytes random(int size) {
        byte[] bytes = new byte[size];
        RANDOM.nextBytes(bytes);
        return Bytes.of(bytes);
    }

    Account account() {
        return SimScheme.accountOf(accountKey.publicKey());
    }

    @Override
    public Signer accountKey() {
        return accountKey;
    }

    @Override
    public Signer channelKey(Bytes seed) {
        return derive("channel", seed);
    }

    private Signer derive(String purpose, Bytes seed) {
        byte[] info = new Encoder().text(purpose).bytes(seed).toBytes().toArray();
        HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
        hkdf.init(new HKDFParameters(secret.toArray(), null, info));
        byte[] privateKey = new byte[Ed25519.SECRET_KEY_SIZE];
        hkdf.generateBytes(privateKey, 0, privateKey.length);
        return new Key(privateKey);
    }

    private static final class Key implements Signer {
        private final byte[] privateKey;
        private final byte[] publicKey = new byte[Ed25519.PUBLIC_KEY_SIZE];

        Key(byte[] privateKey) {
            this.privateKey = privateKey;
            Ed25519.generatePublicKey(privateKey, 0, publicKey, 0);
        }

        @Override
        public Bytes publicKey() {
            return Bytes.of(publicKey);
        }

        @Override
        public Bytes sign(Bytes digest) {
            byte[] signature = new byte[Ed25519.SIGNATURE_SIZE];
            Ed25519.sign(privateKey, 0, publicKey, 0, digest.toArray(), 0, digest.size(), signature, 0);
            return Bytes.of(signature);
        }
    }
}
