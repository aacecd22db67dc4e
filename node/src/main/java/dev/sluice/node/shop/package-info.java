/** A pay-per-article site, and all that it needs to run, to try the wallet with. */
@NullMarked
package dev.sluice.node.shop;

import org.jspecify.annotations.NullMarked;
