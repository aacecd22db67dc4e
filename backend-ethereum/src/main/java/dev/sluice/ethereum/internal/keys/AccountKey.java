package dev.sluice.ethereum.internal.keys;

import dev.sluice.error.ChainException;
import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Signer;

/** Signs for the chain with the account's key, which may be in a service that fails or answers wrongly. */
public final class AccountKey {
    /** A signature, and the 27 or 28 with which the chain recovers its signer. */
    public record Signature(int v, Bytes rs) {}

    private final Signer signer;
    private final Bytes publicKey;
    private final Bytes address;

    public AccountKey(Signer signer) {
        this.signer = signer;
        this.publicKey = signer.publicKey();
        if (!Secp256k1.isPublicKey(publicKey)) {
            throw new ConfigException("the wallet's account key must be a point on secp256k1, as 0x04, x and y");
        }
        this.address = Secp256k1.address(publicKey);
    }

    public Bytes address() {
        return address;
    }

    Bytes publicKey() {
        return publicKey;
    }

    public Signature sign(Bytes digest) {
        Bytes rs;
        try {
            rs = signer.sign(digest);
        } catch (RuntimeException e) {
            throw new ChainException(ChainException.Reason.UNAVAILABLE, "the wallet did not sign: " + e, e);
        }
        int recoveryId = Secp256k1.recoveryId(publicKey, digest, rs);
        if (recoveryId < 0) {
            throw new ChainException(
                    ChainException.Reason.BAD_SIGNATURE,
                    "the wallet's signature is not its account's: it must be 64 bytes, r and the low s");
        }
        return new Signature(27 + recoveryId, rs);
    }
}
