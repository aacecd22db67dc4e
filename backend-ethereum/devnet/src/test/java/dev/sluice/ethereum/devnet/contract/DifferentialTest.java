package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.internal.contract.EthereumScheme.NATIVE_ASSET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.model.Bytes;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class DifferentialTest {
    private static final int FIRST_SEED = Integer.getInteger("sluice.firstSeed", 0);
    private static final int DEFAULT_SEEDS = 40;
    private static final int SEEDS = Integer.getInteger("sluice.seeds", DEFAULT_SEEDS);
    private static final Map<String, String> VERDICTS_TO_REACH = Map.of(
            "Deposit", "accepted MALFORMED WRONG_PHASE NOTHING_TO_DO",
            "Withdraw", "paid MALFORMED WRONG_PHASE TOO_LATE STALE UNBACKED BAD_SIGNATURE NOTHING_TO_DO",
            "Register", "accepted MALFORMED WRONG_PHASE STALE UNBACKED BAD_SIGNATURE",
            "Refute", "accepted MALFORMED WRONG_PHASE TOO_LATE STALE UNBACKED BAD_SIGNATURE",
            "Move", "accepted MALFORMED WRONG_PHASE TOO_EARLY TOO_LATE BAD_MOVE BAD_SIGNATURE",
            "Finalize", "accepted paid MALFORMED WRONG_PHASE UNBACKED BAD_SIGNATURE",
            "Settle", "accepted paid MALFORMED WRONG_PHASE TOO_EARLY NOTHING_TO_DO");

    @Test
    void theContractAcceptsRefusesPaysAndRecordsAsTheJavaRulesDo() {
        try (Evm evm = new Evm()) {
            Bytes app = evm.deploy("ScriptedApp");
            List<Bytes> assets = List.of(
                    NATIVE_ASSET, evm.deployApprovedToken("TestToken"), evm.deployApprovedToken("NoReturnToken"));
            Twins twins = new Twins(evm, app);
            for (int seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
                try {
                    new History(evm, twins, seed, assets, app).run();
                } catch (AssertionError | RuntimeException e) {
                    throw new AssertionError("replay with -Dsluice.seeds=1 -Dsluice.firstSeed=" + seed, e);
                }
            }
            if (FIRST_SEED == 0 && SEEDS >= DEFAULT_SEEDS) {
                VERDICTS_TO_REACH.forEach((call, verdicts) -> assertThat(twins.verdicts())
                        .containsKeys(Stream.of(verdicts.split(" "))
                                .map(verdict -> call + " " + verdict)
                                .toArray(String[]::new)));
            }
        }
    }
}
