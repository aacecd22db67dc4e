/** The public interfaces, as views of durable records and as commands for the engine. */
@NullMarked
package dev.sluice.core.internal.client;

import org.jspecify.annotations.NullMarked;
