package dev.sluice.fabric;

import dev.sluice.fabric.internal.client.FabricBackend;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendProvider;

/** The backend named {@code fabric}. The Fabric page of the manual lists its settings. */
public final class FabricProvider implements BackendProvider {
    /** For {@link java.util.ServiceLoader}. */
    public FabricProvider() {}

    @Override
    public String name() {
        return "fabric";
    }

    @Override
    public Backend open(Context context) {
        return FabricBackend.open(context);
    }
}
