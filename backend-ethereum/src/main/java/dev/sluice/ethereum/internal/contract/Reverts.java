package dev.sluice.ethereum.internal.contract;

import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.model.Bytes;
import java.util.Map;

/** Turns the errors of Errors.sol into the reasons that the Java rules give. */
public final class Reverts {
    private record Meaning(Reason reason, String message) {}

    private static final int SELECTOR = 4;
    private static final int SHOWN_BYTES = SELECTOR + 4 * Packer.WORD;
    private static final Map<Bytes, Meaning> ERRORS = Map.ofEntries(
            error("MalformedParams()", Reason.MALFORMED, "the params are malformed"),
            error("MalformedState()", Reason.MALFORMED, "the state does not fit the channel or the call"),
            error("MalformedCall()", Reason.MALFORMED, "the call is malformed"),
            error("NotTheOpeningState()", Reason.MALFORMED, "the state has version 0 but is not the opening state"),
            error("TotalsDoNotAddUp()", Reason.MALFORMED, "the state does not add up to its deposits"),
            error("NotALedger()", Reason.MALFORMED, "a child channel holds no deposits"),
            error("AnotherStateStands()", Reason.MALFORMED, "another state stands on chain"),
            error("NoSuchLock()", Reason.MALFORMED, "the state has no lock for that child"),
            error("LockDiffersFromChild()", Reason.MALFORMED, "the lock and the child have different totals"),
            error("NotAllowed()", Reason.MALFORMED, "this sender may not make that call"),
            error("ReentrancyGuardReentrantCall()", Reason.MALFORMED, "the call was made from inside another"),
            error("BadSignature(uint256)", Reason.BAD_SIGNATURE, "the signature of member %d is wrong"),
            error("WrongSignatureCount()", Reason.BAD_SIGNATURE, "the number of signatures is wrong"),
            error("CreditsMoreThanDeposited()", Reason.UNBACKED, "the state credits more than was deposited"),
            error("ReleasesLessThanWithdrawn()", Reason.UNBACKED, "the state releases less than was withdrawn"),
            error("StaleVersion(uint256)", Reason.STALE, "the chain has version %d"),
            error("AlreadyConcluded()", Reason.WRONG_PHASE, "the channel is concluded"),
            error("AlreadyDisputed()", Reason.WRONG_PHASE, "a dispute is registered"),
            error("NotDisputed()", Reason.WRONG_PHASE, "no dispute is registered"),
            error("DisputeStillRunning()", Reason.TOO_EARLY, "a period of the dispute is still running"),
            error("ChildNotConcluded()", Reason.TOO_EARLY, "the child has not concluded"),
            error("AuthorisationExpired()", Reason.TOO_LATE, "the authorisation has expired"),
            error("RefutationEnded()", Reason.TOO_LATE, "the time for refutation has ended"),
            error("MovesEnded()", Reason.TOO_LATE, "the time for moves has ended"),
            error("NoApp()", Reason.BAD_MOVE, "the channel has no app"),
            error("MoveNotAllowed()", Reason.BAD_MOVE, "the app does not allow the move"),
            error("NothingToDo()", Reason.NOTHING_TO_DO, "the call changes nothing"),
            error("InsufficientFunds()", Reason.INSUFFICIENT_FUNDS, "the account lacks the money for the deposit"),
            error("InsufficientGas(uint256)", Reason.INSUFFICIENT_FUNDS, "the call needs %d gas to spare"),
            error("NotAToken()", Reason.BAD_ASSET, "the asset is not an ERC-20 token"),
            error("TransferRefused()", Reason.BAD_ASSET, "the token or the recipient refused the transfer"),
            error("TransferNotExact()", Reason.BAD_ASSET, "the token delivers another amount than was sent"));

    private Reverts() {}

    /** Why the adjudicator refused a call. Data that is none of its errors counts as MALFORMED. */
    public static ChainException explain(Bytes revertData) {
        Unpacker in = new Unpacker(revertData);
        Meaning meaning = in.remaining() < SELECTOR ? null : ERRORS.get(in.raw(SELECTOR));
        if (meaning == null) {
            Bytes shown = Bytes.of(revertData.toArray(), 0, Math.min(revertData.size(), SHOWN_BYTES));
            return new ChainException(Reason.MALFORMED, "the call reverted with an unknown error: " + shown);
        }
        String argument =
                in.remaining() < Packer.WORD ? "?" : in.big(Packer.WORD).toString();
        return new ChainException(meaning.reason(), meaning.message().replace("%d", argument));
    }

    private static Map.Entry<Bytes, Meaning> error(String signature, Reason reason, String message) {
        return Map.entry(Abi.selector(signature), new Meaning(reason, message));
    }
}
