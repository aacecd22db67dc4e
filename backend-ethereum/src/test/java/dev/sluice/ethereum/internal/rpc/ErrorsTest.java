package dev.sluice.ethereum.internal.rpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.rpc.RpcException.Kind;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ErrorsTest {
    @ParameterizedTest
    @CsvSource({
        // geth
        "-32000, already known, ALREADY_KNOWN",
        "-32000, nonce too low, NONCE_USED",
        "-32000, replacement transaction underpriced, UNDERPRICED",
        "-32000, insufficient funds for gas * price + value, NO_FUNDS",
        "-32000, txpool is full, REFUSED",
        "3, execution reverted: rate limit of the token, REVERTED",
        // Besu
        "-32000, Known transaction, ALREADY_KNOWN",
        "-32001, Nonce too low, NONCE_USED",
        "-32004, Upfront cost exceeds account balance, NO_FUNDS",
        "-32009, Gas price below configured minimum gas price, UNDERPRICED",
        "-32009, Gas price below current base fee, UNDERPRICED",
        "-32005, Requested range exceeds maximum RPC range limit, REFUSED",
        // Infura and Alchemy
        "-32005, query returned more than 10000 results, REFUSED",
        "-32005, query timeout exceeded, REFUSED",
        "429, Too many concurrent requests, RATE_LIMITED"
    })
    void theErrorsOfNodesAndProvidersAreToldApart(int code, String message, Kind kind) {
        assertThat(Kind.of(code, message)).isEqualTo(kind);
    }

    @Test
    void onlyTheHostOfAUrlIsShown() {
        SecretUrl url = new SecretUrl("https://user:hunter22@rpc.example:8545/v2/abcdef123?token=zyxwvu987");

        assertThat(url).hasToString("rpc.example:8545");
        assertThat(url.scrub("hunter22 abcdef123 zyxwvu987\n")).isEqualTo("*** *** *** ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "wss://rpc.example/s3cret", "rpc.example/s3cret", "https://rpc.example/s3cret key"})
    void aUrlThatIsNotHttpIsRefusedWithoutBeingShown(String url) {
        assertThatThrownBy(() -> new SecretUrl(url))
                .isInstanceOf(ConfigException.class)
                .hasMessageNotContaining("s3cret")
                .hasNoCause();
    }
}
