package dev.sluice.ethereum.internal.send;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.rpc.Receipt;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Store;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One nonce of the account, from the first transaction signed for it until a final block has used it. */
final class Slot {
    /** A transaction that was signed for this nonce. Any of them may be the one that gets in. */
    record Attempt(Bytes hash, Bytes key, boolean last) {}

    /** What is stored: the newest transaction in full, and all attempts, newest first. */
    record Signed(long deadline, Draft draft, Bytes raw, List<Attempt> attempts) {
        static Signed of(long deadline, Draft draft, Bytes raw, List<Attempt> earlier) {
            List<Attempt> attempts = new ArrayList<>(earlier);
            attempts.add(0, new Attempt(Keccak.hash(raw), draft.key(), draft.last()));
            return new Signed(deadline, draft, raw, attempts.stream().distinct().toList());
        }

        static Signed read(Decoder in) {
            long deadline = in.number();
            Bytes key = in.bytes(32);
            boolean last = in.flag();
            Message message = new Message(in.bytes(Addresses.SIZE), in.integer(), in.bytes(Store.MAX_VALUE_BYTES));
            return new Signed(
                    deadline,
                    new Draft(key, last, message, in.number(), new Fees(in.integer(), in.integer())),
                    in.bytes(Store.MAX_VALUE_BYTES),
                    in.list(Store.MAX_VALUE_BYTES, item -> new Attempt(item.raw(32), item.bytes(32), item.flag())));
        }

        void write(Encoder out) {
            Message message = draft.message();
            out.number(deadline).bytes(draft.key()).flag(draft.last());
            out.bytes(message.to()).integer(message.value()).bytes(message.data());
            out.number(draft.gas())
                    .integer(draft.fees().max())
                    .integer(draft.fees().tip());
            out.bytes(raw)
                    .list(attempts, (o, a) -> o.raw(a.hash()).bytes(a.key()).flag(a.last()));
        }
    }

    /** A block at which the nonce was seen to be used, and when. */
    record Use(long block, long nanos) {}

    final long nonce;
    Signed signed;
    long deadline;
    /** False while no node has answered for the newest transaction. */
    boolean offered;
    /** Why the node turned it down, if it did. */
    @Nullable
    RpcException refusal;
    /** The chain time at which its fees were last weighed. */
    long pricedAt;

    long pricedAtBlock;
    int timesOverdue;
    /** The newest block when it was last looked into. */
    Bytes checkedAt = Bytes.EMPTY;

    @Nullable
    Use use;

    @Nullable
    Receipt receipt;

    Slot(long nonce, Signed signed) {
        this.nonce = nonce;
        this.signed = signed;
        this.deadline = signed.deadline();
    }

    Draft draft() {
        return signed.draft();
    }

    boolean isPending() {
        return use == null;
    }

    boolean isUrgent() {
        return deadline != Long.MAX_VALUE;
    }

    /** Whether the node turned it down for something that higher fees will not cure, and nothing hangs on it. */
    boolean isAbandoned() {
        return isPending() && !isUrgent() && refusal != null && refusal.kind() != RpcException.Kind.UNDERPRICED;
    }

    /** Whether it could yet complete this intent, if only after a reorganisation. */
    boolean mayComplete(Bytes key) {
        return signed.attempts().stream()
                .anyMatch(attempt -> attempt.last() && attempt.key().equals(key));
    }

    /** The attempt that got into a block, if it is known. */
    private @Nullable Attempt mined() {
        Receipt known = receipt;
        return signed.attempts().stream()
                .filter(attempt -> known != null && attempt.hash().equals(known.transaction()))
                .findAny()
                .orElse(null);
    }

    boolean completed(Bytes key) {
        Attempt mined = mined();
        return receipt != null
                && receipt.succeeded()
                && mined != null
                && mined.last()
                && mined.key().equals(key);
    }
}
