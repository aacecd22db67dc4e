package dev.sluice.fabric.internal.client;

import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.error.FormatException;
import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.fabric.internal.common.Holder;
import dev.sluice.fabric.internal.common.P256;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Signer;

/** A proof shows what the account is a hash of, and signs the challenge with the key in there. */
final class FabricIdentity implements Identity {
    private final Holder holder;
    private final Account account;
    private final Signer key;
    private final Deployment deployment;

    FabricIdentity(Holder holder, Signer key, Deployment deployment) {
        this.holder = holder;
        this.account = holder.account();
        this.key = key;
        this.deployment = deployment;
    }

    @Override
    public Account account() {
        return account;
    }

    @Override
    public Bytes prove(Bytes challenge) {
        return Formats.encode(
                key.sign(digest(account, challenge)),
                (out, signature) -> out.value(holder, Holder::write).bytes(signature));
    }

    @Override
    public boolean verify(Account claimed, Bytes challenge, Bytes proof) {
        try {
            return Formats.decode(proof, in -> {
                Holder prover = Holder.read(in);
                Bytes signature = ModelCodec.id(in);
                return prover.account().equals(claimed)
                        && P256.verify(prover.key(), digest(claimed, challenge), signature);
            });
        } catch (FormatException e) {
            return false;
        }
    }

    /** The same key signs transactions. Those are protobuf messages, and none of these begins with a zero byte. */
    private Bytes digest(Account prover, Bytes challenge) {
        return Sha256Scheme.sha256(new Encoder()
                .number(0)
                .text("sluice/fabric/1/identity")
                .text(deployment.instance())
                .value(prover, ModelCodec::write)
                .bytes(challenge)
                .toBytes());
    }
}
