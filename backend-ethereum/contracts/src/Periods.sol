// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Head} from "./Head.sol";
import {Params} from "./Params.sol";
import {STAGE_OPEN, State} from "./State.sol";

/// @title The clock of a disputed channel
library Periods {
    function isRefutable(Head head) internal view returns (bool) {
        return head.moves() == 0 && block.timestamp < head.deadline();
    }

    /// @dev The time from which the channel can be concluded.
    function settlesAt(Head head, Params memory params, State memory state) internal pure returns (uint256) {
        uint256 deadline = head.deadline();
        bool movesFollow = params.app != address(0) && state.stage == STAGE_OPEN && head.moves() == 0;
        return movesFollow ? Math.max(deadline, movesEnd(params, deadline)) : deadline;
    }

    /// @dev When a period for a move that begins at `start` ends. Moves end when a loan does.
    function movesEnd(Params memory params, uint256 start) internal pure returns (uint256) {
        uint256 end = start + params.challengeSeconds;
        return params.loanEnd == 0 ? end : Math.min(end, params.loanEnd);
    }
}
