package dev.sluice.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class SimulationTest {
    @Test
    void everyGuaranteeHoldsOnThreeHundredSeeds() {
        List<Run.Result> results = LongStream.rangeClosed(1, 300)
                .parallel()
                .mapToObj(seed -> Run.of(seed, null))
                .toList();

        assertThat(results).filteredOn(result -> result.violation() != null).isEmpty();
        assertThat(results.stream().mapToLong(Run.Result::transfersDone).sum()).isGreaterThan(3000);
        assertThat(results.stream().mapToLong(Run.Result::disputes).sum()).isGreaterThan(200);
    }

    @Test
    void aSeedReplaysEventForEvent() {
        for (long seed = 1; seed <= Run.Cast.values().length; seed++) {
            List<String> first = new ArrayList<>();
            List<String> second = new ArrayList<>();
            Run.of(seed, first::add);

            assertThat(Run.of(seed, second::add)).isEqualTo(Run.of(seed, null));
            assertThat(second).hasSizeGreaterThan(20).isEqualTo(first);
        }
    }

    @Test
    void theCommandRunsItsRangeAndNamesABadArgument() {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(output, true, StandardCharsets.UTF_8);

        assertThat(Main.run(List.of("--seeds", "2", "--first-seed", "6"), out)).isZero();
        assertThat(Main.run(List.of("--seeds", "many"), out)).isEqualTo(2);
        assertThat(output.toString(StandardCharsets.UTF_8))
                .contains("2 of 2 seeds", "0 violations", "--seeds needs a positive whole number");
    }
}
