// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {MalformedState, NotTheOpeningState, TotalsDoNotAddUp} from "./Errors.sol";
import {Locks} from "./Locks.sol";
import {MAX_APP_DATA_BYTES, Params} from "./Params.sol";
import {Slice} from "./Slice.sol";

uint256 constant STAGE_OPEN = 0;
uint256 constant STAGE_FINAL = 2;

/// @dev What the ends sign. Balances, credited and released hold a pair for each asset.
struct State {
    bytes32 hash; // The EIP-712 struct hash, which covers the channel's id.
    uint256 version;
    uint256 stage;
    uint256 assetCount;
    Slice balances;
    Slice credited;
    Slice released;
    Slice appData;
    Slice locks;
}

using States for State global;

/// @title Reads a state, and checks its form
library States {
    bytes32 private constant TYPE =
        keccak256(
            "State(bytes32 channel,uint48 version,uint8 stage,uint256[] balances,uint256[] credited,"
            "uint256[] released,bytes appData,bytes locks)"
        );

    function read(Slice data, bytes32 channel) internal pure returns (State memory state) {
        state.version = data.number(0, 6);
        state.stage = data.number(6, 1);
        state.assetCount = data.number(7, 1);
        unchecked {
            uint256 size = state.assetCount * 32;
            state.balances = data.part(8, size);
            state.credited = data.part(8 + size, size);
            state.released = data.part(8 + 2 * size, size);
            (state.appData, state.locks) = data.rest(8 + 3 * size).takeSized();
        }
        require(state.stage <= STAGE_FINAL && state.appData.length() <= MAX_APP_DATA_BYTES, MalformedState());
        state.hash = keccak256(
            abi.encode(
                TYPE,
                channel,
                state.version,
                state.stage,
                state.balances.hash(),
                state.credited.hash(),
                state.released.hash(),
                state.appData.hash(),
                state.locks.hash()
            )
        );
    }

    /// @dev Requires a state that fits the channel, in which no money appears or vanishes.
    function requireWellFormed(State memory state, Params memory params) internal pure {
        uint256 assets = params.assetCount;
        require(state.assetCount == assets, MalformedState());
        require(params.app != address(0) || state.appData.length() == 0, MalformedState());
        require(state.version != 0 || isOpening(state, params), NotTheOpeningState());
        require(params.isLedger || _hasOpeningTotals(state, params), MalformedState());
        bool hasLocks = state.locks.length() != 0;
        if (hasLocks) Locks.requireWellFormed(state.locks, assets);
        for (uint256 asset = 0; asset < assets; ++asset) {
            uint256 held = state.balances.pairAt(asset).total() + state.released.pairAt(asset).total();
            if (hasLocks) held += Locks.sum(state.locks, assets, asset);
            require(held == state.credited.pairAt(asset).total(), TotalsDoNotAddUp());
        }
    }

    /// @dev Whether this is the opening state, its version and stage aside.
    function isOpening(State memory state, Params memory params) internal pure returns (bool) {
        return
            state.balances.hash() == params.opening.hash() &&
            state.appData.hash() == params.appData.hash() &&
            _hasOpeningTotals(state, params);
    }

    /// @dev Whether `next` is the following version, and differs otherwise only in balances and app data.
    function isMoveFrom(State memory next, State memory from) internal pure returns (bool) {
        return
            next.version == from.version + 1 &&
            next.stage == from.stage &&
            next.credited.hash() == from.credited.hash() &&
            next.released.hash() == from.released.hash() &&
            next.locks.hash() == from.locks.hash();
    }

    function _hasOpeningTotals(State memory state, Params memory params) private pure returns (bool) {
        for (uint256 asset = 0; asset < state.assetCount; ++asset) {
            if (state.released.pairAt(asset).total() != 0) return false;
        }
        return state.locks.length() == 0 && state.credited.hash() == params.opening.hash();
    }
}
