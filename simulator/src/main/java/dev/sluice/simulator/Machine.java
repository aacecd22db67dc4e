package dev.sluice.simulator;

import dev.sluice.core.internal.shell.Scheduler;
import dev.sluice.error.StoreException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** One run of a party's process: its thread, and its view of its disk. A crash ends both at once. */
final class Machine implements Scheduler, Store {
    private final World world;
    private final Faults faults;
    private final Store disk;
    private final Runnable crash;
    private final Queue<Runnable> tasks = new ArrayDeque<>();
    private LongSupplier turn = () -> Long.MAX_VALUE;
    private long wakeAt = Long.MAX_VALUE;
    private long diskFullUntil;
    private boolean writing;
    private boolean dead;

    Machine(World world, Faults faults, Store disk, Runnable crash) {
        this.world = world;
        this.faults = faults;
        this.disk = disk;
        this.crash = crash;
    }

    boolean isQuiet() {
        return !writing && tasks.isEmpty() && world.now() > diskFullUntil + 2000;
    }

    @Override
    public long now() {
        return world.now();
    }

    @Override
    public Bytes randomSeed() {
        return world.randomBytes();
    }

    @Override
    public boolean execute(Runnable task) {
        tasks.add(task);
        wake(world.now() + world.below(2));
        return !dead;
    }

    @Override
    public void callback(Runnable task) {
        later(0, task);
    }

    @Override
    public void start(LongSupplier given, Consumer<Throwable> onCrash) {
        turn = given;
        wake(world.now());
    }

    @Override
    public void stop(Runnable last) {
        close();
    }

    @Override
    public CompletableFuture<Void> write(List<Change> changes) {
        if (changes.isEmpty()) {
            return CompletableFuture.completedFuture(null);
        }
        CompletableFuture<Void> written = new CompletableFuture<>();
        writing = true;
        later(1 + world.below(8), () -> {
            writing = false;
            if (world.chance(faults.writeFailure)) {
                diskFullUntil = world.now() + world.below(Faults.LONGEST_OUTAGE_MILLIS);
            }
            boolean crashes = world.chance(faults.crashAtWrite);
            boolean fails = world.now() < diskFullUntil;
            if ((!crashes && !fails) || world.chance(0.5)) {
                disk.write(changes).join();
            }
            if (crashes) {
                crash.run();
            } else if (fails) {
                written.completeExceptionally(
                        new StoreException(StoreException.Reason.UNAVAILABLE, "the disk is full"));
            } else {
                written.complete(null);
            }
        });
        return written;
    }

    @Override
    public Optional<Bytes> get(String key) {
        return disk.get(key);
    }

    @Override
    public void scan(String prefix, BiConsumer<String, Bytes> visitor) {
        disk.scan(prefix, visitor);
    }

    @Override
    public void close() {
        dead = true;
    }

    private void later(long millis, Runnable action) {
        world.after(millis, () -> {
            if (!dead) {
                action.run();
            }
        });
    }

    private void wake(long time) {
        if (time < wakeAt && !dead) {
            wakeAt = time;
            later(time - world.now(), () -> {
                if (wakeAt == time) {
                    run();
                }
            });
        }
    }

    private void run() {
        wakeAt = Long.MAX_VALUE;
        while (!tasks.isEmpty()) {
            tasks.remove().run();
        }
        wake(Math.max(world.now(), turn.getAsLong()));
    }
}
