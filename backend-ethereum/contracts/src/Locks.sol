// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {MalformedState, NoSuchLock} from "./Errors.sol";
import {Slice} from "./Slice.sol";

/// @title Reads a state's locks
/// @dev A lock is a child's id (32 bytes), an asset count (1), a swapped flag (1) and a total per asset (16 each).
/// Nothing here can overflow: there are at most 256 locks and 8 assets, and amounts have 128 bits.
library Locks {
    uint256 private constant MAX_LOCKS = 256;
    uint256 private constant COUNT_AT = 32;
    uint256 private constant SWAPPED_AT = 33;
    uint256 private constant TOTALS_AT = 34;

    /// @dev The other functions count on this having passed.
    function requireWellFormed(Slice locks, uint256 assets) internal pure {
        uint256 count = _count(locks, assets);
        require(count <= MAX_LOCKS && locks.length() % _size(assets) == 0, MalformedState());
        for (uint256 index = 0; index < count; ++index) {
            Slice lock = lockAt(locks, assets, index);
            require(lock.number(COUNT_AT, 1) == assets && swapped(lock) <= 1, MalformedState());
        }
    }

    function sum(Slice locks, uint256 assets, uint256 asset) internal pure returns (uint256 amount) {
        uint256 count = _count(locks, assets);
        for (uint256 index = 0; index < count; ++index) {
            amount += total(lockAt(locks, assets, index), asset);
        }
    }

    function indexOf(Slice locks, uint256 assets, bytes32 child) internal pure returns (uint256) {
        uint256 count = _count(locks, assets);
        for (uint256 index = 0; index < count; ++index) {
            if (lockAt(locks, assets, index).number(0, 32) == uint256(child)) return index;
        }
        revert NoSuchLock();
    }

    function lockAt(Slice locks, uint256 assets, uint256 index) internal pure returns (Slice) {
        unchecked {
            return locks.part(index * _size(assets), _size(assets));
        }
    }

    /// @dev 1 if the ledger's end 1 stands for the child's end 0, and otherwise 0.
    function swapped(Slice lock) internal pure returns (uint256) {
        return lock.number(SWAPPED_AT, 1);
    }

    function total(Slice lock, uint256 asset) internal pure returns (uint256) {
        unchecked {
            return lock.number(TOTALS_AT + 16 * asset, 16);
        }
    }

    function _count(Slice locks, uint256 assets) private pure returns (uint256) {
        return locks.length() / _size(assets);
    }

    function _size(uint256 assets) private pure returns (uint256) {
        unchecked {
            return TOTALS_AT + 16 * assets;
        }
    }
}
