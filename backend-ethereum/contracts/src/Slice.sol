// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {MalformedCall} from "./Errors.sol";
import {Pair} from "./Pair.sol";

/// @dev A range of calldata: its offset in the high half, its length in the low half. Unlike `bytes calldata` it can
/// be a field of a struct, so arguments are read where they lie and never copied.
type Slice is uint256;

using Slices for Slice global;

/// @title Reads tightly packed arguments
/// @dev Only `rest` and `takeSized` check bounds. A reader ends with `rest`, and so refuses an argument that was too
/// short for what it has read.
library Slices {
    function toSlice(bytes calldata data) internal pure returns (Slice slice) {
        assembly ("memory-safe") {
            slice := or(shl(128, data.offset), data.length)
        }
    }

    function length(Slice slice) internal pure returns (uint256) {
        return uint128(Slice.unwrap(slice));
    }

    function part(Slice slice, uint256 start, uint256 size) internal pure returns (Slice result) {
        assembly ("memory-safe") {
            result := or(shl(128, add(shr(128, slice), start)), size)
        }
    }

    function rest(Slice slice, uint256 start) internal pure returns (Slice) {
        require(start <= length(slice), MalformedCall());
        unchecked {
            return part(slice, start, length(slice) - start);
        }
    }

    /// @dev The bytes that follow their two-byte length, and what comes after them.
    function takeSized(Slice slice) internal pure returns (Slice taken, Slice remaining) {
        uint256 size = number(slice, 0, 2);
        unchecked {
            return (part(slice, 2, size), rest(slice, 2 + size));
        }
    }

    /// @dev A big-endian number of 1 to 32 bytes.
    function number(Slice slice, uint256 start, uint256 size) internal pure returns (uint256 value) {
        assembly ("memory-safe") {
            value := shr(shl(3, sub(32, size)), calldataload(add(shr(128, slice), start)))
        }
    }

    function pairAt(Slice slice, uint256 index) internal pure returns (Pair) {
        return Pair.wrap(number(slice, index << 5, 32));
    }

    function addressAt(Slice slice, uint256 index) internal pure returns (address) {
        unchecked {
            return address(uint160(number(slice, index * 20, 20)));
        }
    }

    function hash(Slice slice) internal pure returns (bytes32 result) {
        uint256 size = length(slice);
        assembly ("memory-safe") {
            let scratch := mload(0x40)
            calldatacopy(scratch, shr(128, slice), size)
            result := keccak256(scratch, size)
        }
    }

    function toBytes(Slice slice) internal pure returns (bytes calldata data) {
        uint256 size = length(slice);
        assembly ("memory-safe") {
            data.offset := shr(128, slice)
            data.length := size
        }
    }
}
