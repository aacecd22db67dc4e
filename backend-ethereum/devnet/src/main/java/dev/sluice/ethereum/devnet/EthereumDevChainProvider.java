package dev.sluice.ethereum.devnet;

import dev.sluice.spi.DevChain;
import dev.sluice.spi.DevChainProvider;
import dev.sluice.spi.Settings;
import java.util.Optional;

/** Starts anvil or, given the setting {@code rpc-url}, uses a running development chain and its standard accounts. */
public final class EthereumDevChainProvider implements DevChainProvider {
    /** For {@link java.util.ServiceLoader}. */
    public EthereumDevChainProvider() {}

    @Override
    public String name() {
        return "ethereum";
    }

    @Override
    public DevChain start(Settings settings) {
        settings.allowOnly("rpc-url");
        Optional<String> url = settings.find("rpc-url");
        if (url.isPresent()) {
            return new EthereumDevChain(url.get(), () -> {});
        }
        // Unless told to prune, anvil writes old states under the home folder and leaves them there.
        Anvil anvil = Anvil.start("--accounts", "1", "--balance", "1000000000", "--prune-history", "128");
        try {
            return new EthereumDevChain(anvil.url().toString(), anvil::close);
        } catch (RuntimeException e) {
            anvil.close();
            throw e;
        }
    }
}
