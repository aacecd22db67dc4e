// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

/// @notice Where an app stands.
/// @param data The app's own data, such as a board.
/// @param balances What each end gets if the channel ends here, as `balances[asset][end]`.
struct Position {
    bytes data;
    uint128[2][] balances;
}

/// @title The on-chain rule of an app channel
interface IApp {
    /// @notice Whether end `mover` may go from one position to the other. The totals are known to be equal.
    /// @dev It gets 1,000,000 gas and cannot write. Any failure counts as false.
    /// @param from The position that stands.
    /// @param to The position after the move.
    /// @param mover 0 or 1.
    /// @return True to allow the move.
    function allows(Position calldata from, Position calldata to, uint8 mover) external view returns (bool);
}
