package dev.sluice.ethereum.internal.keys;

import dev.sluice.codec.Encoder;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Identity;

/** A proof is the account's public key and its signature of the challenge, for one adjudicator on one chain. */
public final class AccountIdentity implements Identity {
    /** EIP-191's version 0, with which neither a transaction nor typed data can begin. */
    private static final Bytes PREFIX = Bytes.of((byte) 0x19, (byte) 0);

    private static final int KEY_SIZE = 65;
    private static final int SIGNATURE_SIZE = 64;

    private final AccountKey key;
    private final long chainId;
    private final Bytes adjudicator;

    public AccountIdentity(AccountKey key, long chainId, Bytes adjudicator) {
        this.key = key;
        this.chainId = chainId;
        this.adjudicator = adjudicator;
    }

    @Override
    public Account account() {
        return new Account(key.address());
    }

    @Override
    public Bytes prove(Bytes challenge) {
        return new Encoder()
                .raw(key.publicKey())
                .raw(key.sign(digest(challenge)).rs())
                .toBytes();
    }

    @Override
    public boolean verify(Account account, Bytes challenge, Bytes proof) {
        if (proof.size() != KEY_SIZE + SIGNATURE_SIZE) {
            return false;
        }
        Bytes publicKey = Bytes.of(proof.toArray(), 0, KEY_SIZE);
        return Secp256k1.isPublicKey(publicKey)
                && Secp256k1.address(publicKey).equals(account.bytes())
                && Secp256k1.verify(publicKey, digest(challenge), Bytes.of(proof.toArray(), KEY_SIZE, SIGNATURE_SIZE));
    }

    private Bytes digest(Bytes challenge) {
        return Keccak.hash(new Encoder()
                .raw(PREFIX)
                .raw(adjudicator)
                .text("sluice identity 1")
                .number(chainId)
                .bytes(challenge)
                .toBytes());
    }
}
