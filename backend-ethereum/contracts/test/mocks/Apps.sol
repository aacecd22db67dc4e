// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IApp, Position} from "../../src/IApp.sol";

/// @dev Does what the first byte of the proposed data says. With no data it allows the move.
contract ScriptedApp is IApp {
    enum Script {
        Allow,
        Refuse,
        Revert,
        BurnGas,
        AnswerNothing,
        AnswerTwo,
        AllowAtLength,
        CallBack,
        AllowAtGreatCost
    }

    error Reverted();

    function allows(Position calldata, Position calldata to, uint8) external view returns (bool) {
        Script script = to.data.length == 0 ? Script.Allow : Script(uint8(to.data[0]));
        if (script == Script.Revert) revert Reverted();
        if (script == Script.BurnGas) _burn(type(uint256).max);
        if (script == Script.AllowAtGreatCost) _burn(950_000);
        if (script == Script.AnswerNothing) _answer(1, 0);
        if (script == Script.AnswerTwo) _answer(2, 32);
        if (script == Script.AllowAtLength) _answer(1, 600_000);
        if (script == Script.CallBack) {
            (bool accepted, ) = msg.sender.staticcall(to.data[1:]);
            return accepted;
        }
        return script != Script.Refuse;
    }

    function _burn(uint256 amount) private view {
        uint256 start = gasleft();
        while (start - gasleft() < amount) continue;
    }

    function _answer(uint256 word, uint256 size) private pure {
        assembly {
            mstore(0, word)
            return(0, size)
        }
    }
}
