// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Head, Heads} from "./Head.sol";
import {Pair} from "./Pair.sol";
import {MAX_ASSETS, Params} from "./Params.sol";
import {State} from "./State.sol";

/// @dev What is stored for one channel.
struct Record {
    Head head;
    uint256 paidLocks;
    Pair[MAX_ASSETS] deposited;
    Pair[MAX_ASSETS] withdrawn;
}

using Records for Record global;

/// @title Finds the deposits of asset 0, which start in the head and move out when it is needed
library Records {
    function setDeposited(Record storage record, uint256 asset, Pair pair) internal {
        if (asset == 0 && record.head.holdsDeposits()) {
            Head head = Head.wrap(Pair.unwrap(pair));
            if (head.holdsDeposits()) {
                record.head = head;
                return;
            }
            record.head = Heads.opening(); // So large a deposit would read as a tag.
        }
        record.deposited[asset] = pair;
    }

    function setHead(Record storage record, Head next) internal {
        Head before = record.head;
        if (before.holdsDeposits() && Head.unwrap(before) != 0) record.deposited[0] = Pair.wrap(Head.unwrap(before));
        record.head = next;
    }

    /// @dev The deposits are not read again, and clearing a slot earns a refund.
    function setConcluded(Record storage record, State memory outcome, Params memory params) internal {
        if (params.isLedger) {
            for (uint256 asset = record.head.holdsDeposits() ? 1 : 0; asset < params.assetCount; ++asset) {
                record.deposited[asset] = Pair.wrap(0);
            }
        }
        record.head = Heads.concluded(outcome);
    }

    function depositedOf(Record storage record, uint256 asset) internal view returns (Pair) {
        Head head = record.head;
        return asset == 0 && head.holdsDeposits() ? Pair.wrap(Head.unwrap(head)) : record.deposited[asset];
    }

    function withdrawnOf(Record storage record, uint256 asset) internal view returns (Pair) {
        return record.head.hasWithdrawn() ? record.withdrawn[asset] : Pair.wrap(0);
    }
}
