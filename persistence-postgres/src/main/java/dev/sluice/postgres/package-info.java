/** The store in PostgreSQL, owned by lease and fenced by epoch. */
@NullMarked
package dev.sluice.postgres;

import org.jspecify.annotations.NullMarked;
