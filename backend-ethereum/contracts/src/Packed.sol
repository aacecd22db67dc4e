// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {MalformedCall} from "./Errors.sol";
import {Pair} from "./Pair.sol";

/// @title Reads tightly packed arguments
/// @dev Each function takes something off the front, and returns it with the rest. Numbers are big-endian.
library Packed {
    function take(bytes calldata data, uint256 size) internal pure returns (bytes calldata part, bytes calldata rest) {
        require(size <= data.length, MalformedCall());
        assembly ("memory-safe") {
            part.offset := data.offset
            part.length := size
            rest.offset := add(data.offset, size)
            rest.length := sub(data.length, size)
        }
    }

    /// @dev `size` is 1 to 32 bytes.
    function takeNumber(bytes calldata data, uint256 size) internal pure returns (uint256 value, bytes calldata rest) {
        (, rest) = take(data, size);
        assembly ("memory-safe") {
            value := shr(shl(3, sub(32, size)), calldataload(data.offset))
        }
    }

    function takeAddress(bytes calldata data) internal pure returns (address, bytes calldata) {
        (uint256 value, bytes calldata rest) = takeNumber(data, 20);
        return (address(uint160(value)), rest);
    }

    /// @dev Bytes that follow their two-byte length.
    function takeSized(bytes calldata data) internal pure returns (bytes calldata, bytes calldata) {
        (uint256 size, bytes calldata rest) = takeNumber(data, 2);
        return take(rest, size);
    }

    /// @dev `count` is below 256.
    function takePairs(
        bytes calldata data,
        uint256 count
    ) internal pure returns (Pair[] memory pairs, bytes calldata rest) {
        (, rest) = take(data, count << 5);
        assembly ("memory-safe") {
            pairs := mload(0x40)
            mstore(pairs, count)
            calldatacopy(add(pairs, 32), data.offset, shl(5, count))
            mstore(0x40, add(add(pairs, 32), shl(5, count)))
        }
    }
}
