package dev.sluice.ethereum.internal.send;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.ethereum.internal.base.Stored;
import dev.sluice.ethereum.internal.contract.Artifacts;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.model.Bytes;
import org.junit.jupiter.api.Test;

class StoredTransactionTest {
    @Test
    void aTransactionInFormatOneIsRead() {
        Bytes fixture = Artifacts.read(StoredTransactionTest.class, "transaction-1");

        Slot.Signed signed = Stored.decode("transaction/2", fixture, Slot.Signed::read);

        assertThat(signed.deadline()).isEqualTo(1L << 34);
        assertThat(signed.draft().gas()).isEqualTo(92_488);
        assertThat(signed.attempts())
                .containsExactly(new Slot.Attempt(
                        Keccak.hash(signed.raw()),
                        Keccak.hash(signed.draft().message().data()),
                        true));
        assertThat(Stored.encode(signed::write)).isEqualTo(fixture);
    }
}
