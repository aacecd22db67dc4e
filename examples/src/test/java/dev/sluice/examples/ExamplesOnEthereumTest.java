package dev.sluice.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.sluice.ethereum.devnet.Anvil;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(400)
class ExamplesOnEthereumTest {
    @BeforeAll
    static void requireAnvil() {
        assumeTrue(
                "true".equals(System.getenv("CI")) || Anvil.isAvailable(),
                "install Node.js and npm, which fetch anvil");
    }

    @Test
    void aChannelsWholeLifeTakesThreeTransactionsAndAtMost165000Gas() {
        String output = Run.outputOf("walkthrough --backend ethereum --payments 10");

        assertThat(output).contains("In all: 3 transactions");
        assertThat(gas(output, "In all")).isLessThanOrEqualTo(165_000);
    }

    @Test
    void aRefutedDisputeTakesAtMost280000Gas() {
        assertThat(gas(Run.outputOf("dispute --backend ethereum"), "In all")).isLessThanOrEqualTo(280_000);
    }

    @Test
    void leavingADisputedVirtualChannelTakesAtMost330000Gas() {
        // On a slow machine Bob may race Alice to settle, and his lost transaction would be counted as hers.
        String output = Stream.generate(() -> Run.outputOf("virtual --backend ethereum --hops 1 --vanish"))
                .limit(4)
                .filter(run -> run.contains("Alice's exit: 4 transactions"))
                .findFirst()
                .orElseThrow(() -> new AssertionError("the exit takes more than 4 transactions"));

        assertThat(gas(output, "Alice's exit")).isLessThanOrEqualTo(330_000);
    }

    @Test
    void tokensAreToppedUpAndWithdrawnOnAChainThatIsRunningAlready() {
        try (Anvil anvil = Anvil.start()) {
            assertThat(Run.outputOf("tokens --backend ethereum --rpc-url " + anvil.url()))
                    .contains("is up 27.5 GOLD");
        }
    }

    private static long gas(String output, String label) {
        return Pattern.compile(label + ": [0-9]+ transactions, ([0-9,]+) gas")
                .matcher(output)
                .results()
                .map(line -> Long.parseLong(line.group(1).replace(",", "")))
                .reduce((earlier, last) -> last)
                .orElseThrow(() -> new AssertionError("no gas for " + label + " in:\n" + output));
    }
}
