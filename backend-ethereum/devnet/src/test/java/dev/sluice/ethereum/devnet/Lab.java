package dev.sluice.ethereum.devnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.error.ChainException;
import dev.sluice.ethereum.internal.rpc.Endpoint;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;

/** Gives each test an anvil of its own, with the controls that only a development chain has. */
@ExtendWith(NeedsAnvil.class)
abstract class Lab {
    static final BigInteger GWEI = BigInteger.TEN.pow(9);
    static final Duration PATIENCE = Duration.ofSeconds(90);

    EthereumDevChain chain;
    Asset eth;
    String url;

    private final Deque<AutoCloseable> resources = new ArrayDeque<>();
    private Endpoint endpoint;

    @BeforeEach
    final void startAnvil() {
        // Later forks store each block's hash in the state, which makes a long run of empty blocks slow.
        String options = "--hardfork cancun --slots-in-an-epoch 2 --prune-history 400";
        url = closing(Anvil.start(options.split(" "))).url().toString();
        chain = closing(new EthereumDevChain(url, () -> {}));
        endpoint = closing(new Endpoint(url, PATIENCE));
        eth = chain.nativeAsset();
    }

    @AfterEach
    final void closeAll() throws Exception {
        for (AutoCloseable resource : resources) {
            resource.close();
        }
    }

    final <T extends AutoCloseable> T closing(T resource) {
        resources.push(resource);
        return resource;
    }

    /** A funded party that has not started yet, with these names and values over the usual settings. */
    final Party party(String... settings) {
        return closing(new Party(chain.newUser("party"))).with(settings);
    }

    final FaultyProxy proxy() {
        return closing(new FaultyProxy(url));
    }

    final JsonNode rpc(String method, Object... params) {
        return endpoint.request(method, params);
    }

    final void mine(int blocks) {
        rpc("anvil_mine", Hex.of(blocks));
    }

    final void stopMining() {
        rpc("evm_setAutomine", false);
    }

    final void mineWithBaseFee(long gwei) {
        rpc("anvil_setNextBlockBaseFeePerGas", Hex.of(GWEI.multiply(BigInteger.valueOf(gwei))));
        mine(1);
    }

    /** Makes blocks, slowly enough for clients to act between them, until the condition holds. */
    final void mineUntil(Callable<Boolean> condition) {
        await().pollInSameThread()
                .pollInterval(Duration.ofMillis(100))
                .atMost(PATIENCE)
                .until(() -> {
                    mine(1);
                    return condition.call();
                });
    }

    final long transactionsOf(Account account) {
        return Hex.number(rpc("eth_getTransactionCount", account.toString(), "latest"));
    }

    /** The account's transactions that wait for a block. */
    final List<JsonNode> waiting(Account account) {
        List<JsonNode> waiting = new ArrayList<>();
        rpc("txpool_content")
                .forEach(pool -> pool.forEach(ofSender -> ofSender.forEach(transaction -> {
                    if (Hex.data(transaction.path("from")).equals(account.bytes())) {
                        waiting.add(transaction);
                    }
                })));
        return waiting;
    }

    /** Sends from an account that anvil has unlocked, and waits for the block. */
    final void sendAsAdmin(Bytes to, Bytes data) {
        String admin = rpc("eth_accounts").get(9).asText();
        String hash = rpc("eth_sendTransaction", Map.of("from", admin, "to", to.toString(), "data", data.toString()))
                .asText();
        eventually(() ->
                rpc("eth_getTransactionReceipt", hash).path("status").asText().equals("0x1"));
    }

    static void eventually(Callable<Boolean> condition) {
        await().pollInSameThread()
                .dontCatchUncaughtExceptions()
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .atMost(PATIENCE)
                .until(condition);
    }

    static void done(Future<?> call) {
        assertThat(call).succeedsWithin(PATIENCE);
    }

    static ChainException failure(Future<?> call) {
        Throwable thrown = catchThrowable(() -> call.get(PATIENCE.toSeconds(), TimeUnit.SECONDS));
        assertThat(thrown).hasCauseInstanceOf(ChainException.class);
        return (ChainException) thrown.getCause();
    }
}
