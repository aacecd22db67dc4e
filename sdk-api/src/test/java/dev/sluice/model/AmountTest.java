package dev.sluice.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigInteger;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.BigRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AmountTest {
    private static final Asset ETH = new Asset(Bytes.utf8("eth"), "ETH", 18);

    @ParameterizedTest
    @CsvSource({
        "1,1000000000000000000",
        "0.25,250000000000000000",
        ".5,500000000000000000",
        "5e-18,5",
        "5E-18,5",
        "0,0",
        "0.0000000000000000010,1"
    })
    void wholeUnitsAreReadExactly(String text, BigInteger units) {
        assertThat(ETH.amount(text).units()).isEqualTo(units);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "0.0000000000000000015|finer than ETH",
                "1e-19|finer than ETH",
                "-1|not an amount",
                "1,5|not an amount",
                "''|not an amount",
                "NaN|not an amount",
                "1e999999999|not an amount",
                "1e999|cannot exceed",
                "340282366920938463464|cannot exceed"
            })
    void whatCannotBeHeldExactlyIsRefusedAndNeverRounded(String text, String cause) {
        assertThatThrownBy(() -> ETH.amount(text)).hasMessageContaining(cause);
    }

    @Property(seed = "1", tries = 200)
    void whatIsPrintedReadsBackTheSame(
            @ForAll @BigRange(min = "0", max = "340282366920938463463374607431768211455") BigInteger units,
            @ForAll @IntRange(max = 38) int decimals) {
        Asset asset = new Asset(Bytes.utf8("any"), "ANY", decimals);

        assertThat(asset.amount(asset.units(units).toDecimal()).units()).isEqualTo(units);
    }

    @Test
    void aTokenThatCallsItselfEthIsNotEth() {
        Asset impostor = new Asset(Bytes.utf8("other"), "ETH", 18);

        assertThatThrownBy(() -> ETH.units(1).plus(impostor.units(1))).hasMessageContaining("cannot mix");
    }
}
