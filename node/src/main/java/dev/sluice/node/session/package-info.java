/** Users, their sessions and all that belongs to one: contacts, currencies and what waits for an answer. */
@NullMarked
package dev.sluice.node.session;

import org.jspecify.annotations.NullMarked;
