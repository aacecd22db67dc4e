/** What an adjudicator does: the calls it takes, the record it keeps, and its rules as pure functions. */
@NullMarked
package dev.sluice.chain;

import org.jspecify.annotations.NullMarked;
