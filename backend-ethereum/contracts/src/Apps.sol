// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {InsufficientGas} from "./Errors.sol";
import {IApp, Position} from "./IApp.sol";
import {Pair} from "./Pair.sol";
import {State} from "./State.sol";

/// @title Asks an app without trusting it
library Apps {
    uint256 private constant APP_GAS = 1_000_000;
    /// @dev A call passes on at most 63/64 of what is left after its own cost.
    uint256 private constant GAS_TO_ASK = APP_GAS + APP_GAS / 63 + 10_000;

    function allows(address app, State memory from, State memory to, uint8 mover) internal view returns (bool yes) {
        bytes memory question = abi.encodeCall(IApp.allows, (_position(from), _position(to), mover));
        require(gasleft() >= GAS_TO_ASK, InsufficientGas(GAS_TO_ASK));
        // One word of the answer is copied, however long it is.
        assembly ("memory-safe") {
            let answered := staticcall(APP_GAS, app, add(question, 32), mload(question), 0, 32)
            yes := and(answered, and(gt(returndatasize(), 31), eq(mload(0), 1)))
        }
    }

    function _position(State memory state) private pure returns (Position memory) {
        uint128[2][] memory balances = new uint128[2][](state.assetCount);
        for (uint256 asset = 0; asset < balances.length; ++asset) {
            Pair pair = state.balances.pairAt(asset);
            balances[asset] = [uint128(pair.ofEnd(0)), uint128(pair.ofEnd(1))];
        }
        return Position({data: state.appData.toBytes(), balances: balances});
    }
}
