package dev.sluice.ethereum.internal.base;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class WorkerTest {
    @Test
    void aStepThatEndsInAnErrorIsTriedAgain() throws InterruptedException {
        CountDownLatch steps = new CountDownLatch(2);
        try (Worker worker = new Worker("failing", () -> {
            steps.countDown();
            if (steps.getCount() > 0) {
                throw new OutOfMemoryError("thrown by the test");
            }
            return Duration.ofMinutes(1);
        })) {
            worker.start();

            assertThat(steps.await(30, TimeUnit.SECONDS)).isTrue();
        }
    }
}
