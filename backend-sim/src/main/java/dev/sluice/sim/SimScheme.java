package dev.sluice.sim;

import dev.sluice.codec.Sha256Scheme;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Params;
import java.util.List;
import org.bouncycastle.math.ec.rfc8032.Ed25519;

/** SHA-256 and Ed25519, bound to one chain. */
final class SimScheme extends Sha256Scheme {
    private static final int ACCOUNT_BYTES = 20;

    SimScheme(String chainId) {
        super(List.of("sluice sim", "1", chainId));
    }

    static Account accountOf(Bytes publicKey) {
        return new Account(Bytes.of(sha256(publicKey).toArray(), 0, ACCOUNT_BYTES));
    }

    static Account checked(Account account) {
        if (account.bytes().size() != ACCOUNT_BYTES) {
            throw new IllegalArgumentException("a sim account has 20 bytes (40 hexadecimal digits)");
        }
        return account;
    }

    static boolean isSigned(Bytes key, Bytes digest, Bytes signature) {
        return key.size() == Ed25519.PUBLIC_KEY_SIZE
                && signature.size() == Ed25519.SIGNATURE_SIZE
                && Ed25519.verify(signature.toArray(), 0, key.toArray(), 0, digest.toArray(), 0, digest.size());
    }

    @Override
    public boolean verify(Bytes key, Bytes digest, Bytes signature) {
        return isSigned(key, digest, signature);
    }

    @Override
    protected void checkParams(Params params) {
        params.ends().forEach(end -> checked(end.account()));
        for (int member = 0; member < params.members(); member++) {
            Bytes key = params.key(member);
            if (key.size() != Ed25519.PUBLIC_KEY_SIZE || !Ed25519.validatePublicKeyPartial(key.toArray(), 0)) {
                throw new IllegalArgumentException("the key of member " + member + " is not an Ed25519 public key");
            }
        }
    }
}
