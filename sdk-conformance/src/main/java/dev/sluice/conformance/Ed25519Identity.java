package dev.sluice.conformance;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Identity;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;

/** An identity whose account is its public key. */
final class Ed25519Identity implements Identity {
    private static final String ALGORITHM = "Ed25519";

    private final KeyPair keys;
    private final Account account;

    Ed25519Identity() {
        try {
            keys = KeyPairGenerator.getInstance(ALGORITHM).generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
        account = new Account(Bytes.of(keys.getPublic().getEncoded()));
    }

    @Override
    public Account account() {
        return account;
    }

    @Override
    public Bytes prove(Bytes challenge) {
        try {
            Signature signature = Signature.getInstance(ALGORITHM);
            signature.initSign(keys.getPrivate());
            signature.update(challenge.toArray());
            return Bytes.of(signature.sign());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public boolean verify(Account holder, Bytes challenge, Bytes proof) {
        try {
            Signature signature = Signature.getInstance(ALGORITHM);
            signature.initVerify(KeyFactory.getInstance(ALGORITHM)
                    .generatePublic(new X509EncodedKeySpec(holder.bytes().toArray())));
            signature.update(challenge.toArray());
            return signature.verify(proof.toArray());
        } catch (GeneralSecurityException | RuntimeException e) {
            return false;
        }
    }
}
