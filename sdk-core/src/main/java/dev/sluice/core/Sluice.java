package dev.sluice.core;

import dev.sluice.api.ClientBuilder;
import dev.sluice.core.internal.client.Builder;
import dev.sluice.core.internal.shell.EventLoop;

/** The entry point. Each client is independent, so several in one JVM can use different chains. */
public final class Sluice {
    private Sluice() {}

    /** A builder for one party's client. */
    public static ClientBuilder client() {
        return new Builder(EventLoop::new);
    }
}
