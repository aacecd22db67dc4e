package dev.sluice.spi;

import dev.sluice.chain.Scheme;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import java.time.Duration;

/** One party's connection to one adjudicator on one chain. */
public interface Backend extends AutoCloseable {
    /** Ids, signing bytes and signature checks. */
    Scheme scheme();

    /** The party's keys. */
    Wallet wallet();

    /** The party's account, and proofs of it. */
    Identity identity();

    /** Deposits and assets. */
    Funder funder();

    /** Disputes, settlement and reports. */
    Adjudicator adjudicator();

    /** The shortest period in which a party can count on seeing a dispute and answering it on this chain. */
    Duration shortestChallengePeriod();

    /**
     * The id that params carry for the app of this name. Returns at once.
     *
     * @throws ConfigException if the backend does not know where that app's on-chain rule is
     */
    default Bytes appId(String name) {
        return Bytes.utf8(name);
    }

    /**
     * Reads an account as people write it on this chain.
     *
     * @throws IllegalArgumentException if it is malformed, or its checksum is wrong
     */
    default Account parseAccount(String text) {
        return new Account(Bytes.fromHex(text));
    }

    /** Ends every thread and connection. The store stays open. */
    @Override
    void close();
}
