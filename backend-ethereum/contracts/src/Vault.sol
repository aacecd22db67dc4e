// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {IERC20Permit} from "@openzeppelin/contracts/token/ERC20/extensions/IERC20Permit.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {
    InsufficientFunds,
    InsufficientGas,
    NotAllowed,
    NotAToken,
    NothingToDo,
    TransferNotExact,
    TransferRefused
} from "./Errors.sol";
import {Params} from "./Params.sol";

/// @dev The sender's ERC-2612 permit for this contract.
struct Permit {
    address token;
    uint256 value;
    uint256 deadline;
    uint8 v;
    bytes32 r;
    bytes32 s;
}

/// @title Moves money in and out, trusting no token and no payee
abstract contract Vault is ReentrancyGuardTransient {
    address internal constant NATIVE = address(0);

    uint256 private constant NATIVE_PAYOUT_GAS = 100_000;
    uint256 private constant TOKEN_PAYOUT_GAS = 300_000;
    /// @dev What a payout may cost besides: the call, a new account, the 1/64 that is kept back, and a credit.
    uint256 private constant PAYOUT_OVERHEAD_GAS = 80_000;

    /// @notice Payouts that failed and await `claim`.
    mapping(address asset => mapping(address payee => uint256 amount)) public owed;

    /// @notice A payout failed, and can be claimed.
    event Credited(bytes32 indexed channel, address indexed payee, address asset, uint256 amount);
    /// @notice Everything that was owed to the payee in this asset has been paid.
    event Claimed(address indexed payee, address asset, uint256 amount);

    /// @notice Pays what is owed, with no limit on gas. Only the payee may name a recipient other than itself.
    function claim(address asset, address payee, address recipient) external nonReentrant {
        require(recipient == payee || msg.sender == payee, NotAllowed());
        uint256 amount = owed[asset][payee];
        require(amount != 0, NothingToDo());
        delete owed[asset][payee];
        emit Claimed(payee, asset, amount);
        if (asset == NATIVE) {
            _sendNative(recipient, amount);
        } else {
            _sendToken(asset, recipient, amount);
        }
    }

    /// @notice For this contract's own use.
    /// @dev A call frame of its own bounds the gas, and undoes a transfer that moved tokens but reported failure.
    function payToken(address token, address payee, uint256 amount) external {
        require(msg.sender == address(this), NotAllowed());
        _sendToken(token, payee, amount);
    }

    /// @dev A failure is ignored: anyone who saw the permit can have used it already, and then the allowance is there.
    function _tryPermit(Permit calldata permit) internal {
        LowLevelCall.callNoReturn(
            permit.token,
            abi.encodeCall(
                IERC20Permit.permit,
                (msg.sender, address(this), permit.value, permit.deadline, permit.v, permit.r, permit.s)
            )
        );
    }

    function _takeToken(address token, uint256 amount) internal {
        uint256 before = _balance(token, address(this));
        if (!SafeERC20.trySafeTransferFrom(IERC20(token), msg.sender, address(this), amount)) {
            require(_balance(token, msg.sender) >= amount, InsufficientFunds());
            revert TransferRefused();
        }
        uint256 held = _balance(token, address(this));
        require(held > before && held - before == amount, TransferNotExact());
    }

    /// @dev Keeps `amount` of the call's value, and returns the rest.
    function _takeNative(uint256 amount) internal {
        require(msg.value >= amount, InsufficientFunds());
        if (msg.value > amount) _sendNative(msg.sender, msg.value - amount);
    }

    /**
     * @dev Pays `due[2 * asset + end]`, and credits what cannot be paid. The gas for the worst case must be there
     * from the start. So a sender cannot starve a payout, and a payee that is cheap while gas is estimated and
     * greedy afterwards cannot make the transaction fail.
     */
    function _payOut(Params memory params, uint256[] memory due) internal {
        uint256 needed = 0;
        for (uint256 i = 0; i < due.length; ++i) {
            if (due[i] == 0) continue;
            bool isNative = params.assets.addressAt(i >> 1) == NATIVE;
            needed += PAYOUT_OVERHEAD_GAS + (isNative ? NATIVE_PAYOUT_GAS : TOKEN_PAYOUT_GAS);
        }
        require(gasleft() >= needed, InsufficientGas(needed));
        for (uint256 i = 0; i < due.length; ++i) {
            if (due[i] == 0) continue;
            _payOrCredit(params.id, params.assets.addressAt(i >> 1), params.accounts.addressAt(i & 1), due[i]);
        }
    }

    function _payOrCredit(bytes32 channel, address asset, address payee, uint256 amount) private {
        bool paid;
        // What comes back is never copied, since a long answer would cost gas beyond the limit.
        if (asset == NATIVE) {
            assembly ("memory-safe") {
                paid := call(NATIVE_PAYOUT_GAS, payee, amount, 0, 0, 0, 0)
            }
        } else {
            bytes memory payment = abi.encodeCall(this.payToken, (asset, payee, amount));
            assembly ("memory-safe") {
                paid := call(TOKEN_PAYOUT_GAS, address(), 0, add(payment, 32), mload(payment), 0, 0)
            }
        }
        if (!paid) {
            owed[asset][payee] += amount;
            emit Credited(channel, payee, asset, amount);
        }
    }

    function _sendNative(address recipient, uint256 amount) private {
        require(LowLevelCall.callNoReturn(recipient, amount, ""), TransferRefused());
    }

    function _sendToken(address token, address recipient, uint256 amount) private {
        require(SafeERC20.trySafeTransfer(IERC20(token), recipient, amount), TransferRefused());
    }

    function _balance(address token, address holder) private view returns (uint256) {
        (bool answered, bytes32 balance, ) = LowLevelCall.staticcallReturn64Bytes(
            token,
            abi.encodeCall(IERC20.balanceOf, (holder))
        );
        require(answered && LowLevelCall.returnDataSize() >= 32, NotAToken());
        return uint256(balance);
    }
}
