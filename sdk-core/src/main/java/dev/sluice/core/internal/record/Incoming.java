package dev.sluice.core.internal.record;

import dev.sluice.model.Bytes;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The peer's proposal while it awaits this end's answer. A refusal arrives as a proposal with no operations and an
 * objection.
 */
public record Incoming(
        long base,
        long version,
        List<Op> ops,
        Bytes signature,
        @Nullable Objection objection) {}
