package dev.sluice.node.daemon;

import java.util.ArrayDeque;
import java.util.Deque;

/** What has been started, to be stopped in reverse. One part that fails to stop does not keep the others running. */
final class Parts implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Parts.class.getName());

    private final Deque<AutoCloseable> started = new ArrayDeque<>();

    synchronized <T extends AutoCloseable> T add(T part) {
        started.push(part);
        return part;
    }

    @Override
    public synchronized void close() {
        while (!started.isEmpty()) {
            try {
                started.pop().close();
            } catch (Exception e) {
                LOG.log(System.Logger.Level.ERROR, "a part of the node did not stop cleanly", e);
            }
        }
    }
}
