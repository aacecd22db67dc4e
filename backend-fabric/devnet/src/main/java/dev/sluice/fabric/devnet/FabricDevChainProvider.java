package dev.sluice.fabric.devnet;

import dev.sluice.spi.DevChain;
import dev.sluice.spi.DevChainProvider;
import dev.sluice.spi.Settings;
import java.nio.file.Path;
import java.util.Optional;

/**
 * The development chain named {@code fabric}. It is real Fabric if the setting {@code fabric-bin} or the environment
 * variable {@code FABRIC_BIN} names a folder of Fabric's programs, and otherwise a stand-in in this process. The chain's
 * {@code toString} says which.
 */
public final class FabricDevChainProvider implements DevChainProvider {
    /** For {@link java.util.ServiceLoader}. */
    public FabricDevChainProvider() {}

    @Override
    public String name() {
        return "fabric";
    }

    @Override
    public DevChain start(Settings settings) {
        settings.allowOnly("fabric-bin");
        return FabricDevChain.start(settings.find("fabric-bin")
                .or(() -> Optional.ofNullable(System.getenv("FABRIC_BIN")))
                .filter(folder -> !folder.isBlank())
                .map(Path::of));
    }
}
