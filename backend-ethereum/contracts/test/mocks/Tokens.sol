// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Permit.sol";

/// @dev An ordinary token that anyone can mint. Its name is its symbol.
contract TestToken is ERC20 {
    uint8 private immutable DECIMALS;

    constructor(string memory symbol_, uint8 decimals_) ERC20(symbol_, symbol_) {
        DECIMALS = decimals_;
    }

    function mint(address to, uint256 amount) external {
        _mint(to, amount);
    }

    function decimals() public view virtual override returns (uint8) {
        return DECIMALS;
    }
}

contract PermitToken is TestToken, ERC20Permit {
    constructor(string memory symbol_, uint8 decimals_) TestToken(symbol_, decimals_) ERC20Permit(symbol_) {}

    function decimals() public view override(ERC20, TestToken) returns (uint8) {
        return TestToken.decimals();
    }
}

/// @dev Returns nothing where ERC-20 asks for true.
contract NoReturnToken is TestToken {
    constructor(string memory symbol_, uint8 decimals_) TestToken(symbol_, decimals_) {}

    function transfer(address to, uint256 amount) public override returns (bool) {
        return _sayNothing(super.transfer(to, amount));
    }

    function transferFrom(address from, address to, uint256 amount) public override returns (bool) {
        return _sayNothing(super.transferFrom(from, to, amount));
    }

    function approve(address spender, uint256 amount) public override returns (bool) {
        return _sayNothing(super.approve(spender, amount));
    }

    function _sayNothing(bool done) private pure returns (bool) {
        assembly {
            if done {
                return(0, 0)
            }
        }
        return false;
    }
}

/// @dev Changes an allowance only from zero or to zero.
contract ResetToken is TestToken {
    error ResetFirst();

    constructor(string memory symbol_, uint8 decimals_) TestToken(symbol_, decimals_) {}

    function approve(address spender, uint256 amount) public override returns (bool) {
        if (amount != 0 && allowance(msg.sender, spender) != 0) revert ResetFirst();
        return super.approve(spender, amount);
    }
}

/// @dev Burns 1% of each transfer, rounded up.
contract FeeToken is TestToken {
    constructor(string memory symbol_, uint8 decimals_) TestToken(symbol_, decimals_) {}

    function _update(address from, address to, uint256 amount) internal override {
        super._update(from, to, amount);
        if (from != address(0)) super._update(to, address(0), (amount + 99) / 100);
    }
}

abstract contract Blocklist {
    mapping(address account => bool isBlocked) public blocked;

    function setBlocked(address account, bool isBlocked) external {
        blocked[account] = isBlocked;
    }
}

contract BlocklistToken is TestToken, Blocklist {
    error Blocked();

    constructor(string memory symbol_, uint8 decimals_) TestToken(symbol_, decimals_) {}

    function _update(address from, address to, uint256 amount) internal override {
        if (blocked[from] || blocked[to]) revert Blocked();
        super._update(from, to, amount);
    }
}

/// @dev Returns false when a blocked account takes part, and at its worst: after moving the tokens.
contract FalseReturnToken is TestToken, Blocklist {
    constructor(string memory symbol_, uint8 decimals_) TestToken(symbol_, decimals_) {}

    function transfer(address to, uint256 amount) public override returns (bool) {
        return super.transfer(to, amount) && !blocked[msg.sender] && !blocked[to];
    }

    function transferFrom(address from, address to, uint256 amount) public override returns (bool) {
        return super.transferFrom(from, to, amount) && !blocked[from] && !blocked[to];
    }
}

/// @dev Makes a chosen call from inside a call to it, and keeps the answer.
abstract contract CallsBack {
    address private _target;
    bytes private _message;
    bytes4 public refusal;

    function setCallback(address target, bytes calldata message) external {
        _target = target;
        _message = message;
    }

    function _callBack() internal {
        if (_target == address(0)) return;
        (bool accepted, bytes memory answer) = _target.call(_message);
        refusal = accepted ? bytes4(0) : bytes4(answer);
    }
}

/// @dev Hands over control during each transfer, as ERC-777 does.
contract CallbackToken is TestToken, CallsBack {
    constructor(string memory symbol_, uint8 decimals_) TestToken(symbol_, decimals_) {}

    function _update(address from, address to, uint256 amount) internal override {
        super._update(from, to, amount);
        _callBack();
    }
}
