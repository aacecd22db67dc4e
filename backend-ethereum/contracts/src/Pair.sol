// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

/// @dev Two amounts in one word: end 0's in the high half, end 1's in the low half.
type Pair is uint256;

using Pairs for Pair global;

/// @title Arithmetic on the amounts of a channel's two ends
library Pairs {
    function ofEnd(Pair pair, uint256 end) internal pure returns (uint256) {
        return end == 0 ? Pair.unwrap(pair) >> 128 : uint128(Pair.unwrap(pair));
    }

    /// @dev `amount` must fit in 128 bits.
    function withEnd(Pair pair, uint256 end, uint256 amount) internal pure returns (Pair) {
        return Pair.wrap(end == 0 ? (amount << 128) | ofEnd(pair, 1) : (ofEnd(pair, 0) << 128) | amount);
    }

    function total(Pair pair) internal pure returns (uint256) {
        unchecked {
            return ofEnd(pair, 0) + ofEnd(pair, 1);
        }
    }

    function covers(Pair pair, Pair other) internal pure returns (bool) {
        return ofEnd(pair, 0) >= ofEnd(other, 0) && ofEnd(pair, 1) >= ofEnd(other, 1);
    }
}
