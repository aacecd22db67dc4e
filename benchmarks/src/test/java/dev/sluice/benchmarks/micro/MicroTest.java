package dev.sluice.benchmarks.micro;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.benchmarks.Plans;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MicroTest {
    @Test
    void everyPieceIsMeasured(@TempDir Path folder) {
        // JMH otherwise refuses to start while any other run is under way on the machine.
        System.setProperty("jmh.ignoreLock", "true");

        assertThat(Micro.run(Plans.TINY, folder, 0, new PrintStream(OutputStream.nullOutputStream())))
                .extracting(result -> result.getPrimaryResult().getLabel())
                .contains("hashState", "encodeSignedState", "decodeSignedState", "sign", "verify", "write");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void theSignatureThatIsCheckedIsValidSoNoCheckEndsEarly() {
        assertThat(new Pieces().verify()).isTrue();
    }
}
