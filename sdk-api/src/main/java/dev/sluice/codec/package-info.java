/** The canonical binary form of the model, which the wire, the stores and the Java adjudicators share. */
@NullMarked
package dev.sluice.codec;

import org.jspecify.annotations.NullMarked;
