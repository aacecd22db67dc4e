// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {CallsBack} from "./Tokens.sol";

/// @dev Lets a test act as the payee.
abstract contract Forwarder {
    error Failed();

    function forward(address target, bytes calldata message) external {
        (bool done, ) = target.call(message);
        if (!done) revert Failed();
    }
}

contract RevertingPayee is Forwarder {
    receive() external payable {
        revert Failed();
    }
}

contract GasBurningPayee is Forwarder {
    receive() external payable {
        assembly {
            invalid()
        }
    }
}

/// @dev Takes the money, but needs most of the gas that a payout has.
contract CostlyPayee {
    uint256[4] private _notes;

    receive() external payable {
        for (uint256 i = 0; i < _notes.length; ++i) {
            ++_notes[i];
        }
    }
}

contract CallbackPayee is CallsBack {
    receive() external payable {
        _callBack();
    }
}
