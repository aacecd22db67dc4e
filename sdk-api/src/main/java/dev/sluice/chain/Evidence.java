package dev.sluice.chain;

import dev.sluice.error.ChainException;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Lock;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.List;

/** Checks a state and its signatures, in the same way on chain and off. Each check throws {@link ChainException}. */
public final class Evidence {
    private Evidence() {}

    /** Requires a state that fits the channel: version 0 is the opening state, and no money appears or vanishes. */
    public static void requireWellFormed(Params params, State state) {
        int assets = params.assets().size();
        requireForm(state.balances().assets() == assets, "has the wrong number of assets");
        requireForm(params.hasApp() || state.appData().isEmpty(), "has app data but no app");
        requireForm(
                state.version() > 0 || state.withStage(State.Stage.OPEN).equals(params.openingState()),
                "has version 0 but is not the opening state");
        if (params.kind() == Params.Kind.CHILD) {
            requireForm(state.locks().isEmpty(), "is a child's but has locks");
            requireForm(
                    state.credited().equals(params.opening())
                            && state.released().equals(Funds.zero(assets)),
                    "is a child's but changes its totals");
        }
        state.locks()
                .list()
                .forEach(lock ->
                        requireForm(lock.totals().size() == assets, "has a lock with the wrong number of assets"));
        for (int asset = 0; asset < assets; asset++) {
            BigInteger held = state.balances().total(asset).add(state.released().total(asset));
            for (Lock lock : state.locks().list()) {
                held = held.add(lock.totals().get(asset));
            }
            requireForm(held.equals(state.credited().total(asset)), "does not add up to its deposits");
        }
    }

    /** Requires a well-formed state that is not final, with both ends' signatures and every certificate. */
    public static void requireCoSigned(Scheme scheme, ChannelId id, Params params, SignedState signed) {
        requireForm(signed.state().stage() != State.Stage.FINAL, "is final, so it needs every member's signature");
        requireWellFormed(params, signed.state());
        requireSignatures(
                scheme, params, scheme.digest(id, new Statement.Agreement(signed.state())), signed.signatures(), 0, 2);
        requireCertificates(scheme, id, params, signed.certificates());
    }

    /** Requires a well-formed final state with every member's signature: an intermediary releases on the strength of it. */
    public static void requireFinal(Scheme scheme, ChannelId id, Params params, SignedState signed) {
        requireForm(signed.state().stage() == State.Stage.FINAL, "is not final");
        requireWellFormed(params, signed.state());
        requireSignatures(
                scheme,
                params,
                scheme.digest(id, new Statement.Agreement(signed.state())),
                signed.signatures(),
                0,
                params.members());
    }

    /** Requires every intermediary's certificate. */
    public static void requireCertificates(Scheme scheme, ChannelId id, Params params, List<Bytes> certificates) {
        if (!params.intermediaries().isEmpty()) {
            requireSignatures(
                    scheme, params, scheme.digest(id, new Statement.Certificate()), certificates, 2, params.members());
        }
    }

    static void requireSignature(Scheme scheme, Params params, int member, Bytes digest, Bytes signature) {
        if (member < 0 || member >= params.members() || !scheme.verify(params.key(member), digest, signature)) {
            throw new ChainException(
                    ChainException.Reason.BAD_SIGNATURE, "the signature of member " + member + " is wrong");
        }
    }

    private static void requireSignatures(
            Scheme scheme, Params params, Bytes digest, List<Bytes> signatures, int firstMember, int memberLimit) {
        if (signatures.size() != memberLimit - firstMember) {
            throw new ChainException(
                    ChainException.Reason.BAD_SIGNATURE,
                    "expected " + (memberLimit - firstMember) + " signatures, not " + signatures.size());
        }
        for (int member = firstMember; member < memberLimit; member++) {
            requireSignature(scheme, params, member, digest, signatures.get(member - firstMember));
        }
    }

    private static void requireForm(boolean condition, String otherwise) {
        if (!condition) {
            throw new ChainException(ChainException.Reason.MALFORMED, "the state " + otherwise);
        }
    }
}
