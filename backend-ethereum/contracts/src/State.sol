// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {MalformedState, NotTheOpeningState, TotalsDoNotAddUp} from "./Errors.sol";
import {Locks} from "./Locks.sol";
import {Packed} from "./Packed.sol";
import {Pair, Pairs} from "./Pair.sol";
import {MAX_APP_DATA_BYTES, Params} from "./Params.sol";

enum Stage {
    Open,
    Stopped,
    Final
}

/// @dev What the ends sign.
struct State {
    bytes32 hash; // The EIP-712 struct hash, which covers the channel's id.
    uint256 version;
    Stage stage;
    Pair[] balances;
    Pair[] credited;
    Pair[] released;
    bytes appData;
    bytes locks;
}

using States for State global;

/// @title Reads a state, and checks its form
library States {
    using Packed for bytes;
    using Pairs for Pair[];

    bytes32 private constant TYPE =
        keccak256(
            "State(bytes32 channel,uint48 version,uint8 stage,uint256[] balances,uint256[] credited,"
            "uint256[] released,bytes appData,bytes locks)"
        );

    function read(bytes calldata data, bytes32 channel) internal pure returns (State memory state) {
        uint256 stage;
        uint256 assets;
        bytes calldata appData;
        (state.version, data) = data.takeNumber(6);
        (stage, data) = data.takeNumber(1);
        (assets, data) = data.takeNumber(1);
        (state.balances, data) = data.takePairs(assets);
        (state.credited, data) = data.takePairs(assets);
        (state.released, data) = data.takePairs(assets);
        (appData, data) = data.takeSized();
        require(stage <= uint256(Stage.Final) && appData.length <= MAX_APP_DATA_BYTES, MalformedState());
        state.stage = Stage(stage);
        state.appData = appData;
        state.locks = data;
        state.hash = keccak256(
            abi.encode(
                TYPE,
                channel,
                state.version,
                stage,
                state.balances.hashAll(),
                state.credited.hashAll(),
                state.released.hashAll(),
                keccak256(state.appData),
                keccak256(state.locks)
            )
        );
    }

    /// @dev Requires a state that fits the channel, in which no money appears or vanishes.
    function requireWellFormed(State memory state, Params memory params) internal pure {
        uint256 assets = params.assets.length;
        require(state.balances.length == assets, MalformedState());
        require(params.app != address(0) || state.appData.length == 0, MalformedState());
        require(state.version != 0 || isOpening(state, params), NotTheOpeningState());
        require(params.isLedger || _hasOpeningTotals(state, params), MalformedState());
        bool hasLocks = state.locks.length != 0;
        if (hasLocks) Locks.requireWellFormed(state.locks, assets);
        for (uint256 asset = 0; asset < assets; ++asset) {
            uint256 held = state.balances[asset].total() + state.released[asset].total();
            if (hasLocks) held += Locks.sum(state.locks, assets, asset);
            require(held == state.credited[asset].total(), TotalsDoNotAddUp());
        }
    }

    /// @dev Whether this is the opening state, its stage aside.
    function isOpening(State memory state, Params memory params) internal pure returns (bool) {
        return
            state.version == 0 &&
            state.balances.hashAll() == params.opening.hashAll() &&
            keccak256(state.appData) == params.appDataHash &&
            _hasOpeningTotals(state, params);
    }

    /// @dev Whether `next` is the following version, and differs otherwise only in balances and app data.
    function isMoveFrom(State memory next, State memory from) internal pure returns (bool) {
        return
            next.version == from.version + 1 &&
            next.stage == from.stage &&
            next.credited.hashAll() == from.credited.hashAll() &&
            next.released.hashAll() == from.released.hashAll() &&
            keccak256(next.locks) == keccak256(from.locks);
    }

    function _hasOpeningTotals(State memory state, Params memory params) private pure returns (bool) {
        for (uint256 asset = 0; asset < state.released.length; ++asset) {
            if (state.released[asset].total() != 0) return false;
        }
        return state.locks.length == 0 && state.credited.hashAll() == params.opening.hashAll();
    }
}
