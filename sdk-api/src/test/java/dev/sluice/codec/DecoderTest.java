package dev.sluice.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DecoderTest {
    @Property(seed = "1", tries = 200)
    void valuesReadBackAsWritten(
            @ForAll @LongRange(min = 0) long number, @ForAll BigInteger integer, @ForAll byte[] bytes) {
        Bytes encoded = new Encoder()
                .number(number)
                .integer(integer)
                .bytes(Bytes.of(bytes))
                .toBytes();

        List<Object> read = Decoder.decode(encoded, in -> List.of(in.number(), in.integer(), in.bytes(bytes.length)));
        assertThat(read).containsExactly(number, integer, Bytes.of(bytes));
    }

    @ParameterizedTest
    @CsvSource({
        "8000,a number is padded",
        "ffffffffffffffffff01,a number is too long",
        "00020001,an integer is padded",
        "0000,an integer is empty",
        "00010101ff,not UTF-8",
        "00010109,more than the limit",
        "0001010261,end too early",
        "0001010000,bytes follow the end"
    })
    void everyOtherEncodingIsRefusedWithItsCause(String hex, String cause) {
        assertThatThrownBy(
                        () -> Decoder.decode(Bytes.fromHex(hex), in -> List.of(in.number(), in.integer(), in.text(8))))
                .isInstanceOf(FormatException.class)
                .hasMessageContaining(cause);
    }
}
