package dev.sluice.conformance;

import dev.sluice.apps.TicTacToe;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.spi.DevChain;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;

/**
 * The tests that every backend must pass: its SPI with hand-signed calls, and whole clients on top of it. Extend it in a
 * test class and supply a chain. The tests share that chain and move its time, so they run one after another.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(RigResolver.class)
public abstract class BackendConformance
        implements SignatureCases,
                DepositCases,
                ReportCases,
                DisputeCases,
                MoveCases,
                LockCases,
                PaymentCases,
                DefenceCases,
                SubChannelCases,
                VirtualChannelCases {
    private @Nullable DevChain chain;
    private @Nullable Asset token;

    /** For subclasses. */
    protected BackendConformance() {}

    /** Starts the chain. It is called once, and the suite closes the chain. */
    protected abstract DevChain startChain();

    /** The on-chain rule of {@link TicTacToe}, for {@link DevChain#deployApp}. A chain that runs Java needs none. */
    protected Bytes ticTacToeCode() {
        return Bytes.EMPTY;
    }

    @BeforeAll
    final void startSharedChain() {
        DevChain started = startChain();
        chain = started;
        token = started.newToken("GOLD", 6);
        started.deployApp(Rig.GAME, ticTacToeCode());
    }

    @AfterAll
    final void closeSharedChain() {
        if (chain != null) {
            chain.close();
        }
    }

    final Rig newRig() {
        return new Rig(Objects.requireNonNull(chain), Objects.requireNonNull(token));
    }
}
