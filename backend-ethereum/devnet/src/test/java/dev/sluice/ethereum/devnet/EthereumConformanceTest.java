package dev.sluice.ethereum.devnet;

import dev.sluice.conformance.BackendConformance;
import dev.sluice.ethereum.internal.contract.Artifacts;
import dev.sluice.model.Bytes;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Settings;
import java.util.Map;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(NeedsAnvil.class)
class EthereumConformanceTest extends BackendConformance {
    @Override
    protected DevChain startChain() {
        return new EthereumDevChainProvider().start(Settings.of(Map.of()));
    }

    @Override
    protected Bytes ticTacToeCode() {
        return Artifacts.read(Anvil.class, "TicTacToe");
    }
}
