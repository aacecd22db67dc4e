/** The chaincode: a token ledger, and the adjudicator on top of it. */
@NullMarked
package dev.sluice.fabric.internal.contract;

import org.jspecify.annotations.NullMarked;
