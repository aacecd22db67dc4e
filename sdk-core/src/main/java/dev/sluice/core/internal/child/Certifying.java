package dev.sluice.core.internal.child;

import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Signatures;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.core.internal.step.Step;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Statement;
import java.util.List;

/**
 * The last round of a child's opening. Certificates start at the last intermediary and travel to end 0, which hands
 * them to end 1. So if any lock fails, nobody has certified, and everyone can release at the opening balances.
 */
public final class Certifying {
    private Certifying() {}

    public static void onCertificates(Step step, ChannelRecord child, Account from, List<Bytes> offered) {
        Bytes digest = step.digest(child, new Statement.Certificate());
        child.certificates = Signatures.merge(
                child.certificates, offered, i -> step.isSignedBy(child, 2 + i, digest, offered.get(i)));
        if (Signatures.hasMoreThan(child.certificates, offered)) {
            send(step, child, from);
        }
    }

    /** Opens the child for an end, or certifies it for an intermediary, once all that this rests on is there. */
    public static void advance(Step step, ChannelRecord child) {
        if (child.opened || !ChildRules.hasNotGivenUp(child) || !ChildRules.hasEveryLock(child)) {
            return;
        }
        int firstNeeded = child.isEnd() ? 0 : child.member - 1;
        if (!Signatures.isComplete(child.certificates.subList(firstNeeded, child.certificates.size()))) {
            if (step.isTimeToRepeat(child, Wait.RESEND_CERTIFICATES)) {
                // Showing what is held asks for the rest.
                send(step, child, child.right != null ? child.right.neighbour() : child.peer());
            }
        } else if (step.seesChain(child) && !child.isOnChain() && ledgersAreUndisputed(step, child)) {
            child.opened = true;
            if (!child.isEnd()) {
                child.certificates = Signatures.with(
                        child.certificates, child.member - 2, step.sign(child, new Statement.Certificate()));
                send(step, child, child.sides().get(0).neighbour());
            } else if (child.member == 0 && !child.certificates.isEmpty()) {
                send(step, child, child.peer());
            }
        }
    }

    private static boolean ledgersAreUndisputed(Step step, ChannelRecord child) {
        return child.sides().stream()
                .map(side -> step.peek(side.ledger()))
                .allMatch(ledger -> ledger != null && ledger.live.view != null && !ledger.isOnChain());
    }

    private static void send(Step step, ChannelRecord child, Account to) {
        step.send(to, new Message.Certificates(child.id, child.certificates));
    }
}
