package dev.sluice.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.examples.support.Arguments;
import dev.sluice.examples.support.ExampleFailure;
import dev.sluice.examples.support.Stage;
import dev.sluice.model.Account;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(400)
class ExamplesOnSimTest {
    @ParameterizedTest(name = "{0}")
    @CsvSource(
            delimiter = '|',
            value = {
                "walkthrough --payments 7  | is up 0.000009 SIM      | In all: 3 transactions",
                "walkthrough --payments=0  | is even in SIM          | In all: 3 transactions",
                "dispute                   | is up 0.75 SIM          | In all: 5 transactions",
                "dispute --tower           | is up 0.75 SIM          | watchtower runs in process",
                "tictactoe                 | is up 0.25 SIM          | In all: 3 transactions",
                "tictactoe --stall         | is up 0.25 SIM          | X.O / OO. / XXX on chain",
                "virtual --hops 0          | is down 0.2 SIM         | In all: 3 transactions",
                "virtual --hops 3          | is down 0.203 SIM       | In all: 12 transactions",
                "virtual --hops 8          | is down 0.208 SIM       | to its close: 0 transactions",
                "virtual --hops 3 --vanish | is down 0.203 SIM       | still open: 2",
                "paywall                   | is up 0.0004 SIM        | 1 was served",
                "tokens                    | is up 27.5 GOLD         | In all: 5 transactions",
                "crash-test --kills 3      | kill 3 of 3             | none lost, none repeated"
            })
    void anExampleEndsWithTheRightBalances(String command, String one, String other) {
        assertThat(Run.outputOf(command)).contains(one, other);
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource(
            delimiter = '|',
            value = {
                "poker                        | name one of the examples: crash-test, dispute",
                "walkthrough --payments       | --payments needs a value",
                "walkthrough --payments -1    | must be a whole number from 0 to 1000000",
                "walkthrough --payments many  | must be a whole number from 0 to 1000000",
                "walkthrough --tower          | unknown option \"--tower\"",
                "dispute --tower=yes          | --tower takes no value",
                "dispute --tower --tower      | --tower is given twice",
                "virtual --hops 0 --vanish    | from 1 to 16",
                "tokens --backend bitcoin     | no development chain named \"bitcoin\"",
                "tokens --rpc-url somewhere   | takes no \"rpc-url\""
            })
    void aBadArgumentIsNamedBeforeAnythingRuns(String command, String message) {
        Run run = Run.of(command);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
        assertThat(run.out()).isEmpty();
    }

    @Test
    void aBalanceThatIsOneUnitOffFailsTheExample() throws IOException {
        try (Stage stage = new Stage(new Arguments("", List.of()), new PrintStream(OutputStream.nullOutputStream()))) {
            Account alice = stage.accounts().newUser("Alice").account();

            assertThatThrownBy(() -> stage.accounts()
                            .expectGain(alice, stage.chain().nativeAsset().units(1)))
                    .isInstanceOf(ExampleFailure.class)
                    .hasMessage("wrong balance: Alice should be up 0.000000000000000001 SIM, and is even in SIM");
        }
    }
}
