package dev.sluice.core.internal.record;

import java.util.List;

/**
 * How far the user has got with an incoming proposal: operations before {@code cleared} are agreed to, by the callers
 * in {@code approvers}, and the one at {@code cleared} has been put to the user if {@code asked}.
 */
public record Review(Incoming proposal, long deadline, int cleared, boolean asked, List<Ticket> approvers) {}
