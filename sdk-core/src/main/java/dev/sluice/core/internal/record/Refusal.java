package dev.sluice.core.internal.record;

import dev.sluice.model.Bytes;

/** This end's signature on the unchanged state, at a version above the proposal that it objects to. */
public record Refusal(long version, Bytes signature, Objection objection) {}
