package dev.sluice.ethereum.internal.rpc;

import dev.sluice.error.ChainException;
import dev.sluice.model.Bytes;
import java.util.List;
import java.util.Locale;

/** A request that brought no result. Its message never holds an endpoint's URL, where API keys live. */
public final class RpcException extends RuntimeException {
    /** What went wrong. Codes differ between nodes and overlap, so it is mostly told from the text. */
    public enum Kind {
        /** No connection, or an answer that is unusable or out of date. */
        UNREACHABLE(),
        /** No whole answer in time, or one too large to read. */
        OVERSIZED(),
        /** The endpoint serves another chain, or one without the adjudicator. */
        WRONG_CHAIN(),
        /** The EVM ran the call, and it failed. */
        REVERTED(
                "revert",
                "out of gas",
                "outofgas",
                "invalid opcode",
                "evm error",
                "gas required exceeds",
                "vm execution"),
        RATE_LIMITED(
                "rate limit", "rate exceeded", "too many requests", "request limit", "per second", "request count"),
        ALREADY_KNOWN("already known", "alreadyknown", "known transaction", "already imported"),
        NONCE_USED("nonce too low", "oldnonce", "nonce has already been used"),
        UNDERPRICED("underpriced", "base fee", "gas price below", "fee too low", "feetoolow", "replacementnotallowed"),
        NO_FUNDS("insufficient funds", "insufficientfunds", "upfront cost exceeds", "up-front cost", "outoffunds"),
        /** Any other error that the node answered with. */
        REFUSED();

        @SuppressWarnings("ImmutableEnumChecker")
        private final List<String> phrases;

        Kind(String... phrases) {
            this.phrases = List.of(phrases);
        }

        static Kind of(int code, String message) {
            String text = message.toLowerCase(Locale.ROOT);
            if (code == 3) {
                return REVERTED;
            }
            if (code == 429) {
                return RATE_LIMITED;
            }
            if (text.contains("outoffunds")) {
                // anvil words this as a failure of the EVM.
                return NO_FUNDS;
            }
            for (Kind kind : values()) {
                if (kind.phrases.stream().anyMatch(text::contains)) {
                    return kind;
                }
            }
            return REFUSED;
        }
    }

    private final Kind kind;
    private final transient Bytes revertData;

    public RpcException(Kind kind, String message) {
        this(kind, message, Bytes.EMPTY);
    }

    RpcException(Kind kind, String message, Bytes revertData) {
        super(message);
        this.kind = kind;
        this.revertData = revertData;
    }

    public Kind kind() {
        return kind;
    }

    public Bytes revertData() {
        return revertData;
    }

    /** Whether the node took the request in and said no, so that asking it something else may work. */
    public boolean isAnswer() {
        return kind != Kind.UNREACHABLE
                && kind != Kind.OVERSIZED
                && kind != Kind.WRONG_CHAIN
                && kind != Kind.RATE_LIMITED;
    }

    public ChainException unavailable() {
        return new ChainException(
                ChainException.Reason.UNAVAILABLE, "the chain cannot be asked: " + getMessage(), this);
    }
}
