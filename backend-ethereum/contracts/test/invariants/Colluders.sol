// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Channels, State} from "./Channels.sol";
import {IAdjudicator, IToken, Signature, VM} from "./Interfaces.sol";

/// @dev Both ends of every channel, working together. Their calls are often dishonest, and may be refused.
contract Colluders is Channels {
    /// @dev What each ledger was paid in, by `2 * asset + end`.
    mapping(uint256 channel => uint128[4] cells) public deposited;

    mapping(uint256 channel => State state) private _standing;
    uint256 private _entropy;

    constructor(address adjudicator_, address token_, address app_) {
        (adjudicator, token, _app) = (adjudicator_, token_, app_);
        VM.deal(address(this), 1e30);
        IToken(token).mint(address(this), 1e30);
        IToken(token).approve(adjudicator, type(uint256).max);
        for (uint256 channel = 0; channel < LEDGERS + CHILDREN; ++channel) {
            _standing[channel] = _opening(channel);
        }
    }

    /// @dev The fuzzer's one way in.
    function act(uint256 seed) external {
        _entropy = uint256(keccak256(abi.encode(_entropy, seed)));
        uint256 channel = _random(LEDGERS + CHILDREN);
        uint256 choice = _random(32);
        if (choice < 8) _deposit(channel);
        else if (choice < 14) _withdraw(channel, uint8(_random(2)));
        else if (choice < 16) _register(channel, _next(channel));
        else if (choice < 19) _submit(IAdjudicator.refute.selector, channel, _next(channel));
        else if (choice < 22) _move(channel);
        else if (choice < 23) _finalize(channel);
        else if (choice < 25) _settle(channel, "");
        else if (choice < 27) _settle(channel, _children(_random(CHILDREN), _random(CHILDREN)));
        else if (choice < 29) VM.warp(block.timestamp + _random(PERIOD));
        else if (choice < 31) IToken(token).setBlocked(account(channel, _random(2)), _random(2) == 0);
        else _claim(account(channel, _random(2)));
    }

    /// @dev Takes every channel to its end, by dispute where need be.
    function settleAll() external {
        for (uint256 channel = 0; channel < LEDGERS + CHILDREN; ++channel) {
            _register(channel, _standing[channel]);
        }
        VM.warp(block.timestamp + 2 * PERIOD);
        for (uint256 channel = LEDGERS + CHILDREN; channel > 0; --channel) {
            _settle(channel - 1, "");
            for (uint256 child = 0; child < CHILDREN; ++child) {
                _settle(channel - 1, _children(child, child));
            }
            for (uint256 end = 0; end < 2; ++end) {
                IToken(token).setBlocked(account(channel - 1, end), false);
                _claim(account(channel - 1, end));
            }
        }
    }

    /// @dev What the standing state locks beyond, or short of, what the child holds. That is never paid.
    function mislocked(uint256 channel, uint256 asset) external view returns (uint256 amount) {
        bytes memory locks = _standing[channel].locks;
        for (uint256 start = 0; start < locks.length; start += 66) {
            if (locks[start + 49] != locks[start + 65]) amount += uint8(locks[start + 49 + 16 * asset]);
        }
    }

    function _deposit(uint256 channel) private {
        uint256 end = _random(2);
        uint128[4] storage cells = deposited[channel];
        uint128 coin = cells[end] + _random(1000);
        uint128 tokens = cells[2 + end] + _random(1000);
        bytes memory funding = abi.encodePacked(_header(channel), uint8(end), coin, tokens);
        bytes memory message = abi.encodeCall(IAdjudicator.deposit, (keccak256(_terms(channel)), funding));
        uint256 value = coin - cells[end];
        (bool accepted, ) = adjudicator.call{value: _cheats() ? value / 2 : value}(message);
        if (accepted) (cells[end], cells[2 + end]) = (coin, tokens);
    }

    function _withdraw(uint256 channel, uint8 end) private {
        State memory state = _random(3) == 0 ? _standing[channel] : _next(channel);
        Signature memory consent = _signWithdrawal(channel, state.version, end);
        bytes memory message = abi.encodeCall(
            IAdjudicator.withdraw,
            (_params(channel), _packed(state), _coSigned(channel, state), end, type(uint64).max, consent)
        );
        _send(channel, state, message);
    }

    function _register(uint256 channel, State memory state) private {
        bytes memory message = abi.encodeCall(
            IAdjudicator.register,
            (_params(channel), _packed(state), _coSigned(channel, state), 0, _signDispute(channel, state.version))
        );
        _send(channel, state, message);
    }

    function _move(uint256 channel) private {
        State memory next = _standing[channel];
        ++next.version;
        (next.balances[0], next.balances[1]) = (next.balances[1] + (_cheats() ? 1 : 0), next.balances[0]);
        bytes memory message = abi.encodeCall(
            IAdjudicator.move,
            (_params(channel), _packed(_standing[channel]), _packed(next), "", 0, _signMove(channel, next))
        );
        _send(channel, next, message);
    }

    function _finalize(uint256 channel) private {
        State memory state = _next(channel);
        state.stage = 2;
        _submit(IAdjudicator.finalize.selector, channel, state);
    }

    function _settle(uint256 channel, bytes memory children) private {
        State memory state = _standing[channel];
        _send(channel, state, abi.encodeCall(IAdjudicator.settle, (_params(channel), _packed(state), children)));
    }

    function _claim(address payee) private {
        (bool accepted, ) = adjudicator.call(abi.encodeCall(IAdjudicator.claim, (token, payee, payee)));
        if (accepted) VM.assertEq(IAdjudicator(adjudicator).owed(token, payee), 0, "owed after a claim");
    }

    function _submit(bytes4 selector, uint256 channel, State memory state) private {
        bytes memory arguments = abi.encode(_params(channel), _packed(state), _coSigned(channel, state));
        _send(channel, state, bytes.concat(selector, arguments));
    }

    function _send(uint256 channel, State memory state, bytes memory message) private {
        (bool accepted, ) = adjudicator.call(message);
        if (accepted) _standing[channel] = state;
    }

    function _next(uint256 channel) private returns (State memory state) {
        state = _opening(channel);
        state.version = _standing[channel].version + 1;
        uint128[2] memory locked;
        if (channel < LEDGERS) {
            state.credited = deposited[channel];
            if (_cheats()) state.credited[_random(4)] += 500;
            if (!_cheats()) state.released = _standing[channel].released;
            state.released[_random(4)] += _random(100);
            for (uint256 child = LEDGERS; child < LEDGERS + CHILDREN; ++child) {
                if (_random(3) == 0) continue;
                uint128 coin = _cheats() ? 10 : 100;
                state.locks = abi.encodePacked(state.locks, _id(child), uint8(2), _random(2) == 0, coin, uint128(100));
                locked = [locked[0] + coin, locked[1] + 100];
            }
        }
        for (uint256 cell = 0; cell < 4; cell += 2) {
            uint128 held = state.credited[cell] + state.credited[cell + 1];
            uint128 gone = state.released[cell] + state.released[cell + 1] + locked[cell / 2];
            uint128 free = held > gone ? held - gone : 0;
            state.balances[cell] = _random(free + 1);
            state.balances[cell + 1] = free - state.balances[cell];
        }
        if (_cheats()) state.balances[_random(4)] += 500;
    }

    function _cheats() private returns (bool) {
        return _random(8) == 0;
    }

    function _random(uint256 bound) private returns (uint128) {
        _entropy = uint256(keccak256(abi.encode(_entropy)));
        return uint128(_entropy % bound);
    }

    function _children(uint256 first, uint256 second) private view returns (bytes memory) {
        return bytes.concat(_outcome(LEDGERS + first), _outcome(LEDGERS + second));
    }

    function _outcome(uint256 child) private view returns (bytes memory) {
        bytes memory params = _params(child);
        bytes memory state = _packed(_standing[child]);
        return abi.encodePacked(uint16(params.length), params, uint16(state.length), state);
    }
}
