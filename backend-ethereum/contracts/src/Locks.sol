// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {MalformedState, NoSuchLock} from "./Errors.sol";

/// @title Reads a state's locks where they lie
/// @dev A lock is a child's id (32 bytes), an asset count (1), a swapped flag (1) and a total per asset (16 each).
library Locks {
    uint256 private constant MAX_LOCKS = 256;
    uint256 private constant COUNT_AT = 32;
    uint256 private constant SWAPPED_AT = 33;
    uint256 private constant TOTALS_AT = 34;

    /// @dev The other functions count on this having passed.
    function requireWellFormed(bytes memory locks, uint256 assets) internal pure {
        uint256 size = _size(assets);
        require(locks.length % size == 0 && locks.length / size <= MAX_LOCKS, MalformedState());
        for (uint256 start = 0; start < locks.length; start += size) {
            require(uint8(locks[start + COUNT_AT]) == assets && locks[start + SWAPPED_AT] <= 0x01, MalformedState());
        }
    }

    function sum(bytes memory locks, uint256 assets, uint256 asset) internal pure returns (uint256 amount) {
        uint256 count = locks.length / _size(assets);
        for (uint256 index = 0; index < count; ++index) {
            amount += total(locks, assets, index, asset);
        }
    }

    function indexOf(bytes memory locks, uint256 assets, bytes32 child) internal pure returns (uint256) {
        uint256 size = _size(assets);
        uint256 count = locks.length / size;
        for (uint256 index = 0; index < count; ++index) {
            if (_word(locks, index * size) == child) return index;
        }
        revert NoSuchLock();
    }

    function isSwapped(bytes memory locks, uint256 assets, uint256 index) internal pure returns (bool) {
        return locks[index * _size(assets) + SWAPPED_AT] == 0x01;
    }

    function total(bytes memory locks, uint256 assets, uint256 index, uint256 asset) internal pure returns (uint256) {
        unchecked {
            return uint256(_word(locks, index * _size(assets) + TOTALS_AT + 16 * asset)) >> 128;
        }
    }

    function _size(uint256 assets) private pure returns (uint256) {
        unchecked {
            return TOTALS_AT + 16 * assets;
        }
    }

    function _word(bytes memory locks, uint256 offset) private pure returns (bytes32 word) {
        assembly ("memory-safe") {
            word := mload(add(add(locks, 32), offset))
        }
    }
}
