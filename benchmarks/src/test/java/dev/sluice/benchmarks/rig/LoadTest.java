package dev.sluice.benchmarks.rig;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.api.Channel;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LoadTest {
    private Rig rig;
    private Link link;

    @BeforeEach
    void openAChannel(@TempDir Path folder) {
        rig = new Rig(folder);
        Party payee = rig.party(Storage.MEMORY).startListening();
        link = Link.open(rig.party(Storage.MEMORY).startDialling(), payee);
    }

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void aSampleCountsThePaymentsAndStatesThatTheChannelCarried() {
        Sample sample = Load.counting(25, List.of(link), 1);

        assertThat(sample.payments()).isEqualTo(25);
        assertThat(sample.paymentsPerState()).isEqualTo(1);
        assertThat(sample.medianMillis()).isPositive().isLessThanOrEqualTo(sample.p99Millis());
        assertThat(link.atPayee().balance(LocalChain.COIN)).isEqualTo(Rig.UNIT.times(25));
    }

    @Test
    void aPaymentThatWasCountedAndNotMadeFailsTheCheckAtEitherEnd() {
        Load.counting(10, List.of(link), 4);
        link.check();
        link.countPayments(1);

        assertThatThrownBy(link::check).hasMessageContaining("after 11 payments, end 0");
        assertThatThrownBy(link::checkPayee).hasMessageContaining("after 11 payments, end 1");
    }

    @Test
    void aPaymentThatFailsEndsTheMeasurement() {
        Channel channel = link.atPayer();
        channel.pay(channel.balance(LocalChain.COIN)).join();

        assertThatThrownBy(() -> Load.counting(10, List.of(link), 2))
                .isInstanceOf(BenchmarkException.class)
                .hasMessageContaining("a payment failed");
    }
}
