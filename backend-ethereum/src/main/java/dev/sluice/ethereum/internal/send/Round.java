package dev.sluice.ethereum.internal.send;

import dev.sluice.ethereum.internal.rpc.Block;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.ethereum.internal.rpc.IdleClock;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** The chain and the account at one block, as one node tells it. Each fact is asked for when it is first needed. */
public final class Round {
    /** EIP-7825's limit for one transaction. */
    private static final long MAX_GAS = 1 << 24;
    /** Enough for a storage slot that another's transaction leaves empty in the meantime. */
    private static final long SPARE_GAS = 25_000;

    private static final long FRESH_SECONDS = 2;

    final Block head;

    private final Node node;
    private final Bytes account;
    private final boolean development;
    private final IdleClock clock;
    private @Nullable Fees market;
    private @Nullable BigInteger balance;

    Round(Node node, Bytes account, boolean development, IdleClock clock) {
        this.clock = clock;
        this.node = node;
        this.account = account;
        this.development = development;
        this.head = node.block(Node.LATEST);
    }

    public Node node() {
        return node;
    }

    /** The newest block by its number, so that a node that lacks it says so. */
    public String block() {
        return Hex.of(head.number());
    }

    /** The chain time. */
    public long now() {
        return Math.max(head.time(), clock.read(node));
    }

    /** A gas limit for the message. A call that would revert throws, so it costs nothing. */
    public long gasFor(Message message) {
        long estimate = estimate(message);
        return Math.max(estimate, Math.min(estimate + estimate / 8 + SPARE_GAS, Math.min(MAX_GAS, head.gasLimit())));
    }

    BigInteger balance() {
        if (balance == null) {
            balance = node.balance(account, block());
        }
        return balance;
    }

    BigInteger baseFee() {
        return head.baseFee() == null ? BigInteger.ZERO : head.baseFee();
    }

    /** Fees that stay good through five full blocks. */
    Fees market() {
        if (market == null) {
            BigInteger tip = head.baseFee() == null ? node.gasPrice() : tip();
            market = new Fees(baseFee().shiftLeft(1).add(tip), tip);
        }
        return market;
    }

    /** The least that gets a transaction into the next block. */
    BigInteger goingPrice() {
        return baseFee().add(market().tip());
    }

    /** A development chain's newest block may be too old to show that a period has ended, but its next is costly. */
    private long estimate(Message message) {
        if (now() <= head.time() + FRESH_SECONDS) {
            try {
                return node.estimateGas(account, message, block());
            } catch (RpcException e) {
                if (!development || !e.isAnswer()) {
                    throw e;
                }
            }
        }
        return node.estimateGas(account, message, Node.PENDING);
    }

    private BigInteger tip() {
        try {
            return node.priorityFee();
        } catch (RpcException e) {
            if (!e.isAnswer()) {
                throw e;
            }
            return node.gasPrice().subtract(baseFee()).max(BigInteger.ONE);
        }
    }
}
