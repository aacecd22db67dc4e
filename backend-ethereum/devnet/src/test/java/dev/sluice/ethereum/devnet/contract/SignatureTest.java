package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.devnet.contract.Members.funds;
import static dev.sluice.ethereum.devnet.contract.Members.units;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.chain.Call;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.ethereum.internal.contract.Artifacts;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.contract.EthereumScheme;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.web3j.crypto.Sign;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SignatureTest {
    private static final BigInteger ORDER = Sign.CURVE_PARAMS.getN();
    static final String STATE_FIELDS = "bytes32 channel,uint48 version,uint8 stage,uint256[] balances,"
            + "uint256[] credited,uint256[] released,bytes appData,bytes locks";

    @AutoClose
    private final Evm evm = new Evm();

    @Test
    void aHighSSignatureIsRefusedOnChainAndOff() {
        Members channel = Members.named(evm, "malleated").build().funded(evm);
        Call.Register call = channel.register(channel.params().openingState());
        Bytes key = channel.params().key(0);
        Bytes digest = evm.scheme.digest(channel.id(), new Statement.Dispute(0));
        String r = call.authorisation().toHex().substring(0, 64);
        BigInteger s = new BigInteger(call.authorisation().toHex().substring(64), 16);

        for (BigInteger high : List.of(ORDER.subtract(s), s.setBit(255))) {
            Bytes twin = Bytes.fromHex(r + "%064x".formatted(high));
            assertThat(evm.scheme.verify(key, digest, twin)).isFalse();
            assertBadSignature(evm.submit(new Call.Register(call.params(), call.signed(), 0, twin)));
            String direct = Calldata.of(evm.scheme, call)
                    .toHex()
                    .replaceFirst(r + ".{64}", r + "%064x".formatted(ORDER.subtract(s)));
            assertBadSignature(evm.send(Evm.SENDER, evm.adjudicator, Bytes.fromHex(direct)));
        }
        evm.submit(call).succeeded();
    }

    @Test
    void aSignatureForAnotherChannelContractOrChainIsRefused() {
        Members channel = Members.named(evm, "bound").build();
        Members sameKeys = Members.named(evm, "bound").build();
        Call.Finalize call = channel.finalizeAt(channel.params().openingState());
        Bytes data = Calldata.of(evm.scheme, call);

        String moved = data.toHex()
                .replace(channel.account(0).toHex(), sameKeys.account(0).toHex())
                .replace(channel.account(1).toHex(), sameKeys.account(1).toHex());
        assertBadSignature(evm.send(Evm.SENDER, evm.adjudicator, Bytes.fromHex(moved)));
        assertBadSignature(evm.send(Evm.SENDER, evm.deploy(Artifacts.creationCode()), data));
        EthereumScheme mainnet = new EthereumScheme(1, evm.adjudicator);
        Members abroad = new Members(mainnet, mainnet.channelId(channel.params()), channel.params(), channel.keys());
        assertBadSignature(evm.send(
                Evm.SENDER,
                evm.adjudicator,
                Calldata.of(mainnet, abroad.finalizeAt(channel.params().openingState()))));

        evm.send(Evm.SENDER, evm.adjudicator, data).succeeded();
    }

    @Test
    void aSignatureForAnotherPurposeIsRefused() {
        Members channel = Members.named(evm, "purposes").build().funded(evm);
        State state = channel.state(1, funds(90, 60));
        Call.Register call = channel.register(state);
        String r = call.authorisation().toHex().substring(0, 64);

        for (Statement other : List.of(
                new Statement.Agreement(state),
                new Statement.Move(state),
                new Statement.Certificate(),
                new Statement.Dispute(2),
                new Statement.Withdrawal(1, 0))) {
            String signature = channel.sign(0, other).toHex();
            BigInteger s = new BigInteger(signature.substring(64), 16);
            for (BigInteger withParity : List.of(s, s.setBit(255))) {
                String data = Calldata.of(evm.scheme, call)
                        .toHex()
                        .replaceFirst(r + ".{64}", signature.substring(0, 64) + "%064x".formatted(withParity));
                assertBadSignature(evm.send(Evm.SENDER, evm.adjudicator, Bytes.fromHex(data)));
            }
        }
        evm.submit(call).succeeded();
    }

    @Test
    void theEndsAloneCanNeitherConcludeNorUpdateAVirtualChannel() {
        Members child = Members.named(evm, "virtual").child(2, evm.now + 1).build();
        State state = child.state(1, funds(90, 60));
        List<Bytes> ends = child.coSigned(state).signatures();
        SignedState finalByEnds = child.coSigned(state.withStage(State.Stage.FINAL));
        Bytes authorisation = child.register(state).authorisation();

        assertBadSignature(evm.submit(new Call.Finalize(child.params(), finalByEnds)));
        for (List<Bytes> certificates : List.of(
                List.<Bytes>of(),
                child.certificates().subList(0, 1),
                Collections.nCopies(2, child.certificates().get(0)))) {
            SignedState signed = new SignedState(state, ends, certificates);
            assertBadSignature(evm.submit(new Call.Register(child.params(), signed, 0, authorisation)));
        }
        evm.submit(child.register(state)).succeeded();
    }

    @Test
    void onlyAMoveFromTheOpeningStateNeedsCertificates() {
        Members child = Members.named(evm, "game")
                .child(1, evm.now + 10 * Members.PERIOD)
                .app(evm.deploy("ScriptedApp"), Bytes.EMPTY)
                .build();
        State opening = child.params().openingState();
        Position<Bytes> to = new Position<>(Bytes.EMPTY, opening.balances());
        Function<Call.Move, Call> uncertified =
                move -> new Call.Move(move.params(), move.from(), to, move.mover(), move.signature(), List.of());
        evm.submit(child.register(opening)).succeeded();
        evm.now += Members.PERIOD;

        assertBadSignature(evm.submit(uncertified.apply(child.move(opening, to, 0))));
        evm.submit(child.move(opening, to, 0)).succeeded();
        evm.submit(uncertified.apply(child.move(opening.withVersion(1), to, 1))).succeeded();
    }

    @Test
    void everyDigestIsTheOneThatAnotherEip712ImplementationSigns() {
        ChannelId id = new ChannelId(Keccak.hash(Bytes.utf8("a channel")));
        Locks locks = Locks.of(List.of(new Lock(id, List.of(units(9)), true)));
        State state =
                new State(7, State.Stage.STOPPED, funds(0, 1), locks, Bytes.fromHex("abcd"), funds(1, 0), funds(0, 3));
        Map<String, Object> stateFields = Map.of(
                "channel",
                "0x" + id,
                "version",
                7,
                "stage",
                1,
                "balances",
                List.of("1"),
                "credited",
                List.of(BigInteger.ONE.shiftLeft(128).toString()),
                "released",
                List.of("3"),
                "appData",
                "0xabcd",
                "locks",
                "0x" + id + "0101" + "%032x".formatted(9));
        Map<String, Object> fields = Map.of("channel", "0x" + id, "version", 7, "expiry", 99);

        assertSignedAlike(id, new Statement.Agreement(state), "State", stateFields);
        assertSignedAlike(id, new Statement.Move(state), "Move", Map.of("state", stateFields));
        assertSignedAlike(id, new Statement.Certificate(), "Certificate", fields);
        assertSignedAlike(id, new Statement.Dispute(7), "Dispute", fields);
        assertSignedAlike(id, new Statement.Withdrawal(7, 99), "Withdrawal", fields);
    }

    private void assertSignedAlike(ChannelId id, Statement statement, String type, Map<String, Object> message) {
        Map<String, Object> typedData = Map.of(
                "types",
                Map.of(
                        "State", type(STATE_FIELDS),
                        "Move", type("State state"),
                        "Certificate", type("bytes32 channel"),
                        "Dispute", type("bytes32 channel,uint64 version"),
                        "Withdrawal", type("bytes32 channel,uint64 version,uint64 expiry")),
                "domain",
                Map.of(
                        "name",
                        "Sluice",
                        "version",
                        "1",
                        "chainId",
                        Evm.CHAIN_ID,
                        "verifyingContract",
                        evm.adjudicator.toString()),
                "primaryType",
                type,
                "message",
                message);
        Bytes theirs = Evm.bytes(evm.rpc("eth_signTypedData_v4", Evm.SENDER.toString(), typedData));

        assertThat(theirs.toHex())
                .as(type)
                .startsWith(
                        Evm.SENDER_KEY.sign(evm.scheme.digest(id, statement)).toHex());
    }

    private static List<Map<String, String>> type(String fields) {
        return Stream.of(fields.split(","))
                .map(field -> Map.of("type", field.split(" ")[0], "name", field.split(" ")[1]))
                .toList();
    }

    private static void assertBadSignature(Evm.Mined mined) {
        assertThat(mined.refusal().reason()).isEqualTo(Reason.BAD_SIGNATURE);
    }
}
