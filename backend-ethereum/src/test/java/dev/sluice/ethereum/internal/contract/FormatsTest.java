package dev.sluice.ethereum.internal.contract;

import static dev.sluice.ethereum.internal.contract.EthereumScheme.NATIVE_ASSET;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.error.FormatException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.Params;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import dev.sluice.spi.Signer;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class FormatsTest {
    private static final EthereumScheme SCHEME = new EthereumScheme(1, address(0xad));
    private static final Funds FUNDS = Funds.of(2, (asset, end) -> Limits.MAX_AMOUNT.shiftRight(1 + 70 * asset + end));
    private static final Params CHILD = child(address(0xb0), address(0x70), address(0xa9));
    private static final ChannelId ID = SCHEME.channelId(CHILD);
    private static final State STATE = new State(
            258,
            State.Stage.STOPPED,
            FUNDS.transfer(0, 0, BigInteger.TEN),
            Locks.of(List.of(new Lock(ID, List.of(BigInteger.ONE, BigInteger.TWO), true))),
            Bytes.fromHex("cafe"),
            FUNDS,
            Funds.zero(2).plus(1, 1, BigInteger.ONE));

    @Test
    void idsSigningBytesAndPackedFormsAreThoseOfVersion1() throws IOException {
        Map<String, Bytes> actual = new TreeMap<>(Map.of(
                "params", Packed.params(CHILD),
                "state", Packed.state(STATE),
                "id", ID.bytes(),
                "agreement", SCHEME.digest(ID, new Statement.Agreement(STATE)),
                "move", SCHEME.digest(ID, new Statement.Move(STATE)),
                "certificate", SCHEME.digest(ID, new Statement.Certificate()),
                "dispute", SCHEME.digest(ID, new Statement.Dispute(258)),
                "withdrawal", SCHEME.digest(ID, new Statement.Withdrawal(258, 1_800_000_000)),
                "signature", signer(0).sign(SCHEME.digest(ID, new Statement.Agreement(STATE)))));
        Properties fixture = new Properties();
        try (InputStream in = FormatsTest.class.getResourceAsStream("version-1.properties")) {
            fixture.load(in);
        }

        actual.forEach((name, bytes) -> assertThat(bytes.toHex()).as(name).isEqualTo(fixture.get(name)));
        assertThat(Packed.readState(Bytes.fromHex(fixture.getProperty("state")), 2))
                .isEqualTo(STATE);
    }

    @Test
    void paramsThatTheContractCannotReadHaveNoId() {
        Bytes tooShort = Bytes.of(new byte[19]);
        assertNoId(child(tooShort, address(0x70), address(0xa9)), "an account");
        assertNoId(child(address(0xb0), tooShort, address(0xa9)), "an asset id");
        assertNoId(child(address(0xb0), address(0x70), Bytes.utf8("tic-tac-toe")), "an app id");
        assertNoId(child(address(0xb0), address(0x70), NATIVE_ASSET), "zero address");
    }

    @Test
    void locksOfUnevenSizesDoNotSignLikeEvenOnes() {
        ChannelId zero = new ChannelId(Bytes.of(new byte[32]));
        Function<List<Integer>, Bytes> digest = sizes -> {
            Locks locks = Locks.of(sizes.stream()
                    .map(size -> new Lock(zero, Collections.nCopies(size, BigInteger.ZERO), false))
                    .toList());
            State state = new State(1, State.Stage.OPEN, FUNDS, locks, Bytes.EMPTY, FUNDS, FUNDS);
            return SCHEME.digest(ID, new Statement.Agreement(state));
        };

        assertThat(digest.apply(List.of(2, 2))).isNotEqualTo(digest.apply(List.of(1, 3)));
    }

    @Test
    void aDepositBeyond128BitsIsMalformed() {
        Call call = new Call.Deposit(CHILD, 0, List.of(BigInteger.ONE.shiftLeft(128), BigInteger.ZERO));

        assertThatThrownBy(() -> Calldata.of(SCHEME, call))
                .isInstanceOfSatisfying(
                        ChainException.class, e -> assertThat(e.reason()).isEqualTo(Reason.MALFORMED));
    }

    @Test
    void aDamagedLogIsReadOrRefusedAsBadlyFormed() {
        Bytes call = new Abi().number(1).number(1).bytes(Packed.state(STATE)).toCall("");
        byte[] sound = Arrays.copyOfRange(call.toArray(), 4, call.size());
        List<String> events = List.of(
                "Deposited(bytes32,uint8,uint8,uint128)",
                "Withdrawn(bytes32,uint8,bytes)",
                "Disputed(bytes32,uint40,uint8,bytes)",
                "Concluded(bytes32,bytes)",
                "LockPaid(bytes32,uint8)");
        Random random = new Random(1);
        int refused = 0;
        for (int round = 0; round < 2000; round++) {
            byte[] data = Arrays.copyOf(sound, random.nextBoolean() ? sound.length : random.nextInt(sound.length) + 1);
            data[random.nextInt(data.length)] = (byte) random.nextInt();
            List<Bytes> topics = List.of(Keccak.ofText(events.get(round % events.size())), ID.bytes());
            try {
                Events.fold(CHILD, ChainRecord.untouched(CHILD), topics, Bytes.of(data));
            } catch (FormatException expected) {
                refused++;
            }
        }
        assertThat(refused).isBetween(1, 1999);
        assertThat(Events.channel(List.of(Keccak.ofText("Claimed(address,address,uint256)"), ID.bytes())))
                .isEmpty();
        assertThatThrownBy(() -> RecordView.isTouched(Bytes.EMPTY)).isInstanceOf(FormatException.class);
    }

    @Test
    void everyErrorOfTheContractHasAMeaning() throws IOException {
        JsonNode abi = new ObjectMapper().readTree(Artifacts.class.getResourceAsStream("Adjudicator.abi.json"));
        List<String> errors = abi.valueStream()
                .filter(entry -> entry.get("type").asText().equals("error"))
                .map(error -> error.get("name").asText() + "("
                        + String.join(",", error.get("inputs").findValuesAsText("type")) + ")")
                .toList();

        assertThat(errors)
                .isNotEmpty()
                .allSatisfy(error ->
                        assertThat(Reverts.explain(Abi.selector(error))).hasMessageNotContaining("unknown"));
        assertThat(Reverts.explain(new Abi().number(7).toCall("StaleVersion(uint256)")))
                .hasMessage("the chain has version 7");
        assertThat(Reverts.explain(Bytes.EMPTY)).hasMessageContaining("unknown");
        assertThat(Reverts.explain(Bytes.of(new byte[100_000])).getMessage()).hasSizeLessThan(400);
    }

    private static void assertNoId(Params params, String cause) {
        assertThatThrownBy(() -> SCHEME.channelId(params))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(cause);
    }

    private static Params child(Bytes account, Bytes token, Bytes app) {
        return new Params(
                Params.Kind.CHILD,
                List.of(
                        new End(signer(0).publicKey(), new Account(address(0xa1))),
                        new End(signer(1).publicKey(), new Account(account))),
                List.of(signer(2).publicKey()),
                List.of(NATIVE_ASSET, token),
                FUNDS,
                app,
                Bytes.fromHex("f00d"),
                86_400,
                1_900_000_000);
    }

    private static Signer signer(int member) {
        return Secp256k1.signer(Keccak.ofText("member " + member));
    }

    private static Bytes address(int filler) {
        return Bytes.fromHex("%02x".formatted(filler).repeat(20));
    }
}
