// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Domain} from "./Domain.sol";
import {MalformedParams} from "./Errors.sol";
import {Packed} from "./Packed.sol";
import {Pair} from "./Pair.sol";

/// @dev What never changes in a channel.
struct Params {
    bytes32 id;
    bool isLedger;
    address[] assets;
    Pair[] opening;
    address[2] accounts;
    address[] keys; // The ends, then the intermediaries.
    uint256 challengeSeconds;
    uint256 loanEnd;
    address app; // Zero for a payment channel.
    bytes32 appDataHash;
}

uint256 constant MAX_ASSETS = 8;
uint256 constant MAX_INTERMEDIARIES = 16;
uint256 constant MAX_APP_DATA_BYTES = 4096;
uint256 constant MAX_TIME = 2 ** 36 - 1;

/// @title Reads params, and refuses those that no client makes
library ParamsCodec {
    using Packed for bytes;

    function read(bytes calldata data) internal view returns (Params memory params) {
        bytes calldata header;
        (params.isLedger, params.assets, header, data) = takeHeader(data);
        params.id = Domain.channelId(keccak256(data), header);

        (params.opening, data) = data.takePairs(params.assets.length);
        for (uint256 asset = 0; asset < params.opening.length; ++asset) {
            require(params.opening[asset].total() <= type(uint128).max, MalformedParams());
        }
        (params.accounts[0], data) = data.takeAddress();
        (params.accounts[1], data) = data.takeAddress();
        (params.challengeSeconds, data) = data.takeNumber(4);
        require(params.accounts[0] != params.accounts[1] && params.challengeSeconds != 0, MalformedParams());

        (params.keys, data) = _takeDistinct(data, 2, 2 + MAX_INTERMEDIARIES);
        if (params.keys.length > 2) {
            (params.loanEnd, data) = data.takeNumber(5);
            require(!params.isLedger && params.loanEnd != 0 && params.loanEnd <= MAX_TIME, MalformedParams());
        }
        if (data.length != 0) {
            (params.app, data) = data.takeAddress();
            require(params.app != address(0) && data.length <= MAX_APP_DATA_BYTES, MalformedParams());
        }
        params.appDataHash = keccak256(data);
    }

    function takeHeader(
        bytes calldata data
    ) internal pure returns (bool isLedger, address[] memory assets, bytes calldata header, bytes calldata rest) {
        uint256 kind;
        (kind, rest) = data.takeNumber(1);
        require(kind <= 1, MalformedParams());
        isLedger = kind == 0;
        (assets, rest) = _takeDistinct(rest, 1, MAX_ASSETS);
        header = data[:data.length - rest.length];
    }

    /// @dev A count, then that many different addresses.
    function _takeDistinct(
        bytes calldata data,
        uint256 fewest,
        uint256 most
    ) private pure returns (address[] memory list, bytes calldata rest) {
        uint256 count;
        (count, rest) = data.takeNumber(1);
        require(count >= fewest && count <= most, MalformedParams());
        list = new address[](count);
        for (uint256 i = 0; i < count; ++i) {
            address next;
            (next, rest) = rest.takeAddress();
            for (uint256 earlier = 0; earlier < i; ++earlier) {
                require(list[earlier] != next, MalformedParams());
            }
            list[i] = next;
        }
    }
}
