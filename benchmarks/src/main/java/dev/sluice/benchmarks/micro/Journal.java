package dev.sluice.benchmarks.micro;

import dev.sluice.benchmarks.rig.Scratch;
import dev.sluice.benchmarks.rig.Storage;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One write to the MapDB store, from the call until it is done, with checkpoints going on behind it. */
@State(Scope.Thread)
@SuppressWarnings("NullAway.Init")
public class Journal {
    private static final Bytes RECORD = Bytes.of(new byte[512]);

    @Param({"BUFFERED", "FLUSHED"})
    public Storage storage;

    @Param({"1", "64"})
    public int records;

    @Param(".")
    public String folder;

    private Scratch scratch;
    private Store store;
    private List<Store.Change> changes;

    @Setup
    public void open() {
        scratch = new Scratch(Path.of(folder));
        store = storage.open(scratch.path());
        changes = IntStream.range(0, records)
                .mapToObj(i -> new Store.Change("channel/" + i, RECORD))
                .toList();
    }

    @TearDown
    public void close() {
        store.close();
        scratch.close();
    }

    @Benchmark
    public void write() {
        store.write(changes).join();
    }
}
