// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Slice} from "./Slice.sol";

/// @title Binds ids and signatures to this contract on this chain
/// @dev Nothing is cached in an immutable, so every deployment has the same runtime code.
library Domain {
    bytes32 private constant TYPE =
        keccak256("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");

    function separator() internal view returns (bytes32) {
        return keccak256(abi.encode(TYPE, keccak256("Sluice"), keccak256("1"), block.chainid, address(this)));
    }

    /// @dev Two levels, so that a deposit proves the channel's kind and assets without carrying its terms.
    function channelId(bytes32 domain, bytes32 termsHash, Slice header) internal pure returns (bytes32) {
        return keccak256(bytes.concat(domain, termsHash, header.toBytes()));
    }
}
