package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.devnet.contract.Members.funds;
import static dev.sluice.ethereum.devnet.contract.Members.units;
import static dev.sluice.ethereum.internal.contract.EthereumScheme.NATIVE_ASSET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.apps.TicTacToe;
import dev.sluice.chain.Call;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.contract.RecordView;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.web3j.abi.datatypes.Uint;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AppTest {
    @AutoClose
    private final Evm evm = new Evm();

    private final Bytes app = evm.deploy("ScriptedApp");

    @ParameterizedTest(name = "{0}")
    @CsvSource({"refuses, 01", "reverts, 02", "burns its gas, 03", "answers nothing, 04", "answers 2, 05"})
    void anAppThatDoesNotSayYesRefusesTheMoveAndTheChannelSettles(String behaviour, String script) {
        Members channel = awaitingMove(behaviour);

        Evm.Mined attempt = evm.submit(move(channel, script));

        assertThat(attempt.refusal().reason()).isEqualTo(Reason.BAD_MOVE);
        assertThat(attempt.gas()).isLessThan(Calldata.APP_GAS + 100_000);
        evm.now += Members.PERIOD;
        evm.submit(channel.settle(channel.params().openingState())).succeeded();
        assertThat(evm.balance(NATIVE_ASSET, channel.account(0))).isEqualTo(1 + 100);
    }

    @Test
    void anAppCannotChangeAnythingByCallingBack() {
        Members channel = awaitingMove("calls back");
        Bytes close =
                Calldata.of(evm.scheme, channel.finalizeAt(channel.params().openingState()));

        assertThat(evm.submit(move(channel, "07" + close.toHex())).refusal().reason())
                .isEqualTo(Reason.BAD_MOVE);
        evm.submit(move(channel, "07" + RecordView.query(channel.id()).toHex())).succeeded();
    }

    @Test
    void aLongAnswerCostsTheAdjudicatorNothing() {
        assertThat(evm.submit(move(awaitingMove("long"), "06")).succeeded().gas())
                .isLessThan(Calldata.APP_GAS);
    }

    @Test
    void noGasLimitMakesAnAppRefuseAMoveThatItAllows() {
        Call move = move(awaitingMove("costly"), "08");

        long gas = 900_000;
        Evm.Mined attempt = evm.submit(Evm.SENDER, move, gas);
        while (attempt.revertData() != null) {
            assertThat(attempt.refusal()).hasMessageContaining("gas to spare");
            gas += 10_000;
            attempt = evm.submit(Evm.SENDER, move, gas);
        }

        assertThat(attempt.gas()).isGreaterThan(950_000);
    }

    @Test
    void aMoveChangesNeitherTheVersionAtWillNorTheStageTheTotalsOrTheLocks() {
        Members channel = awaitingMove("more than a move");
        evm.submit(new Call.Deposit(channel.params(), 0, List.of(units(101)))).succeeded();
        String from = packed(0, 0, 100, 50, 100, 50, 0);
        List<String> faults = List.of(
                packed(2, 0, 100, 50, 100, 50, 0),
                packed(1, 1, 100, 50, 100, 50, 0),
                packed(1, 0, 101, 50, 101, 50, 0),
                packed(1, 0, 99, 50, 100, 50, 1),
                packed(1, 0, 99, 50, 100, 50, 0) + "11".repeat(32) + "0100" + "%032x".formatted(1));

        faults.forEach(
                next -> assertThat(unsignedMove(channel, from, next)).as(next).isEqualTo(Reason.MALFORMED));
        assertThat(unsignedMove(channel, from, packed(1, 0, 99, 51, 100, 50, 0)))
                .isEqualTo(Reason.BAD_SIGNATURE);
    }

    @Test
    void ticTacToeAgreesWithItsJavaTwinOnLegalAndIllegalMoves() {
        Bytes contract = evm.deploy("TicTacToe");
        TicTacToe twin = new TicTacToe();
        Random random = new Random(1);
        Funds stakes = funds(3, 4, 0, 9);
        List<Funds> results = List.of(stakes, funds(7, 0, 9, 0), funds(0, 7, 0, 9), funds(7, 0, 0, 9));
        int[] allowed = new int[results.size()];
        for (int round = 0; round < 250; round++) {
            byte[] before = new byte[10];
            for (int cell = 0; cell < 9; cell++) {
                before[cell] = (byte) random.nextInt(3);
            }
            int mover = random.nextInt(2);
            int filled = random.nextInt(9);
            before[filled] = 0;
            before[9] = (byte) mover;
            byte[] after = before.clone();
            after[filled] = (byte) (mover + 1);
            after[9] = (byte) (1 - mover);
            if (random.nextInt(3) == 0) {
                int spoiled = random.nextInt(10);
                byte value = (byte) random.nextInt(4);
                List.of(List.of(before), List.of(after), List.of(before, after))
                        .get(random.nextInt(3))
                        .forEach(board -> board[spoiled] = value);
            }
            Position<Bytes> from = new Position<>(Bytes.of(before), stakes);
            Bytes data = Bytes.of(Arrays.copyOf(after, random.nextInt(20) == 0 ? 9 + 2 * random.nextInt(2) : 10));
            for (int result = 0; result < results.size(); result++) {
                Position<Bytes> to = new Position<>(data, results.get(result));
                int answer = new BigInteger(evm.view(contract, Calldata.allows(from, to, mover))
                                .toArray())
                        .intValue();
                assertThat(answer == 1)
                        .as("%s to %s by %d", from, to, mover)
                        .isEqualTo(App.allowsEncoded(twin, from, to, mover));
                allowed[result] += answer;
            }
        }
        assertThat(Arrays.copyOf(allowed, 3)).doesNotContain(0);
    }

    private Members awaitingMove(String name) {
        Members channel = Members.named(evm, name).app(app, Bytes.EMPTY).build().funded(evm);
        evm.submit(channel.register(channel.params().openingState())).succeeded();
        evm.now += Members.PERIOD;
        return channel;
    }

    private Reason unsignedMove(Members channel, String from, String next) {
        Params params = channel.params();
        String packedParams = "0001" + NATIVE_ASSET.toHex() + "%032x%032x".formatted(100, 50)
                + channel.account(0).toHex() + channel.account(1).toHex() + "%08x02".formatted(Members.PERIOD)
                + Secp256k1.address(params.key(0)).toHex()
                + Secp256k1.address(params.key(1)).toHex() + app.toHex();
        Uint zero = new Uint(BigInteger.ZERO);
        Bytes data = Evm.encode(
                "move(bytes,bytes,bytes,bytes,uint8,(bytes32,bytes32))",
                Evm.dynamic(packedParams),
                Evm.dynamic(from),
                Evm.dynamic(next),
                Evm.dynamic(""),
                zero,
                zero,
                zero);
        return evm.send(Evm.SENDER, evm.adjudicator, data).refusal().reason();
    }

    /** The cells are both balances, both credited totals, and what is released to end 0. */
    private static String packed(int version, int stage, Object... cells) {
        return "%012x%02x01".formatted(version, stage) + "%032x".repeat(5).formatted(cells) + "00".repeat(16 + 2);
    }

    private static Call move(Members channel, String data) {
        return channel.move(channel.params().openingState(), new Position<>(Bytes.fromHex(data), funds(0, 150)), 1);
    }
}
