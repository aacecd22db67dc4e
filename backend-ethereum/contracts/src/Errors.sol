// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

// Reverts.java gives each of these a reason and a message.

error MalformedParams();
error MalformedState();
error MalformedCall();
error NotTheOpeningState();
error TotalsDoNotAddUp();
error NotALedger();
error AnotherStateStands();
error NoSuchLock();
error LockDiffersFromChild();

error BadSignature(uint256 member);
error WrongSignatureCount();
error CreditsMoreThanDeposited();
error ReleasesLessThanWithdrawn();
error StaleVersion(uint256 standing);

error AlreadyConcluded();
error AlreadyDisputed();
error NotDisputed();
error DisputeStillRunning();
error ChildNotConcluded();
error AuthorisationExpired();
error RefutationEnded();
error MovesEnded();

error NoApp();
error MoveNotAllowed();
error NothingToDo();

error InsufficientFunds();
error InsufficientGas(uint256 needed);
error NotAToken();
error TransferRefused();
error TransferNotExact();
error NotAllowed();
