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
import {Head, Heads} from "./Head.sol";
import {Locks} from "./Locks.sol";
import {Pair} from "./Pair.sol";
import {MAX_ASSETS, Params, ParamsCodec} from "./Params.sol";
import {Periods} from "./Periods.sol";
import {Record} from "./Record.sol";
import {Slice, Slices} from "./Slice.sol";
import {State, States} from "./State.sol";
import {Permit, Vault} from "./Vault.sol";

enum Phase {
    Open,
    Disputed,
    Concluded
}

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
    using Periods for Head;
    using Slices for bytes;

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
        _deposit(termsHash, funding.toSlice());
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
        _deposit(termsHash, funding.toSlice());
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
        Params memory params = ParamsCodec.read(packedParams.toSlice());
        State memory state = States.read(packedState.toSlice(), params.id);
        (Record storage record, Head head) = _unconcluded(params.id);
        require(params.isLedger, NotALedger());
        require(head.isOpen(), AlreadyDisputed());
        require(block.timestamp <= expiry, AuthorisationExpired());
        _requireStandingOrNewer(record, params, state, signatures.toSlice());
        params.requireSigned(end, Evidence.withdrawal(params.id, state.version, expiry), authorisation);

        uint256[] memory due = _nothingDue(params);
        bool paysAnything = false;
        record.setHead(Heads.withdrawnFrom(state));
        for (uint256 asset = 0; asset < params.assetCount; ++asset) {
            Pair withdrawn = record.withdrawn[asset];
            uint256 released = state.released.pairAt(asset).ofEnd(end);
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
        Params memory params = ParamsCodec.read(packedParams.toSlice());
        State memory state = States.read(packedState.toSlice(), params.id);
        (Record storage record, Head head) = _unconcluded(params.id);
        require(head.isOpen(), AlreadyDisputed());
        _requireStandingOrNewer(record, params, state, signatures.toSlice());
        params.requireSigned(member, Evidence.dispute(params.id, state.version), authorisation);
        head = head.disputed(state, block.timestamp + params.challengeSeconds, 0);
        _setDisputed(params.id, record, head, packedState);
    }

    /// @notice Replaces the registered state with a higher one. The deadline stays.
    function refute(
        bytes calldata packedParams,
        bytes calldata packedState,
        bytes calldata signatures
    ) external nonReentrant {
        Params memory params = ParamsCodec.read(packedParams.toSlice());
        State memory state = States.read(packedState.toSlice(), params.id);
        (Record storage record, Head head) = _unconcluded(params.id);
        require(head.isDisputed(), NotDisputed());
        require(head.isRefutable(), RefutationEnded());
        _requireNewer(record, params, state, signatures.toSlice());
        head = head.disputed(state, head.deadline(), 0);
        _setDisputed(params.id, record, head, packedState);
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
        Params memory params = ParamsCodec.read(packedParams.toSlice());
        State memory from = States.read(packedFrom.toSlice(), params.id);
        (Record storage record, Head head) = _unconcluded(params.id);
        require(head.isDisputed(), NotDisputed());
        require(params.app != address(0), NoApp());
        require(!head.isRefutable(), DisputeStillRunning());
        require(head.stands(from, params), AnotherStateStands());
        require(block.timestamp < head.settlesAt(params, from) && head.moves() < MAX_FORCED_MOVES, MovesEnded());

        State memory next = States.read(packedNext.toSlice(), params.id);
        require(mover < 2 && next.isMoveFrom(from), MalformedCall());
        _requireSound(record, params, next);
        params.requireSigned(mover, Evidence.move(next), signature);
        // A later state came on chain with its certificates, and the mover may never have been sent them.
        if (from.version == 0) params.requireCertificates(certificates.toSlice());
        require(Apps.allows(params.app, from, next, mover), MoveNotAllowed());
        head = head.disputed(next, Periods.movesEnd(params, block.timestamp), head.moves() + 1);
        _setDisputed(params.id, record, head, packedNext);
    }

    /// @notice Concludes a channel at once, with a final state that every member has signed.
    function finalize(
        bytes calldata packedParams,
        bytes calldata packedState,
        bytes calldata signatures
    ) external nonReentrant {
        Params memory params = ParamsCodec.read(packedParams.toSlice());
        State memory state = States.read(packedState.toSlice(), params.id);
        (Record storage record, Head head) = _unconcluded(params.id);
        // Otherwise whoever holds the last signature could watch a game on chain, and cancel it if it goes badly.
        require(head.moves() == 0, RefutationEnded());
        params.requireFinal(state, signatures.toSlice());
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
        Params memory params = ParamsCodec.read(packedParams.toSlice());
        State memory state = States.read(packedState.toSlice(), params.id);
        Record storage record = _records[params.id];
        Head head = record.head;
        require(!head.isOpen(), NotDisputed());
        uint256[] memory due;
        if (head.isDisputed()) {
            require(head.stands(state, params), AnotherStateStands());
            require(block.timestamp >= head.settlesAt(params, state), DisputeStillRunning());
            _requireSound(record, params, state);
            due = _conclude(record, params, state, packedState);
        } else {
            require(head.hasOutcome(state), AnotherStateStands());
            due = _nothingDue(params);
        }
        bool paidALock = children.length != 0 && _settleLocks(record, params, state.locks, children.toSlice(), due);
        require(head.isDisputed() || paidALock, NothingToDo());
        _payOut(params, due);
    }

    /// @notice What is stored for a channel. The states themselves are in the events.
    function recordOf(bytes32 channel) external view returns (RecordView memory result) {
        Record storage record = _records[channel];
        Head head = record.head;
        if (!head.isOpen()) result.phase = head.isDisputed() ? Phase.Disputed : Phase.Concluded;
        result.deadline = head.deadline();
        result.moves = head.moves();
        result.fingerprint = head.fingerprint();
        result.paidLocks = record.paidLocks;
        for (uint256 asset = 0; asset < MAX_ASSETS; ++asset) {
            result.deposited[asset] = record.depositedOf(asset);
            result.withdrawn[asset] = record.withdrawnOf(asset);
        }
    }

    function _deposit(bytes32 termsHash, Slice funding) private {
        (bool isLedger, uint256 assetCount, Slice assets, Slice header) = ParamsCodec.readHeader(funding);
        Slice totals = funding.rest(header.length() + 1);
        uint256 end = funding.number(header.length(), 1);
        bytes32 channel = Domain.channelId(Domain.separator(), termsHash, header);
        (Record storage record, ) = _unconcluded(channel);
        require(isLedger, NotALedger());
        require(end < 2 && totals.length() == assetCount << 4, MalformedCall());

        uint256 native = 0;
        bool takesAnything = false;
        for (uint256 asset = 0; asset < assetCount; ++asset) {
            uint256 total = totals.number(asset << 4, 16);
            Pair deposited = record.depositedOf(asset);
            if (total <= deposited.ofEnd(end)) continue;
            takesAnything = true;
            record.setDeposited(asset, deposited.withEnd(end, total));
            emit Deposited(channel, uint8(asset), uint8(end), uint128(total));
            uint256 amount = total - deposited.ofEnd(end);
            if (assets.addressAt(asset) == NATIVE) {
                native = amount;
            } else {
                _takeToken(assets.addressAt(asset), amount);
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
        Slice locks,
        Slice children,
        uint256[] memory due
    ) private returns (bool paidAny) {
        uint256 paid = record.paidLocks;
        while (children.length() != 0) {
            Slice packed;
            (packed, children) = children.takeSized();
            Params memory child = ParamsCodec.read(packed);
            (packed, children) = children.takeSized();
            require(!child.isLedger, NoSuchLock());
            uint256 index = Locks.indexOf(locks, params.assetCount, child.id);
            if (paid & (1 << index) != 0) continue;
            Head childHead = _records[child.id].head;
            require(childHead.isConcluded(), ChildNotConcluded());
            State memory outcome = States.read(packed, child.id);
            require(childHead.hasOutcome(outcome), AnotherStateStands());
            due.addLock(params, Locks.lockAt(locks, params.assetCount, index), child, outcome.balances);
            paid |= 1 << index;
            paidAny = true;
            emit LockPaid(params.id, uint8(index));
        }
        record.paidLocks = paid;
    }

    function _setDisputed(bytes32 channel, Record storage record, Head head, bytes calldata packedState) private {
        record.setHead(head);
        emit Disputed(channel, uint40(head.deadline()), head.moves(), packedState);
    }

    /// @dev The state that stands needs no signatures, since an end may never have been sent the other's.
    function _requireStandingOrNewer(
        Record storage record,
        Params memory params,
        State memory state,
        Slice signatures
    ) private view {
        if (record.head.stands(state, params)) {
            _requireSound(record, params, state);
        } else {
            _requireNewer(record, params, state, signatures);
        }
    }

    function _requireNewer(
        Record storage record,
        Params memory params,
        State memory state,
        Slice signatures
    ) private view {
        uint256 standing = record.head.version();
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

    function _unconcluded(bytes32 channel) private view returns (Record storage record, Head head) {
        record = _records[channel];
        head = record.head;
        require(!head.isConcluded(), AlreadyConcluded());
    }

    function _nothingDue(Params memory params) private pure returns (uint256[] memory) {
        return new uint256[](params.assetCount << 1);
    }
}
