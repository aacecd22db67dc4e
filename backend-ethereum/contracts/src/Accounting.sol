// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {CreditsMoreThanDeposited, LockDiffersFromChild, ReleasesLessThanWithdrawn} from "./Errors.sol";
import {Locks} from "./Locks.sol";
import {Pair} from "./Pair.sol";
import {Params} from "./Params.sol";
import {Record} from "./Record.sol";
import {Slice} from "./Slice.sol";
import {State} from "./State.sol";

/// @title Works out what a ledger channel owes
/// @dev What is due to an end is added to `due[2 * asset + end]`.
library Accounting {
    /// @dev With this, payouts add up to what the channel holds. The opening state may be short: it returns deposits.
    function requireBacked(Record storage record, Params memory params, State memory state) internal view {
        if (!params.isLedger) return;
        uint256 assets = params.assetCount;
        if (state.version != 0) {
            for (uint256 asset = 0; asset < assets; ++asset) {
                require(record.depositedOf(asset).covers(state.credited.pairAt(asset)), CreditsMoreThanDeposited());
            }
        }
        for (uint256 asset = 0; asset < assets; ++asset) {
            require(state.released.pairAt(asset).covers(record.withdrawnOf(asset)), ReleasesLessThanWithdrawn());
        }
    }

    /// @dev Each end's balance, its uncredited deposits, and what was released to it but not withdrawn.
    function addOutcome(uint256[] memory due, Record storage record, State memory outcome) internal view {
        for (uint256 asset = 0; asset < outcome.assetCount; ++asset) {
            Pair deposited = record.depositedOf(asset);
            Pair withdrawn = record.withdrawnOf(asset);
            Pair balances = outcome.balances.pairAt(asset);
            Pair credited = outcome.credited.pairAt(asset);
            Pair released = outcome.released.pairAt(asset);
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
        Slice lock,
        Params memory child,
        Slice childBalances
    ) internal pure {
        uint256 assets = ledger.assetCount;
        uint256 childEndOfEnd0 = Locks.swapped(lock);
        uint256 shared = 0;
        for (uint256 asset = 0; asset < assets; ++asset) {
            Pair share = Pair.wrap(0);
            for (uint256 childAsset = 0; childAsset < child.assetCount; ++childAsset) {
                if (child.assets.addressAt(childAsset) == ledger.assets.addressAt(asset)) {
                    share = childBalances.pairAt(childAsset);
                    ++shared;
                }
            }
            require(share.total() == Locks.total(lock, asset), LockDiffersFromChild());
            due[asset << 1] += share.ofEnd(childEndOfEnd0);
            due[(asset << 1) | 1] += share.ofEnd(childEndOfEnd0 ^ 1);
        }
        require(shared == child.assetCount, LockDiffersFromChild());
    }
}
