// SPDX-License-Identifier: Apache-2.0
pragma solidity ^0.8.28;

import {Accounting} from "./Accounting.sol";
import {Apps} from "./Apps.sol";
import {Domain} from "./Domain.sol";
import {
    AlreadyConcluded,
    AlreadyDisputed,
    AnotherStateStands,
    AuthorisationExpired,
    ChildNotConcluded,
    DisputeStillRunning,
    MalformedCall,
    MoveNotAllowed,
    MovesEnded,
    NoApp,
    NoSuchLock,
    NotALedger,
    NotDisputed,
    NothingToDo,
    RefutationEnded,
    StaleVersion
} from "./Errors.sol";
import {Evidence, Signature} from "./Evidence.sol";
import {Locks} from "./Locks.sol";
import {Packed} from "./Packed.sol";
import {Pair} from "./Pair.sol";
import {MAX_ASSETS, Params, ParamsCodec} from "./Params.sol";
import {Periods} from "./Periods.sol";
import {Phase, Record} from "./Record.sol";
import {State, States} from "./State.sol";
import {Permit, Vault} from "./Vault.sol";

/// @dev A record, unpacked. It is all zeros for an untouched channel; once concluded, its totals are zeros too.
struct RecordView {
    Phase phase;
    uint256 deadline;
    uint256 moves;
    uint256 fingerprint;
    uint256 paidLocks;
    Pair[MAX_ASSETS] deposited;
    Pair[MAX_ASSETS] withdrawn;
}

/**
 * @title The Sluice adjudicator
 * @notice Holds the deposits of state channels and judges their disputes. It has no owner and cannot be upgraded.
 * Anyone may send any call: signatures give the authority, and money goes to the accounts in the params.
 * @dev It makes the checks of `dev.sluice.chain.Rules`, in the same order. docs/contracts.md has the packed formats.
 */
