// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Pair} from "./Pair.sol";
import {MAX_ASSETS, MAX_TIME, Params} from "./Params.sol";
import {Stage, State} from "./State.sol";

enum Phase {
    Open,
    Disputed,
    Concluded
}

/**
 * @dev What is stored for one channel. A new storage slot costs more than the rest of a call, so `head` is used
 * twice. Its top two bits say how:
 *
 *   0  nothing but deposits has happened, and `head` is the deposits of asset 0 in place of `deposited[0]`
 *   1  open:      1 unused, has withdrawn 1, version 48, 44 unused, fingerprint 160
 *   2  disputed:  1 unused, has withdrawn 1, version 48, deadline 36, moves 8, fingerprint 160
 *   3  concluded: fingerprint 254
 *
 * A fingerprint is the low bits of the hash of the state that stands.
 */
struct Record {
    uint256 head;
    uint256 paidLocks;
    Pair[MAX_ASSETS] deposited;
    Pair[MAX_ASSETS] withdrawn;
}

using Records for Record global;

/// @title The only code that knows how a record is packed
library Records {
    uint256 private constant TAG_AT = 254;
    uint256 private constant TAG_DEPOSITS = 0;
    uint256 private constant TAG_OPEN = 1;
    uint256 private constant TAG_DISPUTED = 2;
    uint256 private constant TAG_CONCLUDED = 3;
    uint256 private constant HAS_WITHDRAWN = 1 << 252;
    uint256 private constant VERSION_AT = 204;
    uint256 private constant DEADLINE_AT = 168;
    uint256 private constant MOVES_AT = 160;
    uint256 private constant OUTCOME_BITS = 2 ** 254 - 1;

    function setDeposited(Record storage record, uint256 asset, Pair pair) internal {
        if (asset == 0 && record.head >> TAG_AT == TAG_DEPOSITS) {
            if (Pair.unwrap(pair) >> TAG_AT == TAG_DEPOSITS) {
                record.head = Pair.unwrap(pair);
                return;
            }
            record.head = TAG_OPEN << TAG_AT; // So large a deposit would read as a tag.
        }
        record.deposited[asset] = pair;
    }

    /// @dev Makes `state` the one that stands in an open channel, so that its withdrawals can be stored.
    function setWithdrawnFrom(Record storage record, State memory state) internal {
        _setStanding(record, state, (TAG_OPEN << TAG_AT) | HAS_WITHDRAWN);
    }

    function setDisputed(Record storage record, State memory state, uint256 until, uint8 moveCount) internal {
        if (until > MAX_TIME) until = MAX_TIME;
        uint256 clock = (until << DEADLINE_AT) | (uint256(moveCount) << MOVES_AT);
        _setStanding(record, state, (TAG_DISPUTED << TAG_AT) | clock);
    }

    /// @dev The totals are not read again, and clearing a slot earns a refund.
    function setConcluded(Record storage record, State memory outcome, Params memory params) internal {
        if (params.isLedger) {
            uint256 first = record.head >> TAG_AT == TAG_DEPOSITS ? 1 : 0;
            for (uint256 asset = first; asset < params.assets.length; ++asset) {
                record.deposited[asset] = Pair.wrap(0);
            }
        }
        record.head = (TAG_CONCLUDED << TAG_AT) | uint256(outcome.hash);
    }

    function phase(Record storage record) internal view returns (Phase) {
        uint256 tag = record.head >> TAG_AT;
        if (tag == TAG_CONCLUDED) return Phase.Concluded;
        return tag == TAG_DISPUTED ? Phase.Disputed : Phase.Open;
    }

    function version(Record storage record) internal view returns (uint256) {
        return uint48(_standing(record) >> VERSION_AT);
    }

    function deadline(Record storage record) internal view returns (uint256) {
        return (_standing(record) >> DEADLINE_AT) & MAX_TIME;
    }

    function moves(Record storage record) internal view returns (uint8) {
        return uint8(_standing(record) >> MOVES_AT);
    }

    function fingerprint(Record storage record) internal view returns (uint256) {
        return phase(record) == Phase.Concluded ? record.head & OUTCOME_BITS : uint160(_standing(record));
    }

    function depositedOf(Record storage record, uint256 asset) internal view returns (Pair) {
        uint256 head = record.head;
        return asset == 0 && head >> TAG_AT == TAG_DEPOSITS ? Pair.wrap(head) : record.deposited[asset];
    }

    function withdrawnOf(Record storage record, uint256 asset) internal view returns (Pair) {
        return _standing(record) & HAS_WITHDRAWN == 0 ? Pair.wrap(0) : record.withdrawn[asset];
    }

    function hasOutcome(Record storage record, State memory state) internal view returns (bool) {
        return record.head == (TAG_CONCLUDED << TAG_AT) | uint256(state.hash);
    }

    /// @dev Whether `state` is the one that stands in a channel that has not concluded.
    function stands(Record storage record, State memory state, Params memory params) internal view returns (bool) {
        if (state.version != version(record)) return false;
        if (state.version == 0) return state.stage == Stage.Open && state.isOpening(params);
        return uint160(record.head) == uint160(uint256(state.hash));
    }

    function _setStanding(Record storage record, State memory state, uint256 otherBits) private {
        uint256 head = record.head;
        if (head >> TAG_AT == TAG_DEPOSITS) {
            if (head != 0) record.deposited[0] = Pair.wrap(head);
        } else {
            otherBits |= head & HAS_WITHDRAWN;
        }
        record.head = otherBits | (state.version << VERSION_AT) | uint160(uint256(state.hash));
    }

    /// @dev The head if it holds the fields of an open or disputed channel, and otherwise zero.
    function _standing(Record storage record) private view returns (uint256 head) {
        head = record.head;
        uint256 tag = head >> TAG_AT;
        if (tag == TAG_DEPOSITS || tag == TAG_CONCLUDED) head = 0;
    }
}
