package dev.sluice.fabric.devnet;

import java.util.ArrayDeque;
import java.util.Deque;

/** Undoes what was started, newest first: on closing, after a start that failed halfway, or when the JVM exits. */
final class Cleanup implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Cleanup.class.getName());

    private final Deque<Runnable> steps = new ArrayDeque<>();
    private final Thread atExit = new Thread(this::undo, "sluice-fabric-cleanup");

    Cleanup() {
        Runtime.getRuntime().addShutdownHook(atExit);
    }

    synchronized void add(Runnable step) {
        steps.push(step);
    }

    @Override
    public void close() {
        undo();
        try {
            Runtime.getRuntime().removeShutdownHook(atExit);
        } catch (IllegalStateException e) {
            LOG.log(System.Logger.Level.DEBUG, "the JVM is exiting already", e);
        }
    }

    private synchronized void undo() {
        while (!steps.isEmpty()) {
            try {
                steps.pop().run();
            } catch (RuntimeException e) {
                LOG.log(System.Logger.Level.WARNING, "a part of the development network was not cleaned up", e);
            }
        }
    }
}
