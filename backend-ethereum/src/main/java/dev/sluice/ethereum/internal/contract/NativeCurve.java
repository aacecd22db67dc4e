package dev.sluice.ethereum.internal.contract;

import fr.acinq.secp256k1.Secp256k1;
import fr.acinq.secp256k1.Secp256k1Exception;
import java.util.Arrays;

/** libsecp256k1, through JNI. Making one fails where the library cannot be loaded. */
final class NativeCurve implements Curve {
    private final Secp256k1 library = Secp256k1.get();

    @Override
    public byte[] publicKey(byte[] privateKey) {
        return library.pubkeyCreate(privateKey);
    }

    @Override
    public byte[] sign(byte[] digest, byte[] privateKey) {
        return library.sign(digest, privateKey);
    }

    @Override
    public boolean verify(byte[] signature, byte[] digest, byte[] publicKey) {
        try {
            return library.verify(signature, digest, publicKey);
        } catch (Secp256k1Exception notOnTheCurve) {
            return false;
        }
    }

    @Override
    public int recoveryId(byte[] signature, byte[] digest, byte[] publicKey) {
        try {
            return Arrays.equals(library.ecdsaRecover(signature, digest, 0), publicKey) ? 0 : 1;
        } catch (Secp256k1Exception recoversToInfinity) {
            return 1;
        }
    }
}
