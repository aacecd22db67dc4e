package dev.sluice.core.internal.record;

import dev.sluice.chain.ChainRecord;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import java.math.BigInteger;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that one member knows of one channel. A step changes only its own {@link #copy}; once the step has ended, that
 * copy never changes again, and any thread may read it.
 */
public final class ChannelRecord {
    public final ChannelId id;
    public final Params params;
    /** This party's number in the params. */
    public final int member;

    public final Bytes keySeed;
    /** The local time at which an opening that has not finished is given up. */
    public final long openBy;

    public final @Nullable String budget;
    public final Live live;

    /** The newest co-signed state; once closed, the outcome. */
    public SignedState signed;

    public long highestSigned;
    /** This and the refusal always build on {@link #signed}. */
    public @Nullable Proposal proposal;

    public @Nullable Refusal refusal;
    /** The one final state that this member has signed, with the signatures collected so far. */
    public @Nullable SignedState finalState;

    public List<Bytes> certificates;
    /** A child's neighbour towards end 0. */
    public @Nullable Side left;
    /** A child's neighbour towards end 1. */
    public @Nullable Side right;
    /** The totals that this end is raising its deposits to. */
    public @Nullable List<BigInteger> depositTarget;

    public List<ForcedMove> forcedMoves = List.of();
    /** How many payments with an id are done. */
    public long namedPayments;
    /** Funded; for an intermediary, certified. */
    public boolean opened;

    public boolean closing;
    /** This member has decided to go to the chain. */
    public boolean disputing;

    public boolean closed;

    public ChannelRecord(ChannelId id, Params params, int member, Bytes keySeed, long openBy, @Nullable String budget) {
        this.id = id;
        this.params = params;
        this.member = member;
        this.keySeed = keySeed;
        this.openBy = openBy;
        this.budget = budget;
        this.live = new Live();
        this.signed = SignedState.unsigned(params.openingState());
        this.certificates = Signatures.none(params.intermediaries().size());
    }

    private ChannelRecord(ChannelRecord other) {
        id = other.id;
        params = other.params;
        member = other.member;
        keySeed = other.keySeed;
        openBy = other.openBy;
        budget = other.budget;
        live = other.live.copy();
        signed = other.signed;
        highestSigned = other.highestSigned;
        proposal = other.proposal;
        refusal = other.refusal;
        finalState = other.finalState;
        certificates = other.certificates;
        left = other.left;
        right = other.right;
        depositTarget = other.depositTarget;
        forcedMoves = other.forcedMoves;
        namedPayments = other.namedPayments;
        opened = other.opened;
        closing = other.closing;
        disputing = other.disputing;
        closed = other.closed;
    }

    public ChannelRecord copy() {
        return new ChannelRecord(this);
    }

    /** Whether there is nothing to write. The parts are immutable, so comparing references is enough. */
    @SuppressWarnings("ReferenceEquality")
    public boolean isStoredAs(ChannelRecord other) {
        return signed == other.signed
                && highestSigned == other.highestSigned
                && proposal == other.proposal
                && refusal == other.refusal
                && finalState == other.finalState
                && certificates == other.certificates
                && left == other.left
                && right == other.right
                && depositTarget == other.depositTarget
                && forcedMoves == other.forcedMoves
                && namedPayments == other.namedPayments
                && opened == other.opened
                && closing == other.closing
                && disputing == other.disputing
                && closed == other.closed;
    }

    public State state() {
        return signed.state();
    }

    /** The state that the channel would end with as things stand, on chain or off. */
    public State currentState() {
        ChainView view = live.view;
        if (view == null || view.isUndisputed() || closed) {
            return state();
        }
        ChainRecord latest = view.latest();
        boolean stands = latest.phase() == ChainRecord.Phase.CONCLUDED
                || latest.moves() > 0
                || latest.state().version() > state().version();
        return stands ? latest.state() : state();
    }

    public boolean isEnd() {
        return member < 2;
    }

    public boolean isLedger() {
        return params.kind() == Params.Kind.LEDGER;
    }

    /** For an end, the other end. */
    public Account peer() {
        return params.ends().get(1 - member).account();
    }

    public List<Side> sides() {
        if (left == null) {
            return right == null ? List.of() : List.of(right);
        }
        return right == null ? List.of(left) : List.of(left, right);
    }

    /** Everyone that this member talks to about the channel. */
    public List<Account> contacts() {
        Stream<Account> neighbours = sides().stream().map(Side::neighbour);
        return (isEnd() ? Stream.concat(Stream.of(peer()), neighbours) : neighbours)
                .distinct()
                .toList();
    }

    /** Whether a dispute is registered, or this member is about to register one. */
    public boolean isOnChain() {
        return disputing || (live.view != null && !live.view.isUndisputed());
    }

    /** Whether no more states will be signed off chain. */
    public boolean isFrozen() {
        return closed || finalState != null || state().stage() != State.Stage.OPEN || isOnChain();
    }

    public boolean isEnding() {
        return closing || isFrozen();
    }

    /** The final state, if every member has signed it. */
    public @Nullable SignedState allSignedFinal() {
        return finalState != null && Signatures.isComplete(finalState.signatures()) ? finalState : null;
    }

    /** The best that this member can show the chain. */
    public SignedState evidence() {
        SignedState allSigned = allSignedFinal();
        return allSigned != null ? allSigned : signed;
    }
}
