package dev.sluice.core.internal.record;

/** An operation, and who is waiting for it. */
public record Entry(Op op, Ticket ticket) {}
