/** What the examples share, so that each shows only its own subject. */
@NullMarked
package dev.sluice.examples.support;

import org.jspecify.annotations.NullMarked;
