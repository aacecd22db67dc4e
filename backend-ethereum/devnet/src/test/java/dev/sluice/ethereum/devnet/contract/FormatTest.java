package dev.sluice.ethereum.devnet.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.model.Bytes;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Sends what the Java model cannot even hold, packed by hand from the formats in docs/contracts.md. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class FormatTest {
    private static final String LEDGER = "00";
    private static final String CHILD = "01";
    private static final String ONE_ASSET = list(1) + pair(5, 5);
    private static final String ACCOUNTS = address(1) + address(2);
    private static final String TERMS = ONE_ASSET + ACCOUNTS + "00000001";
    private static final String PARAMS = LEDGER + TERMS + list(2);
    private static final String APP_PARAMS = PARAMS + address(9);
    private static final String FUNDS = "01" + pair(5, 5) + pair(5, 5) + pair(0, 0);
    private static final String STATE = "000000000001" + "02" + FUNDS;
    private static final String LOCK = "11".repeat(32) + "0100" + "00".repeat(16);
    private static final String PASSES = "WrongSignatureCount()";

    @AutoClose
    private final Evm evm = new Evm();

    @Test
    void paramsAtTheirLimitsPassAndAnyBeyondAreRefused() {
        String state = STATE + "0000";
        for (String params : List.of(
                PARAMS,
                CHILD + TERMS + list(18) + "0fffffffff",
                APP_PARAMS + "00".repeat(4096),
                CHILD + TERMS + list(2))) {
            assertError(finalizeWith(params, state), PASSES, params);
        }
        Map.ofEntries(
                        Map.entry("an unknown kind", "02" + TERMS + list(2)),
                        Map.entry("no asset", LEDGER + list(0) + ACCOUNTS + "00000001" + list(2)),
                        Map.entry(
                                "nine assets",
                                LEDGER + list(9) + pair(0, 0).repeat(9) + ACCOUNTS + "00000001" + list(2)),
                        Map.entry(
                                "an asset twice",
                                LEDGER + "02" + address(1).repeat(2)
                                        + pair(0, 0).repeat(2) + ACCOUNTS + "00000001" + list(2)),
                        Map.entry("a total of 2^128", PARAMS.replace(pair(5, 5), ("80" + "00".repeat(15)).repeat(2))),
                        Map.entry(
                                "one account twice",
                                LEDGER + ONE_ASSET + address(1).repeat(2) + "00000001" + list(2)),
                        Map.entry("no period", LEDGER + ONE_ASSET + ACCOUNTS + "00000000" + list(2)),
                        Map.entry("one member", LEDGER + TERMS + list(1)),
                        Map.entry("one key twice", CHILD + TERMS + "03" + ACCOUNTS + address(1) + "0000000001"),
                        Map.entry("17 intermediaries", CHILD + TERMS + list(19) + "0000000001"),
                        Map.entry("a ledger with an intermediary", LEDGER + TERMS + list(3) + "0000000001"),
                        Map.entry("no loan", CHILD + TERMS + list(3) + "0000000000"),
                        Map.entry("a loan past the last time", CHILD + TERMS + list(3) + "1000000000"),
                        Map.entry("an app at address zero", PARAMS + address(0)),
                        Map.entry("too much app data", APP_PARAMS + "00".repeat(4097)))
                .forEach((fault, params) -> assertError(finalizeWith(params, state), "MalformedParams()", fault));
    }

    @Test
    void statesAtTheirLimitsPassAndAnyBeyondAreRefused() {
        assertError(finalizeWith(APP_PARAMS, STATE + "1000" + "00".repeat(4096) + LOCK.repeat(256)), PASSES, "largest");
        Map.of(
                        "an unknown stage", "000000000001" + "03" + FUNDS + "0000",
                        "too much app data", STATE + "1001" + "00".repeat(4097),
                        "257 locks", STATE + "0000" + LOCK.repeat(257),
                        "part of a lock", STATE + "0000" + LOCK.substring(2),
                        "a lock with another count", STATE + "0000" + LOCK.replace("110100", "110200"),
                        "a lock that is neither swapped nor not", STATE + "0000" + LOCK.replace("110100", "110102"))
                .forEach((fault, state) -> assertError(finalizeWith(APP_PARAMS, state), "MalformedState()", fault));
    }

    @Test
    void argumentsThatEndEarlyAreRefused() {
        String state = STATE + "0000";
        for (int length = 0; length < PARAMS.length(); length += 14) {
            assertThat(finalizeWith(PARAMS.substring(0, length), state).refusal())
                    .hasMessageEndingWith("malformed");
        }
        for (int length = 0; length < state.length(); length += 14) {
            assertError(finalizeWith(PARAMS, state.substring(0, length)), "MalformedCall()", "state " + length);
        }
    }

    private Evm.Mined finalizeWith(String params, String state) {
        Bytes data =
                Evm.encode("finalize(bytes,bytes,bytes)", Evm.dynamic(params), Evm.dynamic(state), Evm.dynamic(""));
        return evm.send(Evm.SENDER, evm.adjudicator, data);
    }

    private static void assertError(Evm.Mined mined, String error, String what) {
        assertThat(mined.revertData()).as(what).isEqualTo(Evm.selector(error));
    }

    private static String list(int count) {
        return "%02x".formatted(count)
                + IntStream.rangeClosed(1, count).mapToObj(FormatTest::address).collect(Collectors.joining());
    }

    private static String address(int number) {
        return "%040x".formatted(number);
    }

    private static String pair(int end0, int end1) {
        return "%032x%032x".formatted(end0, end1);
    }
}
