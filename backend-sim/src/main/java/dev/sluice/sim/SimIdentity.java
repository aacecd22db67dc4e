package dev.sluice.sim;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.error.FormatException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Signer;
import java.util.Optional;

/** A proof is the account's public key and its signature of the challenge. */
final class SimIdentity implements Identity {
    private final Signer key;
    private final Account account;

    SimIdentity(Signer key) {
        this.key = key;
        this.account = SimScheme.accountOf(key.publicKey());
    }

    /** The account that made the proof, if it holds. */
    static Optional<Account> prover(Bytes challenge, Bytes proof) {
        try {
            return Decoder.decode(proof, in -> {
                Bytes publicKey = ModelCodec.id(in);
                return SimScheme.isSigned(publicKey, digest(challenge), ModelCodec.id(in))
                        ? Optional.of(SimScheme.accountOf(publicKey))
                        : Optional.empty();
            });
        } catch (FormatException e) {
            return Optional.empty();
        }
    }

    @Override
    public Account account() {
        return account;
    }

    @Override
    public Bytes prove(Bytes challenge) {
        return new Encoder()
                .bytes(key.publicKey())
                .bytes(key.sign(digest(challenge)))
                .toBytes();
    }

    @Override
    public boolean verify(Account claimed, Bytes challenge, Bytes proof) {
        return prover(challenge, proof).filter(claimed::equals).isPresent();
    }

    private static Bytes digest(Bytes challenge) {
        return Sha256Scheme.sha256(
                new Encoder().text("sluice sim identity 1").bytes(challenge).toBytes());
    }
}
