// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Signature, VM} from "./Interfaces.sol";

/// @dev Amounts are indexed by `2 * asset + end`, where asset 0 is the coin and asset 1 the token.
struct State {
    uint48 version;
    uint8 stage;
    uint128[4] balances;
    uint128[4] credited;
    uint128[4] released;
    bytes locks;
}

/// @dev Packs and signs for channels whose ends sign anything. Those from `LEDGERS` onwards are children.
abstract contract Channels {
    uint256 public constant LEDGERS = 4;
    uint256 internal constant CHILDREN = 2;
    uint32 internal constant PERIOD = 100;
    string private constant STATE_TYPE =
        "State(bytes32 channel,uint48 version,uint8 stage,uint256[] balances,uint256[] credited,"
        "uint256[] released,bytes appData,bytes locks)";

    address public adjudicator;
    address public token;
    address internal _app;

    function account(uint256 channel, uint256 end) public pure returns (address) {
        return address(uint160(0x10000 + 2 * channel + end));
    }

    function _opening(uint256 channel) internal pure returns (State memory state) {
        uint128 each = channel < LEDGERS ? 1000 : 50;
        state.balances = [each, each, each, each];
        state.credited = [each, each, each, each];
    }

    function _header(uint256 channel) internal view returns (bytes memory) {
        return abi.encodePacked(channel >= LEDGERS, uint8(2), address(0), token);
    }

    function _terms(uint256 channel) internal view returns (bytes memory) {
        bytes memory accounts = abi.encodePacked(account(channel, 0), account(channel, 1));
        bytes memory keys = abi.encodePacked(uint8(2), VM.addr(1), VM.addr(2));
        bytes memory app = channel % 2 == 0 ? abi.encodePacked(_app) : bytes("");
        return abi.encodePacked(_pairs(_opening(channel).balances), accounts, PERIOD, keys, app);
    }

    function _params(uint256 channel) internal view returns (bytes memory) {
        return bytes.concat(_header(channel), _terms(channel));
    }

    function _id(uint256 channel) internal view returns (bytes32) {
        return keccak256(bytes.concat(_separator(), keccak256(_terms(channel)), _header(channel)));
    }

    function _packed(State memory state) internal pure returns (bytes memory) {
        bytes memory funds = bytes.concat(_pairs(state.balances), _pairs(state.credited), _pairs(state.released));
        return abi.encodePacked(state.version, state.stage, uint8(2), funds, uint16(0), state.locks);
    }

    function _hash(uint256 channel, State memory state) internal view returns (bytes32) {
        bytes memory head = abi.encode(keccak256(bytes(STATE_TYPE)), _id(channel), state.version, state.stage);
        bytes memory funds = bytes.concat(
            keccak256(_pairs(state.balances)),
            keccak256(_pairs(state.credited)),
            keccak256(_pairs(state.released))
        );
        return keccak256(bytes.concat(head, funds, keccak256(""), keccak256(state.locks)));
    }

    function _coSigned(uint256 channel, State memory state) internal view returns (bytes memory) {
        bytes32 structHash = _hash(channel, state);
        return abi.encode(_sign(0, structHash), _sign(1, structHash));
    }

    function _signMove(uint256 channel, State memory next) internal view returns (Signature memory) {
        bytes32 typeHash = keccak256(abi.encodePacked("Move(State state)", STATE_TYPE));
        return _sign(0, keccak256(abi.encode(typeHash, _hash(channel, next))));
    }

    function _signDispute(uint256 channel, uint256 version) internal view returns (Signature memory) {
        bytes32 typeHash = keccak256("Dispute(bytes32 channel,uint64 version)");
        return _sign(0, keccak256(abi.encode(typeHash, _id(channel), version)));
    }

    function _signWithdrawal(uint256 channel, uint256 version, uint8 end) internal view returns (Signature memory) {
        bytes32 typeHash = keccak256("Withdrawal(bytes32 channel,uint64 version,uint64 expiry)");
        return _sign(end, keccak256(abi.encode(typeHash, _id(channel), version, type(uint64).max)));
    }

    function _sign(uint256 end, bytes32 structHash) private view returns (Signature memory) {
        bytes32 digest = keccak256(bytes.concat(hex"1901", _separator(), structHash));
        (uint8 v, bytes32 r, bytes32 s) = VM.sign(end + 1, digest);
        return Signature(r, s | bytes32(uint256(v - 27) << 255));
    }

    function _separator() private view returns (bytes32) {
        bytes32 typeHash = keccak256(
            "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"
        );
        return keccak256(abi.encode(typeHash, keccak256("Sluice"), keccak256("1"), block.chainid, adjudicator));
    }

    function _pairs(uint128[4] memory cells) private pure returns (bytes memory) {
        return abi.encodePacked(cells[0], cells[1], cells[2], cells[3]);
    }
}
