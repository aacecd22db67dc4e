/** What apps call. Sluice implements these interfaces, apart from the listener and the handlers, and may add methods. */
@NullMarked
package dev.sluice.api;

import org.jspecify.annotations.NullMarked;
