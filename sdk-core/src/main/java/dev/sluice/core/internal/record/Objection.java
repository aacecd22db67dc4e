package dev.sluice.core.internal.record;

import dev.sluice.error.RefusedException;

/** Why operation {@code index} of the proposal with this version is refused. */
public record Objection(long version, int index, RefusedException.Reason reason, String text) {}
