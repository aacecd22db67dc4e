/** Suites that a backend, a bus or a store runs by extending one class. */
@NullMarked
package dev.sluice.conformance;

import org.jspecify.annotations.NullMarked;
