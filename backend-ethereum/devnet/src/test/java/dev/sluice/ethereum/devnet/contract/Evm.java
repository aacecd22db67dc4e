package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.devnet.contract.Members.units;
import static dev.sluice.ethereum.internal.contract.EthereumScheme.NATIVE_ASSET;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.chain.Call;
import dev.sluice.error.ChainException;
import dev.sluice.ethereum.devnet.Anvil;
import dev.sluice.ethereum.internal.contract.Artifacts;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.contract.EthereumScheme;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.contract.Reverts;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.spi.Signer;
import java.io.IOException;
import java.math.BigInteger;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.DynamicBytes;
import org.web3j.abi.datatypes.Type;
import org.web3j.abi.datatypes.Uint;
import org.web3j.abi.datatypes.Utf8String;

/** An anvil of its own with an adjudicator on it. Gas is free, and time stands still until a test moves it. */
final class Evm implements AutoCloseable {
    static final long CHAIN_ID = 31337;
    /** The most that one transaction may have (EIP-7825). */
    static final long MAX_GAS = 1 << 24;
    /** The key of anvil's first account, which sends what no other sender is named for. */
    static final Signer SENDER_KEY =
            Secp256k1.signer(Bytes.fromHex("ac0974bec39a17e36ba4a6b4d238ff944bacb478cbed5efcae784d7bf4f2ff80"));

    static final Bytes SENDER = Secp256k1.address(SENDER_KEY.publicKey());

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final long GENESIS = 1_800_000_000;

    record Log(List<Bytes> topics, Bytes data) {}

    /** The logs are the adjudicator's. {@code revertData} is null after a success. */
    record Mined(long gas, List<Log> logs, @Nullable Bytes revertData) {
        Mined succeeded() {
            if (revertData != null) {
                throw Reverts.explain(revertData);
            }
            return this;
        }

        ChainException refusal() {
            assertThat(revertData)
                    .as("the error of a call that must be refused")
                    .isNotNull();
            return Reverts.explain(revertData);
        }
    }

    final Bytes adjudicator;
    final EthereumScheme scheme;
    long now = GENESIS;

    private final Anvil anvil;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private int accounts;

    Evm() {
        Toolchain.require(Anvil.isAvailable());
        anvil = Anvil.start(
                ("--hardfork osaka --prune-history 8 --auto-impersonate --base-fee 0 --gas-price 0 --timestamp "
                                + GENESIS)
                        .split(" "));
        rpc("anvil_setBalance", SENDER.toString(), hex(BigInteger.ONE.shiftLeft(200)));
        adjudicator = deploy(Artifacts.creationCode());
        scheme = new EthereumScheme(CHAIN_ID, adjudicator);
    }

    /** A call written by web3j, which is not the encoder under test. */
    @SuppressWarnings("rawtypes")
    static Bytes encode(String signature, Type... arguments) {
        return Bytes.fromHex(selector(signature).toHex() + FunctionEncoder.encodeConstructor(List.of(arguments)));
    }

    static Bytes selector(String signature) {
        return Bytes.of(Keccak.hash(Bytes.utf8(signature)).toArray(), 0, 4);
    }

    static DynamicBytes dynamic(String hex) {
        return new DynamicBytes(Bytes.fromHex(hex).toArray());
    }

    static Address address(Bytes address) {
        return new Address(address.toString());
    }

    /** An account that exists already, as one that has ever sent a transaction does. It has 1 wei. */
    Bytes newAccount() {
        Bytes account =
                Bytes.of(Keccak.hash(Bytes.utf8("account " + accounts++)).toArray(), 0, 20);
        rpc("anvil_setBalance", account.toString(), "0x1");
        return account;
    }

    Bytes deploy(Bytes creationCode) {
        JsonNode receipt =
                mine(Map.of("from", SENDER.toString(), "data", creationCode.toString(), "gas", hex(MAX_GAS)));
        assertThat(receipt.get("status").asText()).isEqualTo("0x1");
        return bytes(receipt.get("contractAddress"));
    }

    Bytes deploy(String name) {
        return deploy(Artifacts.read(Anvil.class, name));
    }

    /** A token of which {@link #SENDER} has plenty, with no allowance yet. */
    Bytes deployToken(String name) {
        Bytes token = deploy(Bytes.fromHex(Artifacts.read(Anvil.class, name).toHex()
                + FunctionEncoder.encodeConstructor(List.of(new Utf8String("TKN"), new Uint(units(18))))));
        mint(token, SENDER, BigInteger.ONE.shiftLeft(200));
        return token;
    }

