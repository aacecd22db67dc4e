// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IApp, Position} from "../src/IApp.sol";

/// @title Tic-tac-toe for the whole stake
/// @dev The data is nine cells (0 empty, 1 end 0, 2 end 1), then the end whose turn it is.
contract TicTacToe is IApp {
    uint256 private constant CELLS = 9;
    uint256 private constant TURN = 9;
    bytes24 private constant LINES = hex"000102_030405_060708_000306_010407_020508_000408_020406";

    /// @inheritdoc IApp
    function allows(Position calldata from, Position calldata to, uint8 mover) external pure returns (bool) {
        if (mover > 1 || from.data.length != CELLS + 1 || to.data.length != CELLS + 1) return false;
        if (uint8(from.data[TURN]) != mover || uint8(to.data[TURN]) != 1 - mover) return false;
        if (!_fillsOneCell(from.data, to.data, bytes1(mover + 1)) || _hasLine(from.data)) return false;
        if (from.balances.length != to.balances.length) return false;

        bool wins = _hasLine(to.data);
        for (uint256 asset = 0; asset < from.balances.length; ++asset) {
            uint256 own = from.balances[asset][mover];
            uint256 other = from.balances[asset][1 - mover];
            if (wins) (own, other) = (own + other, 0);
            if (to.balances[asset][mover] != own || to.balances[asset][1 - mover] != other) return false;
        }
        return true;
    }

    function _fillsOneCell(bytes calldata from, bytes calldata to, bytes1 mark) private pure returns (bool) {
        uint256 filled = 0;
        for (uint256 cell = 0; cell < CELLS; ++cell) {
            if (from[cell] > 0x02) return false;
            if (from[cell] == to[cell]) continue;
            if (from[cell] != 0 || to[cell] != mark) return false;
            ++filled;
        }
        return filled == 1;
    }

    function _hasLine(bytes calldata board) private pure returns (bool) {
        for (uint256 i = 0; i < LINES.length; i += 3) {
            bytes1 mark = board[uint8(LINES[i])];
            if (mark != 0 && mark == board[uint8(LINES[i + 1])] && mark == board[uint8(LINES[i + 2])]) return true;
        }
        return false;
    }
}
