/** The browser wallet: its pages, and the calls that users and the sites they approve make through them. */
@NullMarked
package dev.sluice.node.wallet;

import org.jspecify.annotations.NullMarked;