    Bytes deployApprovedToken(String name) {
        Bytes token = deployToken(name);
        approve(token, SENDER, BigInteger.ONE.shiftLeft(200));
        return token;
    }

    void mint(Bytes asset, Bytes account, BigInteger amount) {
        if (asset.equals(NATIVE_ASSET)) {
            rpc(
                    "anvil_setBalance",
                    account.toString(),
                    hex(balance(asset, account).add(amount)));
        } else {
            send(SENDER, asset, encode("mint(address,uint256)", address(account), new Uint(amount)))
                    .succeeded();
        }
    }

    Mined approve(Bytes token, Bytes owner, BigInteger amount) {
        return send(owner, token, encode("approve(address,uint256)", address(adjudicator), new Uint(amount)))
                .succeeded();
    }

    BigInteger balance(Bytes asset, Bytes account) {
        return asset.equals(NATIVE_ASSET)
                ? number(rpc("eth_getBalance", account.toString(), "latest"))
                : new BigInteger(
                        1,
                        view(asset, encode("balanceOf(address)", address(account)))
                                .toArray());
    }

    BigInteger owed(Bytes asset, Bytes payee) {
        return new BigInteger(1, view(adjudicator, Calldata.owed(asset, payee)).toArray());
    }

    Bytes view(Bytes contract, Bytes data) {
        return bytes(rpc("eth_call", Map.of("to", contract.toString(), "data", data.toString()), "latest"));
    }

    Mined submit(Call call) {
        return submit(SENDER, call, MAX_GAS);
    }

    /** A deposit brings the whole of its total, so a second one has a surplus. */
    Mined submit(Bytes from, Call call, long gas) {
        BigInteger value = BigInteger.ZERO;
        if (call instanceof Call.Deposit deposit && deposit.end() >= 0 && deposit.end() < 2) {
            int assets = call.params().assets().size();
            value = deposit.totals().size() == assets ? Calldata.value(deposit, Funds.zero(assets)) : value;
        }
        return send(from, adjudicator, Calldata.of(scheme, call), value, gas);
    }

    Mined send(Bytes from, Bytes to, Bytes data) {
        return send(from, to, data, BigInteger.ZERO, MAX_GAS);
    }

    Mined send(Bytes from, Bytes to, Bytes data, BigInteger value, long gas) {
        JsonNode receipt = mine(Map.of(
                "from", from.toString(),
                "to", to.toString(),
                "data", data.toString(),
                "value", hex(value),
                "gas", hex(gas)));
        List<Log> logs = new ArrayList<>();
        for (JsonNode log : receipt.get("logs")) {
            if (bytes(log.get("address")).equals(adjudicator)) {
                logs.add(new Log(log.get("topics").valueStream().map(Evm::bytes).toList(), bytes(log.get("data"))));
            }
        }
        Bytes revertData = number(receipt.get("status")).signum() > 0
                ? null
                : bytes(rpc("ots_getTransactionError", receipt.get("transactionHash")));
        return new Mined(number(receipt.get("gasUsed")).longValueExact(), logs, revertData);
    }

    JsonNode rpc(String method, Object... params) {
        try {
            byte[] body = JSON.writeValueAsBytes(Map.of("jsonrpc", "2.0", "id", 1, "method", method, "params", params));
            HttpRequest request = HttpRequest.newBuilder(anvil.url())
                    .timeout(Duration.ofMinutes(2))
                    .header("Content-Type", "application/json")
                    .POST(HttpRequest.BodyPublishers.ofByteArray(body))
                    .build();
            JsonNode reply = JSON.readTree(
                    http.send(request, HttpResponse.BodyHandlers.ofByteArray()).body());
            if (reply.has("error")) {
                throw new IllegalStateException(method + ": " + reply.get("error"));
            }
            return reply.get("result");
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(method, e);
        }
    }

    @Override
    public void close() {
        anvil.close();
    }

    static Bytes bytes(JsonNode hex) {
        return Bytes.fromHex(hex.asText());
    }

    static BigInteger number(JsonNode hex) {
        return new BigInteger(hex.asText().substring(2), 16);
    }

    private JsonNode mine(Map<String, String> fields) {
        Map<String, String> transaction = new HashMap<>(fields);
        transaction.put("gasPrice", "0x0");
        rpc("anvil_setNextBlockBaseFeePerGas", "0x0");
        rpc("evm_setNextBlockTimestamp", now);
        return rpc("eth_sendTransactionSync", transaction);
    }

    private static String hex(Number number) {
        return "0x" + new BigInteger(number.toString()).toString(16);
    }
}
