package dev.sluice.tcp;

import dev.sluice.codec.Encoder;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Identity;

/** An identity without a secret, whose proofs are repeatable and cheap, and fit only their own challenge. */
record PlainIdentity(Account account) implements Identity {
    static PlainIdentity named(String name) {
        return new PlainIdentity(new Account(Bytes.utf8(name)));
    }

    @Override
    public Bytes prove(Bytes challenge) {
        return new Encoder().raw(account.bytes()).raw(challenge).toBytes();
    }

    @Override
    public boolean verify(Account holder, Bytes challenge, Bytes proof) {
        return new PlainIdentity(holder).prove(challenge).equals(proof);
    }
}
