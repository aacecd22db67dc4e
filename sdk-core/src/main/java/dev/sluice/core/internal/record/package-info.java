/** What a client knows: the facts from which every protocol derives its next step. */
@NullMarked
package dev.sluice.core.internal.record;

import org.jspecify.annotations.NullMarked;
