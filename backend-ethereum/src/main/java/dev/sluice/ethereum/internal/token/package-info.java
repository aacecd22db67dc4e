/** ERC-20 tokens: names, balances, approvals and permits. */
@NullMarked
package dev.sluice.ethereum.internal.token;

import org.jspecify.annotations.NullMarked;
