package dev.sluice.ethereum.internal.send;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FeesTest {
    @Test
    void anyOfferCanBeReplacedUntilOneStandsAtTheCap() {
        Random random = new Random(1559);
        for (int i = 0; i < 2000; i++) {
            BigInteger cap = new BigInteger(1 + random.nextInt(45), random).add(BigInteger.valueOf(100));
            BigInteger max = new BigInteger(1 + random.nextInt(45), random);
            Fees offer = new Fees(max, max.shiftRight(random.nextInt(50))).under(cap, false);

            while (offer.max().compareTo(cap) < 0) {
                Fees next = (random.nextBoolean() ? offer.raised() : offer.doubled()).under(cap, true);
                assertThat(next.replaces(offer)).as("%s after %s", next, offer).isTrue();
                assertThat(next.tip()).isLessThanOrEqualTo(next.max());
                offer = next;
            }
            assertThat(offer.max()).isEqualTo(cap);
        }
    }

    @Test
    void aReplacementRaisesBothPartsByATenth() {
        Fees old = fees(100, 10);

        assertThat(fees(110, 11).replaces(old)).isTrue();
        assertThat(fees(109, 11).replaces(old)).isFalse();
        assertThat(fees(200, 10).replaces(old)).isFalse();
    }

    private static Fees fees(long max, long tip) {
        return new Fees(BigInteger.valueOf(max), BigInteger.valueOf(tip));
    }
}
