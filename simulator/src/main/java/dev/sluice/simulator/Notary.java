package dev.sluice.simulator;

import dev.sluice.chain.Scheme;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.Statement;
import dev.sluice.spi.Signer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A cheap stand-in for signatures, which also remembers who signed what. Anyone could compute one, so the adversary is
 * held to those that it was sent or has the keys for.
 */
final class Notary implements Scheme {
    /** A signature that a client has made. */
    record Signed(Account signer, ChannelId channel, Statement statement) {}

    private record Meaning(ChannelId channel, Statement statement) {}

    private static final Scheme HASHES = new Sha256Scheme(List.of("simulator")) {
        @Override
        protected void checkParams(Params params) {
            // Any bytes serve as a key here.
        }

        @Override
        public boolean verify(Bytes key, Bytes digest, Bytes signature) {
            return signature.equals(signature(key, digest));
        }
    };

    private final Map<Bytes, Meaning> meanings = new HashMap<>();
    private final Map<Bytes, Signed> made = new HashMap<>();
    private final Map<Bytes, Account> owners = new HashMap<>();

    static Bytes signature(Bytes key, Bytes digest) {
        return Sha256Scheme.sha256(new Encoder().raw(key).raw(digest).toBytes());
    }

    Signer signer(Account owner, Bytes key) {
        owners.put(key, owner);
        return new Signer() {
            @Override
            public Bytes publicKey() {
                return key;
            }

            @Override
            public Bytes sign(Bytes digest) {
                Meaning meaning = Objects.requireNonNull(meanings.get(digest));
                Bytes signature = signature(key, digest);
                made.put(signature, new Signed(owner, meaning.channel(), meaning.statement()));
                return signature;
            }
        };
    }

    @Nullable
    Signed lookUp(Bytes signature) {
        return made.get(signature);
    }

    Account owner(Bytes key) {
        return Objects.requireNonNull(owners.get(key));
    }

    @Override
    public ChannelId channelId(Params params) {
        return HASHES.channelId(params);
    }

    @Override
    public Bytes digest(ChannelId channel, Statement statement) {
        Bytes digest = HASHES.digest(channel, statement);
        meanings.put(digest, new Meaning(channel, statement));
        return digest;
    }

    @Override
    public boolean verify(Bytes key, Bytes digest, Bytes signature) {
        return HASHES.verify(key, digest, signature);
    }
}
