/** What a member or a tower sends to the chain in a dispute. Each call follows from the chain's record alone. */
@NullMarked
package dev.sluice.core.internal.dispute;

import org.jspecify.annotations.NullMarked;
