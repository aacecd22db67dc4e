package dev.sluice.benchmarks.throughput;

import dev.sluice.benchmarks.rig.BenchmarkException;
import dev.sluice.benchmarks.rig.Numbers;
import dev.sluice.benchmarks.rig.Scratch;
import dev.sluice.benchmarks.rig.Storage;
import dev.sluice.benchmarks.rig.Waits;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.ethereum.internal.keys.LocalWallet;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Signer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * What this machine allows if a state costs nothing but two signatures, two checks and one flush.
 *
 * @param statesPerSecond the signatures and checks of one state after another
 * @param statesOnAllCores the same on every core at once
 * @param flushesPerSecond small writes, each flushed before the next
 */
public record Limit(double statesPerSecond, double statesOnAllCores, double flushesPerSecond) {
    private static final int WRITE_BYTES = 512;
    private static final int FILE_BYTES = 1 << 20;

    public static Limit measure(Duration window, Path folder) {
        signAndCheck(window, 1);
        return new Limit(
                signAndCheck(window, 1),
                signAndCheck(window, Runtime.getRuntime().availableProcessors()),
                flush(window, folder));
    }

    @Override
    public String toString() {
        return "two signatures and two checks take " + Numbers.readable(1000 / statesPerSecond) + " ms, and a flush "
                + Numbers.readable(1000 / flushesPerSecond) + " ms";
    }

    /** Payments a second, or null where payments share a state. Many channels share their flushes. */
    @Nullable
    Double of(Case chosen) {
        if (chosen.inFlight > 1) {
            return null;
        }
        if (chosen.channels > 1) {
            return statesOnAllCores;
        }
        return chosen.storage == Storage.FLUSHED ? 1 / (1 / statesPerSecond + 1 / flushesPerSecond) : statesPerSecond;
    }

    private static double signAndCheck(Duration window, int threads) {
        return Waits.results(
                        "signing",
                        threads,
                        threads,
                        i -> CompletableFuture.supplyAsync(
                                () -> signAndCheck(window), task -> new Thread(task).start()))
                .stream()
                .mapToDouble(Double::doubleValue)
                .sum();
    }

    private static double signAndCheck(Duration window) {
        Signer signer = Secp256k1.signer(Bytes.of(LocalWallet.newSecret()));
        Bytes[] digests = {Keccak.hash(new byte[1]), Keccak.hash(new byte[2])};
        return rate(window, turn -> {
            for (Bytes digest : digests) {
                if (!Secp256k1.verify(signer.publicKey(), digest, signer.sign(digest))) {
                    throw new BenchmarkException("a signature failed its check");
                }
            }
        });
    }

    /** The file is filled beforehand, as the journal is, so that a flush changes no metadata. */
    private static double flush(Duration window, Path folder) {
        try (Scratch scratch = new Scratch(folder);
                FileChannel file = FileChannel.open(
                        Files.write(scratch.path().resolve("flushes"), new byte[FILE_BYTES]),
                        StandardOpenOption.WRITE)) {
            file.force(true);
            return rate(window, turn -> {
                try {
                    file.write(ByteBuffer.allocate(WRITE_BYTES).putLong(0, turn), turn * WRITE_BYTES % FILE_BYTES);
                    file.force(false);
                } catch (IOException e) {
                    throw new UncheckedIOException(e);
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static double rate(Duration window, LongConsumer work) {
        long start = System.nanoTime();
        BooleanSupplier goesOn = Waits.during(window);
        long turns = 0;
        do {
            work.accept(++turns);
        } while (goesOn.getAsBoolean());
        return turns / Waits.secondsSince(start);
    }
}
