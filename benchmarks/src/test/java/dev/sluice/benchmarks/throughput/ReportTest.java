package dev.sluice.benchmarks.throughput;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.benchmarks.rig.Sample;
import java.util.List;
import org.junit.jupiter.api.Test;

class ReportTest {
    private static final Sample OURS = new Sample(3000, 1500, 2, 0.5, 1.25);
    private static final Sample THEIRS = new Sample(1000, 1000, 2, 2, 3.5);

    @Test
    void aRowHasTheRatiosAndSaysWhetherTheTargetIsMet() {
        assertThat(Report.row(new Result(Case.SINGLE_BUFFERED, OURS, THEIRS, 2000.0)))
                .isEqualToNormalizingWhitespace(
                        "| single-buffered | 1,500 | 500 | 3 | 4 missed | 2,000 | 75% | 0.50, 1.25 | 2, 3.50 | 2 |");
        assertThat(Report.row(new Result(Case.SINGLE_FSYNC, OURS, THEIRS, 2000.0)))
                .contains("1.20 met");
    }

    @Test
    void barsAreInProportionToTheRates() {
        assertThat(Chart.svg(List.of(new Result(Case.SINGLE_FSYNC, OURS, THEIRS, 2000.0))))
                .containsSubsequence("Sluice", "width=\"420\"", "go-perun", "width=\"140\"", "limit", "width=\"560\"");
    }

    @Test
    void theLimitHasAFlushOnlyWhereEachStateWaitsForItsOwn() {
        Limit limit = new Limit(4, 8, 4);

        assertThat(Case.values()).extracting(limit::of).containsExactly(4.0, 2.0, 8.0, null);
    }
}
