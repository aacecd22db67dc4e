// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {MAX_TIME, Params} from "./Params.sol";
import {STAGE_OPEN, State} from "./State.sol";

/**
 * @dev Where a channel stands, in one word. A new storage slot costs more than the rest of a call, so until the word
 * is needed for that, it holds deposits. Its top two bits say what follows:
 *
 *   0  nothing but deposits has happened, and the word is the pair of deposits of asset 0
 *   1  open:      1 unused, has withdrawn 1, version 48, 44 unused, fingerprint 160
 *   2  disputed:  1 unused, has withdrawn 1, version 48, deadline 36, moves 8, fingerprint 160
 *   3  concluded: fingerprint 254
 *
 * A fingerprint is the low bits of the hash of the state that stands.
 */
type Head is uint256;

using Heads for Head global;

/// @title The only code that knows how a head is packed
library Heads {
    uint256 private constant TAG_AT = 254;
    uint256 private constant OPEN = 1 << 254;
    uint256 private constant DISPUTED = 2 << 254;
    uint256 private constant CONCLUDED = 3 << 254;
    uint256 private constant HAS_WITHDRAWN = 1 << 252;
    uint256 private constant VERSION_AT = 204;
    uint256 private constant DEADLINE_AT = 168;
    uint256 private constant MOVES_AT = 160;

    /// @dev The opening state stands, and the word holds no deposits.
    function opening() internal pure returns (Head) {
        return Head.wrap(OPEN);
    }

    function withdrawnFrom(State memory state) internal pure returns (Head) {
        return Head.wrap(OPEN | HAS_WITHDRAWN | _standing(state));
    }

    function disputed(Head before, State memory state, uint256 until, uint8 moveCount) internal pure returns (Head) {
        uint256 clock = ((until > MAX_TIME ? MAX_TIME : until) << DEADLINE_AT) | (uint256(moveCount) << MOVES_AT);
        return Head.wrap(DISPUTED | (_fields(before) & HAS_WITHDRAWN) | clock | _standing(state));
    }

    function concluded(State memory outcome) internal pure returns (Head) {
        return Head.wrap(CONCLUDED | uint256(outcome.hash));
    }

    function holdsDeposits(Head head) internal pure returns (bool) {
        return Head.unwrap(head) >> TAG_AT == 0;
    }

    function isOpen(Head head) internal pure returns (bool) {
        return Head.unwrap(head) >> TAG_AT <= OPEN >> TAG_AT;
    }

    function isDisputed(Head head) internal pure returns (bool) {
        return Head.unwrap(head) >> TAG_AT == DISPUTED >> TAG_AT;
    }

    function isConcluded(Head head) internal pure returns (bool) {
        return Head.unwrap(head) >> TAG_AT == CONCLUDED >> TAG_AT;
    }

    function hasWithdrawn(Head head) internal pure returns (bool) {
        return _fields(head) & HAS_WITHDRAWN != 0;
    }

    function version(Head head) internal pure returns (uint256) {
        return uint48(_fields(head) >> VERSION_AT);
    }

    function deadline(Head head) internal pure returns (uint256) {
        return (_fields(head) >> DEADLINE_AT) & MAX_TIME;
    }

    function moves(Head head) internal pure returns (uint8) {
        return uint8(_fields(head) >> MOVES_AT);
    }

    function fingerprint(Head head) internal pure returns (uint256) {
        return isConcluded(head) ? Head.unwrap(head) ^ CONCLUDED : uint160(_fields(head));
    }

    function hasOutcome(Head head, State memory state) internal pure returns (bool) {
        return Head.unwrap(head) == Head.unwrap(concluded(state));
    }

    /// @dev Whether `state` is the one that stands in a channel that has not concluded.
    function stands(Head head, State memory state, Params memory params) internal pure returns (bool) {
        if (state.version != version(head)) return false;
        if (state.version == 0) return state.stage == STAGE_OPEN && state.isOpening(params);
        return uint160(Head.unwrap(head)) == uint160(uint256(state.hash));
    }

    function _standing(State memory state) private pure returns (uint256) {
        return (state.version << VERSION_AT) | uint160(uint256(state.hash));
    }

    /// @dev The word if it has the fields of tags 1 and 2, and otherwise zero.
    function _fields(Head head) private pure returns (uint256) {
        return holdsDeposits(head) || isConcluded(head) ? 0 : Head.unwrap(head);
    }
}
