package dev.sluice.ethereum.internal.rpc;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.sluice.ethereum.internal.rpc.RpcException.Kind;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The standard methods of one endpoint. A block is named by a tag, or by {@link Hex#of(long)} of its number. */
public final class Node {
    public static final String LATEST = "latest";
    public static final String PENDING = "pending";

    /** Bounds the work that a hostile token can ask of a node. */
    private static final String VIEW_GAS = Hex.of(2_000_000);

    private final Endpoint endpoint;

    public Node(Endpoint endpoint) {
        this.endpoint = endpoint;
    }

    public long chainId() {
        return Hex.number(endpoint.request("eth_chainId"));
    }

    public Block block(String name) {
        JsonNode block = endpoint.request("eth_getBlockByNumber", name, false);
        if (!block.isObject()) {
            throw behind("lacks block " + name);
        }
        return new Block(
                Hex.number(block.path("number")),
                Hex.hash(block.path("hash")),
                Hex.hash(block.path("parentHash")),
                Hex.number(block.path("timestamp")),
                Hex.number(block.path("gasLimit")),
                block.hasNonNull("baseFeePerGas") ? Hex.quantity(block.path("baseFeePerGas")) : null);
    }

    public Block block(long number) {
        return block(Hex.of(number));
    }

    /** The time of the pending block, or 0 if the node has none. */
    long pendingTime() {
        JsonNode block = orNothing("eth_getBlockByNumber", PENDING, false);
        return block.isObject() ? Hex.number(block.path("timestamp")) : 0;
    }

    /** A contract's logs, in order. Unless {@code subjects} is empty, only those with one as their second topic. */
    public List<Log> logs(Bytes contract, long from, long to, Collection<Bytes> subjects) {
        Map<String, Object> filter =
                new HashMap<>(Map.of("address", contract.toString(), "fromBlock", Hex.of(from), "toBlock", Hex.of(to)));
        if (!subjects.isEmpty()) {
            List<Object> topics = new ArrayList<>();
            topics.add(null);
            topics.add(subjects.stream().map(Bytes::toString).toList());
            filter.put("topics", topics);
        }
        JsonNode found = endpoint.request("eth_getLogs", filter);
        if (!found.isArray()) {
            throw Hex.malformed("list of logs");
        }
        List<Log> logs = new ArrayList<>();
        for (JsonNode item : found) {
            Log log = log(item);
            if (log.block() < from
                    || log.block() > to
                    || !Hex.data(item.path("address")).equals(contract)) {
                throw behind("sent a log that was not asked for");
            }
            if (!item.path("removed").asBoolean()) {
                logs.add(log);
            }
        }
        return logs.stream()
                .distinct()
                .sorted(Comparator.comparingLong(Log::block).thenComparingLong(Log::index))
                .toList();
    }

    public Bytes code(Bytes address) {
        return Hex.data(endpoint.request("eth_getCode", address.toString(), LATEST));
    }

    public BigInteger balance(Bytes address, String block) {
        return Hex.quantity(endpoint.request("eth_getBalance", address.toString(), block));
    }

    public long transactionCount(Bytes address, String block) {
        return Hex.number(endpoint.request("eth_getTransactionCount", address.toString(), block));
    }

    public Bytes view(Bytes contract, Bytes data, String block) {
        Map<String, String> call = Map.of("to", contract.toString(), "data", data.toString(), "gas", VIEW_GAS);
        return Hex.data(endpoint.request("eth_call", call, block));
    }

    public Bytes simulate(Bytes from, Message message, String block) {
        return Hex.data(endpoint.request("eth_call", fields(from, message), block));
    }

    public long estimateGas(Bytes from, Message message, String block) {
        return Hex.number(endpoint.request("eth_estimateGas", fields(from, message), block));
    }

    public BigInteger gasPrice() {
        return Hex.quantity(endpoint.request("eth_gasPrice"));
    }

    public BigInteger priorityFee() {
        return Hex.quantity(endpoint.request("eth_maxPriorityFeePerGas"));
    }

    public void send(Bytes signedTransaction) {
        endpoint.request("eth_sendRawTransaction", signedTransaction.toString());
    }

    public Optional<Receipt> receipt(Bytes transaction) {
        JsonNode receipt = orNothing("eth_getTransactionReceipt", transaction.toString());
        return receipt.hasNonNull("blockNumber")
                ? Optional.of(new Receipt(
                        transaction, Hex.number(receipt.path("blockNumber")), Hex.number(receipt.path("status")) == 1))
                : Optional.empty();
    }

    /** The failure for an endpoint whose view of the chain cannot be used just now. */
    public RpcException behind(String how) {
        return new RpcException(Kind.UNREACHABLE, this + " " + how);
    }

    @Override
    public String toString() {
        return endpoint.toString();
    }

    /** Some nodes answer with an error where others say null, as geth does while it indexes transactions. */
    private JsonNode orNothing(String method, Object... params) {
        try {
            return endpoint.request(method, params);
        } catch (RpcException e) {
            if (!e.isAnswer()) {
                throw e;
            }
            return MissingNode.getInstance();
        }
    }

    private static Log log(JsonNode log) {
        List<Bytes> topics = new ArrayList<>();
        log.path("topics").forEach(topic -> topics.add(Hex.hash(topic)));
        return new Log(
                Hex.number(log.path("blockNumber")),
                Hex.number(log.path("logIndex")),
                Hex.hash(log.path("blockHash")),
                Hex.hash(log.path("transactionHash")),
                List.copyOf(topics),
                Hex.data(log.path("data")));
    }

    private static Map<String, String> fields(Bytes from, Message message) {
        Map<String, String> fields = new HashMap<>(Map.of(
                "from", from.toString(),
                "value", Hex.of(message.value()),
                "data", message.data().toString()));
        if (!message.to().isEmpty()) {
            fields.put("to", message.to().toString());
        }
        return fields;
    }
}
