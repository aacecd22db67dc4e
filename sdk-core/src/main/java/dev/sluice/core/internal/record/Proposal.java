package dev.sluice.core.internal.record;

import dev.sluice.model.Bytes;
import dev.sluice.model.State;
import java.util.List;

/** A state that this end has signed on top of its newest co-signed one. The peer can enforce it. */
public record Proposal(State state, Bytes signature, List<Entry> entries) {}
