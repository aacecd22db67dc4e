// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Domain} from "./Domain.sol";
import {MalformedParams} from "./Errors.sol";
import {Slice} from "./Slice.sol";

/// @dev What never changes in a channel.
struct Params {
    bytes32 domain;
    bytes32 id;
    bool isLedger;
    uint256 assetCount;
    Slice assets;
    Slice opening;
    Slice accounts;
    uint256 members;
    Slice keys; // The ends, then the intermediaries.
    uint256 challengeSeconds;
    uint256 loanEnd;
    address app; // Zero for a payment channel.
    Slice appData;
}

uint256 constant MAX_ASSETS = 8;
uint256 constant MAX_INTERMEDIARIES = 16;
uint256 constant MAX_APP_DATA_BYTES = 4096;
uint256 constant MAX_TIME = 2 ** 36 - 1;

/// @title Reads params, and refuses those that no client makes
/// @dev Offsets cannot overflow, since every count is one byte.
library ParamsCodec {
    function read(Slice data) internal view returns (Params memory params) {
        unchecked {
            Slice header;
            (params.isLedger, params.assetCount, params.assets, header) = readHeader(data);
            Slice terms = data.rest(header.length());
            params.domain = Domain.separator();
            params.id = Domain.channelId(params.domain, terms.hash(), header);

            uint256 next = params.assetCount * 32;
            params.opening = terms.part(0, next);
            params.accounts = terms.part(next, 40);
            params.challengeSeconds = terms.number(next + 40, 4);
            params.members = terms.number(next + 44, 1);
            params.keys = terms.part(next + 45, params.members * 20);
            next += 45 + params.members * 20;
            if (params.members > 2) {
                params.loanEnd = terms.number(next, 5);
                next += 5;
            }
            Slice app = terms.rest(next);
            if (app.length() != 0) {
                params.app = app.addressAt(0);
                params.appData = app.rest(20);
                require(params.app != address(0) && params.appData.length() <= MAX_APP_DATA_BYTES, MalformedParams());
            }
        }
        _requireValid(params);
    }

    function readHeader(
        Slice data
    ) internal pure returns (bool isLedger, uint256 assetCount, Slice assets, Slice header) {
        uint256 kind = data.number(0, 1);
        isLedger = kind == 0;
        assetCount = data.number(1, 1);
        unchecked {
            assets = data.part(2, assetCount * 20);
            header = data.part(0, 2 + assetCount * 20);
        }
        require(kind <= 1 && assetCount != 0 && assetCount <= MAX_ASSETS, MalformedParams());
        _requireDistinct(assets, assetCount);
    }

    function _requireValid(Params memory params) private pure {
        for (uint256 asset = 0; asset < params.assetCount; ++asset) {
            require(params.opening.pairAt(asset).total() <= type(uint128).max, MalformedParams());
        }
        require(params.accounts.addressAt(0) != params.accounts.addressAt(1), MalformedParams());
        require(params.challengeSeconds != 0, MalformedParams());
        if (params.members != 2) {
            require(params.members > 2 && params.members <= 2 + MAX_INTERMEDIARIES, MalformedParams());
            require(!params.isLedger && params.loanEnd != 0 && params.loanEnd <= MAX_TIME, MalformedParams());
        }
        _requireDistinct(params.keys, params.members);
    }

    function _requireDistinct(Slice addresses, uint256 count) private pure {
        for (uint256 later = 1; later < count; ++later) {
            for (uint256 earlier = 0; earlier < later; ++earlier) {
                require(addresses.addressAt(earlier) != addresses.addressAt(later), MalformedParams());
            }
        }
    }
}
