package dev.sluice.ethereum.internal;

import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.base.Warnings;
import dev.sluice.ethereum.internal.contract.Artifacts;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.Rpc;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Settings;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Endpoints of which each must show the expected chain id and the adjudicator's exact code before it is used. */
public record Connection(Rpc rpc, Tuning tuning, Warnings warnings) implements AutoCloseable {
    /** In place of a chain id that is not known yet. */
    public static final long ANY_CHAIN = 0;

    /**
     * Connects.
     *
     * @param adjudicator null before there is one
     * @param verifiedChain the chain on which this adjudicator was checked before, so that no endpoint need answer now
     */
    public static Connection open(Settings settings, @Nullable Bytes adjudicator, long verifiedChain) {
        settings.allowOnly(
                "rpc-url",
                "adjudicator",
                "chain-id",
                "first-block",
                "keystore",
                "password",
                "mnemonic",
                "mnemonic-passphrase",
                "account-index",
                "private-key",
                "finality",
                "max-fee-gwei",
                "poll-interval",
                "rpc-timeout",
                "max-lag",
                "rescan",
                "app.");
        AtomicLong chainId = new AtomicLong(settings.number("chain-id", verifiedChain, 1, 1L << 53));
        if (verifiedChain != ANY_CHAIN && verifiedChain != chainId.get()) {
            throw new ConfigException(
                    "the setting \"chain-id\" is " + chainId + ", but the store belongs to chain " + verifiedChain);
        }
        Warnings warnings = new Warnings();
        Rpc rpc = new Rpc(settings, node -> {
            String fault = fault(node, chainId, adjudicator);
            if (fault != null) {
                warnings.raise("endpoint " + node, "an RPC endpoint is not used: " + fault);
                throw new RpcException(RpcException.Kind.WRONG_CHAIN, fault);
            }
        });
        try {
            rpc.ask(node -> node);
        } catch (RpcException e) {
            Stream.concat(Stream.of(e), Stream.of(e.getSuppressed()))
                    .filter(failure -> ((RpcException) failure).kind() == RpcException.Kind.WRONG_CHAIN)
                    .findFirst()
                    .ifPresent(failure -> {
                        throw new ConfigException(String.valueOf(failure.getMessage()));
                    });
            if (verifiedChain == ANY_CHAIN) {
                throw e.unavailable();
            }
        }
        return new Connection(rpc, Tuning.of(settings, chainId.get()), warnings);
    }

    public static Bytes adjudicator(Settings settings) {
        return Addresses.parseSetting("adjudicator", settings.require("adjudicator"));
    }

    @Override
    public void close() {
        rpc.close();
    }

    private static @Nullable String fault(Node node, AtomicLong chainId, @Nullable Bytes adjudicator) {
        long served = node.chainId();
        if (served == ANY_CHAIN || (chainId.get() != ANY_CHAIN && served != chainId.get())) {
            return node + " serves chain " + served + ", not chain " + chainId + ": check \"rpc-url\" and \"chain-id\"";
        }
        if (adjudicator != null) {
            Bytes code = node.code(adjudicator);
            if (!Artifacts.isAdjudicator(code)) {
                return node + " (chain " + served + ") has " + (code.isEmpty() ? "no contract" : "other code") + " at "
                        + Addresses.format(adjudicator) + ", where the setting \"adjudicator\" expects Sluice's";
            }
        }
        chainId.set(served);
        return null;
    }
}