contract Adjudicator is Vault {
    using Accounting for Record;
    using Accounting for uint256[];
    using Evidence for Params;
    using Packed for bytes;
    using Periods for Record;

    /// @notice The version of the rules and the formats.
    uint256 public constant VERSION = 1;

    uint8 private constant MAX_FORCED_MOVES = 255;

    mapping(bytes32 channel => Record record) private _records;

    /// @notice An end's deposits of the asset with this index have reached `total`.
    event Deposited(bytes32 indexed channel, uint8 asset, uint8 end, uint128 total);
    /// @notice An end has withdrawn all that `state` releases to it, and that state now stands.
    event Withdrawn(bytes32 indexed channel, uint8 end, bytes state);
    /// @notice After a registration, a refutation or a move, `state` stands.
    event Disputed(bytes32 indexed channel, uint40 deadline, uint8 moves, bytes state);
    /// @notice The outcome is fixed, and a ledger channel's free balances are paid.
    event Concluded(bytes32 indexed channel, bytes state);
    /// @notice The outcome's lock with this index is paid.
    event LockPaid(bytes32 indexed channel, uint8 lock);

    /// @notice Raises one end's deposits to the given totals, takes the difference, and returns surplus value.
    /// @param termsHash The hash of the params after their header.
    /// @param funding The params' header, the end (1 byte), and a total for each asset (16 bytes each).
    function deposit(bytes32 termsHash, bytes calldata funding) external payable nonReentrant {
        _deposit(termsHash, funding);
    }

    /// @notice Like `deposit`, with ERC-2612 permits in place of approvals.
    function depositWithPermits(
        bytes32 termsHash,
        bytes calldata funding,
        Permit[] calldata permits
    ) external payable nonReentrant {
        for (uint256 i = 0; i < permits.length; ++i) {
            _tryPermit(permits[i]);
        }
        _deposit(termsHash, funding);
    }

    /// @notice Pays an end what a state has released to it and it has not yet withdrawn.
    function withdraw(
        bytes calldata packedParams,
        bytes calldata packedState,
        bytes calldata signatures,
        uint8 end,
        uint64 expiry,
        Signature calldata authorisation
    ) external nonReentrant {
        (Params memory params, State memory state, Record storage record) = _unconcluded(packedParams, packedState);
        require(params.isLedger, NotALedger());
        require(record.phase() == Phase.Open, AlreadyDisputed());
        require(block.timestamp <= expiry, AuthorisationExpired());
        _requireStandingOrNewer(record, params, state, signatures);
        params.requireSigned(end, Evidence.withdrawal(params.id, state.version, expiry), authorisation);

        uint256[] memory due = _nothingDue(params);
        bool paysAnything = false;
        record.setWithdrawnFrom(state);
        for (uint256 asset = 0; asset < params.assets.length; ++asset) {
            Pair withdrawn = record.withdrawn[asset];
            uint256 released = state.released[asset].ofEnd(end);
            if (released > withdrawn.ofEnd(end)) {
                due[(asset << 1) | end] = released - withdrawn.ofEnd(end);
                record.withdrawn[asset] = withdrawn.withEnd(end, released);
                paysAnything = true;
            }
        }
        require(paysAnything, NothingToDo());
        emit Withdrawn(params.id, end, packedState);
        _payOut(params, due);
    }

    /// @notice Starts a dispute with a co-signed state, or with the one that stands.
    function register(
        bytes calldata packedParams,
        bytes calldata packedState,
        bytes calldata signatures,
        uint8 member,
        Signature calldata authorisation
    ) external nonReentrant {
        (Params memory params, State memory state, Record storage record) = _unconcluded(packedParams, packedState);
        require(record.phase() == Phase.Open, AlreadyDisputed());
        _requireStandingOrNewer(record, params, state, signatures);
        params.requireSigned(member, Evidence.dispute(params.id, state.version), authorisation);
        record.setDisputed(state, block.timestamp + params.challengeSeconds, 0);
        _emitDisputed(params.id, record, packedState);
    }

    /// @notice Replaces the registered state with a higher one. The deadline stays.
    function refute(
        bytes calldata packedParams,
        bytes calldata packedState,
        bytes calldata signatures
    ) external nonReentrant {
        (Params memory params, State memory state, Record storage record) = _unconcluded(packedParams, packedState);
        require(record.phase() == Phase.Disputed, NotDisputed());
        require(record.isRefutable(), RefutationEnded());
        _requireNewer(record, params, state, signatures);
        record.setDisputed(state, record.deadline(), 0);
        _emitDisputed(params.id, record, packedState);
    }

    /// @notice Makes an app move, after refutation has ended.
    function move(
        bytes calldata packedParams,
        bytes calldata packedFrom,
        bytes calldata packedNext,
        bytes calldata certificates,
        uint8 mover,
        Signature calldata signature
    ) external nonReentrant {
        (Params memory params, State memory from, Record storage record) = _unconcluded(packedParams, packedFrom);
        require(record.phase() == Phase.Disputed, NotDisputed());
        require(params.app != address(0), NoApp());
        require(!record.isRefutable(), DisputeStillRunning());
        require(record.stands(from, params), AnotherStateStands());
        require(block.timestamp < record.settlesAt(params, from) && record.moves() < MAX_FORCED_MOVES, MovesEnded());

        State memory next = States.read(packedNext, params.id);
        require(mover < 2 && next.isMoveFrom(from), MalformedCall());
        _requireSound(record, params, next);
        params.requireSigned(mover, Evidence.move(next), signature);
        params.requireCertificates(certificates);
        require(Apps.allows(params.app, from, next, mover), MoveNotAllowed());
        record.setDisputed(next, Periods.movesEnd(params, block.timestamp), record.moves() + 1);
        _emitDisputed(params.id, record, packedNext);
    }

    /// @notice Concludes a channel at once, with a final state that every member has signed.
    function finalize(
        bytes calldata packedParams,
        bytes calldata packedState,
        bytes calldata signatures
    ) external nonReentrant {
        (Params memory params, State memory state, Record storage record) = _unconcluded(packedParams, packedState);
        params.requireFinal(state, signatures);
        record.requireBacked(params, state);
        _payOut(params, _conclude(record, params, state, packedState));
    }

    /// @notice Concludes a dispute whose time is up, unless it is concluded already, and pays children's locks.
    /// @param children For each concluded child, its params and its outcome, each after a two-byte length.
    function settle(
        bytes calldata packedParams,
        bytes calldata packedState,
        bytes calldata children
    ) external nonReentrant {
        (Params memory params, State memory state, Record storage record) = _read(packedParams, packedState);
        Phase phase = record.phase();
        require(phase != Phase.Open, NotDisputed());
        uint256[] memory due;
        if (phase == Phase.Disputed) {
            require(record.stands(state, params), AnotherStateStands());
            require(block.timestamp >= record.settlesAt(params, state), DisputeStillRunning());
            _requireSound(record, params, state);
            due = _conclude(record, params, state, packedState);
        } else {
            require(record.hasOutcome(state), AnotherStateStands());
            due = _nothingDue(params);
        }
        bool paidALock = children.length != 0 && _settleLocks(record, params, state.locks, children, due);
        require(phase == Phase.Disputed || paidALock, NothingToDo());
        _payOut(params, due);
    }

    /// @notice What is stored for a channel. The states themselves are in the events.
    function recordOf(bytes32 channel) external view returns (RecordView memory result) {
        Record storage record = _records[channel];
        result.phase = record.phase();
        result.deadline = record.deadline();
        result.moves = record.moves();
        result.fingerprint = record.fingerprint();
        result.paidLocks = record.paidLocks;
        for (uint256 asset = 0; asset < MAX_ASSETS; ++asset) {
            result.deposited[asset] = record.depositedOf(asset);
            result.withdrawn[asset] = record.withdrawnOf(asset);
        }
    }

    function _deposit(bytes32 termsHash, bytes calldata funding) private {
        (bool isLedger, address[] memory assets, bytes calldata header, bytes calldata rest) = ParamsCodec.takeHeader(
            funding
        );
        bytes32 channel = Domain.channelId(termsHash, header);
        Record storage record = _records[channel];
        require(record.phase() != Phase.Concluded, AlreadyConcluded());
        require(isLedger, NotALedger());
        uint256 end;
        (end, rest) = rest.takeNumber(1);
        require(end < 2 && rest.length == assets.length << 4, MalformedCall());

        uint256 native = 0;
        bool takesAnything = false;
        for (uint256 asset = 0; asset < assets.length; ++asset) {
            uint256 total;
            (total, rest) = rest.takeNumber(16);
            Pair deposited = record.depositedOf(asset);
            if (total <= deposited.ofEnd(end)) continue;
            takesAnything = true;
            record.setDeposited(asset, deposited.withEnd(end, total));
            emit Deposited(channel, uint8(asset), uint8(end), uint128(total));
            uint256 amount = total - deposited.ofEnd(end);
            if (assets[asset] == NATIVE) {
                native = amount;
            } else {
                _takeToken(assets[asset], amount);
            }
        }
        require(takesAnything, NothingToDo());
        _takeNative(native);
    }

    function _conclude(
        Record storage record,
        Params memory params,
        State memory outcome,
        bytes calldata packedOutcome
    ) private returns (uint256[] memory due) {
        due = _nothingDue(params);
        if (params.isLedger) due.addOutcome(record, outcome);
        record.setConcluded(outcome, params);
        emit Concluded(params.id, packedOutcome);
    }

    function _settleLocks(
        Record storage record,
        Params memory params,
        bytes memory locks,
        bytes calldata children,
        uint256[] memory due
    ) private returns (bool paidAny) {
        uint256 paid = record.paidLocks;
        while (children.length != 0) {
            bytes calldata packedParams;
            bytes calldata packedState;
            (packedParams, children) = children.takeSized();
            (packedState, children) = children.takeSized();
            (Params memory child, State memory outcome, Record storage childRecord) = _read(packedParams, packedState);
            require(!child.isLedger, NoSuchLock());
            uint256 index = Locks.indexOf(locks, params.assets.length, child.id);
            if (paid & (1 << index) != 0) continue;
            require(childRecord.phase() == Phase.Concluded, ChildNotConcluded());
            require(childRecord.hasOutcome(outcome), AnotherStateStands());
            due.addLock(params, locks, index, child, outcome.balances);
            paid |= 1 << index;
            paidAny = true;
            emit LockPaid(params.id, uint8(index));
        }
        record.paidLocks = paid;
    }

    function _emitDisputed(bytes32 channel, Record storage record, bytes calldata packedState) private {
        emit Disputed(channel, uint40(record.deadline()), record.moves(), packedState);
    }

    /// @dev The state that stands needs no signatures, since an end may never have been sent the other's.
    function _requireStandingOrNewer(
        Record storage record,
        Params memory params,
        State memory state,
        bytes calldata signatures
    ) private view {
        if (record.stands(state, params)) {
            _requireSound(record, params, state);
        } else {
            _requireNewer(record, params, state, signatures);
        }
    }

    function _requireNewer(
        Record storage record,
        Params memory params,
        State memory state,
        bytes calldata signatures
    ) private view {
        uint256 standing = record.version();
        require(state.version > standing, StaleVersion(standing));
        params.requireCoSigned(state, signatures);
        record.requireBacked(params, state);
    }

    /// @dev The state that stands is checked again whenever it is used, because it is known by 160 bits only. So two
    /// states with one fingerprint could never reach the money of another channel.
    function _requireSound(Record storage record, Params memory params, State memory state) private view {
        state.requireWellFormed(params);
        record.requireBacked(params, state);
    }

    function _unconcluded(
        bytes calldata packedParams,
        bytes calldata packedState
    ) private view returns (Params memory params, State memory state, Record storage record) {
        (params, state, record) = _read(packedParams, packedState);
        require(record.phase() != Phase.Concluded, AlreadyConcluded());
    }

    function _read(
        bytes calldata packedParams,
        bytes calldata packedState
    ) private view returns (Params memory params, State memory state, Record storage record) {
        params = ParamsCodec.read(packedParams);
        state = States.read(packedState, params.id);
        record = _records[params.id];
    }

    function _nothingDue(Params memory params) private pure returns (uint256[] memory) {
        return new uint256[](params.assets.length << 1);
    }
}
