// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {BadSignature, MalformedState, WrongSignatureCount} from "./Errors.sol";
import {Params} from "./Params.sol";
import {Slice} from "./Slice.sol";
import {STAGE_FINAL, State} from "./State.sol";

/// @dev An ERC-2098 compact signature.
struct Signature {
    bytes32 r;
    bytes32 vs;
}

/// @title Checks who has signed what
/// @dev A list of signatures is in member order, 64 bytes each.
library Evidence {
    bytes32 private constant MOVE =
        keccak256(
            "Move(State state)State(bytes32 channel,uint48 version,uint8 stage,uint256[] balances,uint256[] credited,"
            "uint256[] released,bytes appData,bytes locks)"
        );
    bytes32 private constant CERTIFICATE = keccak256("Certificate(bytes32 channel)");
    bytes32 private constant DISPUTE = keccak256("Dispute(bytes32 channel,uint64 version)");
    bytes32 private constant WITHDRAWAL = keccak256("Withdrawal(bytes32 channel,uint64 version,uint64 expiry)");

    /// @dev Requires a well-formed state that is not final, with both ends' signatures and then every certificate.
    function requireCoSigned(Params memory params, State memory state, Slice signatures) internal pure {
        require(state.stage != STAGE_FINAL, MalformedState());
        state.requireWellFormed(params);
        require(signatures.length() >= 128, WrongSignatureCount());
        _requireEach(params, 0, 2, state.hash, signatures.part(0, 128));
        requireCertificates(params, signatures.rest(128));
    }

    /// @dev The ends alone must not conclude a virtual channel: an intermediary may have released at another outcome.
    function requireFinal(Params memory params, State memory state, Slice signatures) internal pure {
        require(state.stage == STAGE_FINAL, MalformedState());
        state.requireWellFormed(params);
        _requireEach(params, 0, params.members, state.hash, signatures);
    }

    function requireCertificates(Params memory params, Slice certificates) internal pure {
        if (params.members > 2) {
            _requireEach(params, 2, params.members, keccak256(abi.encode(CERTIFICATE, params.id)), certificates);
        }
    }

    function requireSigned(
        Params memory params,
        uint256 member,
        bytes32 structHash,
        Signature calldata signature
    ) internal pure {
        bytes32 digest = MessageHashUtils.toTypedDataHash(params.domain, structHash);
        _requireSigner(params, member, digest, signature.r, signature.vs);
    }

    function move(State memory next) internal pure returns (bytes32) {
        return keccak256(abi.encode(MOVE, next.hash));
    }

    function dispute(bytes32 channel, uint256 version) internal pure returns (bytes32) {
        return keccak256(abi.encode(DISPUTE, channel, version));
    }

    function withdrawal(bytes32 channel, uint256 version, uint64 expiry) internal pure returns (bytes32) {
        return keccak256(abi.encode(WITHDRAWAL, channel, version, expiry));
    }

    function _requireEach(
        Params memory params,
        uint256 firstMember,
        uint256 memberLimit,
        bytes32 structHash,
        Slice signatures
    ) private pure {
        require(signatures.length() == (memberLimit - firstMember) << 6, WrongSignatureCount());
        bytes32 digest = MessageHashUtils.toTypedDataHash(params.domain, structHash);
        for (uint256 member = firstMember; member < memberLimit; ++member) {
            bytes32 r = bytes32(signatures.number(0, 32));
            _requireSigner(params, member, digest, r, bytes32(signatures.number(32, 32)));
            signatures = signatures.rest(64);
        }
    }

    function _requireSigner(Params memory params, uint256 member, bytes32 digest, bytes32 r, bytes32 vs) private pure {
        (address signer, ECDSA.RecoverError failure, ) = ECDSA.tryRecover(digest, r, vs);
        require(
            failure == ECDSA.RecoverError.NoError && member < params.members && signer == params.keys.addressAt(member),
            BadSignature(member)
        );
    }
}
