// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {CreditsMoreThanDeposited, LockDiffersFromChild, ReleasesLessThanWithdrawn} from "./Errors.sol";
import {Locks} from "./Locks.sol";
import {Pair} from "./Pair.sol";
import {Params} from "./Params.sol";
import {Record} from "./Record.sol";
import {State} from "./State.sol";

/// @title Works out what a ledger channel owes
/// @dev What is due to an end is added to `due[2 * asset + end]`.
library Accounting {
    /// @dev With this, payouts add up to what the channel holds. The opening state may be short: it returns deposits.
    function requireBacked(Record storage record, Params memory params, State memory state) internal view {
        if (!params.isLedger) return;
        uint256 assets = params.assets.length;
        if (state.version != 0) {
            for (uint256 asset = 0; asset < assets; ++asset) {
                require(record.depositedOf(asset).covers(state.credited[asset]), CreditsMoreThanDeposited());
            }
        }
        for (uint256 asset = 0; asset < assets; ++asset) {
            require(state.released[asset].covers(record.withdrawnOf(asset)), ReleasesLessThanWithdrawn());
        }
    }

    /// @dev Each end's balance, its uncredited deposits, and what was released to it but not withdrawn.
    function addOutcome(uint256[] memory due, Record storage record, State memory outcome) internal view {
        for (uint256 asset = 0; asset < outcome.balances.length; ++asset) {
            Pair deposited = record.depositedOf(asset);
            Pair withdrawn = record.withdrawnOf(asset);
            Pair balances = outcome.balances[asset];
            Pair credited = outcome.credited[asset];
            Pair released = outcome.released[asset];
            for (uint256 end = 0; end < 2; ++end) {
                due[(asset << 1) | end] +=
                    balances.ofEnd(end) +
                    deposited.ofEnd(end) +
                    released.ofEnd(end) -
                    credited.ofEnd(end) -
                    withdrawn.ofEnd(end);
            }
        }
    }

    /// @dev A child's balances, in the ledger's assets and ends. They must be exactly what the lock holds.
    function addLock(
        uint256[] memory due,
        Params memory ledger,
        bytes memory locks,
        uint256 index,
        Params memory child,
        Pair[] memory childBalances
    ) internal pure {
        uint256 assets = ledger.assets.length;
        uint256 childEndOfEnd0 = Locks.isSwapped(locks, assets, index) ? 1 : 0;
        uint256 shared = 0;
        for (uint256 asset = 0; asset < assets; ++asset) {
            Pair share = Pair.wrap(0);
            for (uint256 childAsset = 0; childAsset < child.assets.length; ++childAsset) {
                if (child.assets[childAsset] == ledger.assets[asset]) {
                    share = childBalances[childAsset];
                    ++shared;
                }
            }
            require(share.total() == Locks.total(locks, assets, index, asset), LockDiffersFromChild());
            due[asset << 1] += share.ofEnd(childEndOfEnd0);
            due[(asset << 1) | 1] += share.ofEnd(childEndOfEnd0 ^ 1);
        }
        require(shared == child.assets.length, LockDiffersFromChild());
    }
}
