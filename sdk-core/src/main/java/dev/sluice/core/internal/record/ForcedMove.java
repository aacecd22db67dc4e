package dev.sluice.core.internal.record;

import dev.sluice.model.Bytes;
import dev.sluice.model.Position;

/** A move to make on chain when the dispute has seen {@code afterMoves} moves and stands at {@code from}. */
public record ForcedMove(int afterMoves, Position<Bytes> from, Position<Bytes> to, Ticket ticket) {}
