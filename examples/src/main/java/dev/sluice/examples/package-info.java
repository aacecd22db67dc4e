/** Examples that read as tutorials. Each runs on any backend, and checks its own outcome on chain. */
@NullMarked
package dev.sluice.examples;

import org.jspecify.annotations.NullMarked;
