package dev.sluice.ethereum.internal.send;

import dev.sluice.error.ChainException;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.ethereum.internal.base.Warnings;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.rpc.Receipt;
import dev.sluice.ethereum.internal.rpc.Rpc;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.spi.Store;
import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.web3j.crypto.ContractUtils;

/** Sends transactions for a caller who waits and has no client: nothing is stored, and nobody follows the chain. */
public final class OneOff implements AutoCloseable {
    private final Sender sender;
    private final Bytes account;

    public OneOff(Rpc rpc, Tuning tuning, AccountKey account) {
        this.account = account.address();
        this.sender = new Sender(rpc, tuning, account, new NoStore(), new NoObserver(), new Warnings());
        sender.start();
    }

    /** Returns the nonce once the transaction has succeeded in a block, or throws {@link ChainException}. */
    public long send(Message message) {
        // The same message may be meant a second time, so each send is an intent of its own.
        Bytes key = Keccak.hash(Bytes.utf8(UUID.randomUUID().toString()));
        try {
            return sender.submit(Intent.single(key, null, message), Long.MAX_VALUE)
                    .join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof ChainException cause ? cause : e;
        }
    }

    /** Returns the new contract's address. */
    public Bytes create(Bytes code) {
        long nonce = send(new Message(Bytes.EMPTY, code));
        return Bytes.of(ContractUtils.generateContractAddress(account.toArray(), BigInteger.valueOf(nonce)));
    }

    @Override
    public void close() {
        sender.close();
    }

    private static final class NoObserver implements Observer {
        @Override
        public long finalBlock() {
            return Long.MAX_VALUE;
        }

        @Override
        public boolean hasReported(@Nullable ChannelId channel, Receipt receipt) {
            return true;
        }

        @Override
        public long disputeGas() {
            return 0;
        }

        @Override
        public void lookNow() {}
    }

    private static final class NoStore implements Store {
        @Override
        public CompletableFuture<Void> write(List<Change> changes) {
            return CompletableFuture.completedFuture(null);
        }

        @Override
        public Optional<Bytes> get(String key) {
            return Optional.empty();
        }

        @Override
        public void scan(String prefix, BiConsumer<String, Bytes> visitor) {}

        @Override
        public void close() {}
    }
}
