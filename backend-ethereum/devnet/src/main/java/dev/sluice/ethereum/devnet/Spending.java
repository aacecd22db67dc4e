package dev.sluice.ethereum.devnet;

import com.fasterxml.jackson.databind.JsonNode;
import dev.sluice.ethereum.internal.rpc.Endpoint;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.DevChain.Usage;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Adds up the receipts of the users' transactions. Others may share the chain, and theirs do not count. */
final class Spending {
    private final Endpoint endpoint;
    private final Map<Bytes, BigInteger> fees = new HashMap<>();
    private Usage usage = new Usage(0, 0);
    private long counted;

    Spending(Endpoint endpoint) {
        this.endpoint = endpoint;
        this.counted = Hex.number(endpoint.request("eth_blockNumber"));
    }

    synchronized void addUser(Bytes account) {
        fees.put(account, BigInteger.ZERO);
    }

    synchronized Usage usage() {
        catchUp();
        return usage;
    }

    synchronized BigInteger feesPaid(Bytes account) {
        catchUp();
        return fees.getOrDefault(account, BigInteger.ZERO);
    }

    private void catchUp() {
        try {
            for (long newest = Hex.number(endpoint.request("eth_blockNumber")); counted < newest; counted++) {
                receipts(counted + 1).forEach(this::count);
            }
        } catch (RpcException e) {
            throw e.unavailable();
        }
    }

    private List<JsonNode> receipts(long block) {
        List<JsonNode> receipts = new ArrayList<>();
        for (JsonNode transaction :
                endpoint.request("eth_getBlockByNumber", Hex.of(block), true).path("transactions")) {
            if (transaction.hasNonNull("to") && fees.containsKey(Hex.data(transaction.path("from")))) {
                receipts.add(endpoint.request(
                        "eth_getTransactionReceipt", transaction.path("hash").asText()));
            }
        }
        return receipts;
    }

    private void count(JsonNode receipt) {
        BigInteger gas = Hex.quantity(receipt.path("gasUsed"));
        BigInteger fee = gas.multiply(Hex.quantity(receipt.path("effectiveGasPrice")));
        fees.merge(Hex.data(receipt.path("from")), fee, BigInteger::add);
        usage = new Usage(usage.transactions() + 1, usage.gas() + gas.longValue());
    }
}
