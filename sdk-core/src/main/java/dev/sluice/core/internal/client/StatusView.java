package dev.sluice.core.internal.client;

import dev.sluice.api.ChannelStatus;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Rules;
import dev.sluice.core.internal.record.ChainView;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Wait;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Lock;
import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A durable record, as a status. */
record StatusView(ChannelRecord channel) implements ChannelStatus {
    private record Waiting(String what, @Nullable Instant until) {}

    @Override
    public Phase phase() {
        ChainView view = channel.live.view;
        if (channel.closed) {
            return Phase.CLOSED;
        } else if (view != null && view.latest().phase() == ChainRecord.Phase.DISPUTED) {
            return Phase.DISPUTED;
        } else if (channel.isEnding()) {
            return Phase.CLOSING;
        }
        return channel.opened ? Phase.OPEN : Phase.OPENING;
    }

    @Override
    public long version() {
        return channel.currentState().version();
    }

    @Override
    public Amount balance(Asset asset) {
        return amount(asset, index -> channel.currentState().balances().get(index, channel.member));
    }

    @Override
    public Amount peerBalance(Asset asset) {
        return amount(asset, index -> channel.currentState().balances().get(index, 1 - channel.member));
    }

    @Override
    public Amount locked(Asset asset) {
        List<Lock> locks =
                channel.closed ? List.of() : channel.currentState().locks().list();
        return amount(
                asset,
                index -> locks.stream().map(lock -> lock.totals().get(index)).reduce(BigInteger.ZERO, BigInteger::add));
    }

    @Override
    public Optional<String> waitingFor() {
        return Optional.ofNullable(waiting()).map(Waiting::what);
    }

    @Override
    public Optional<Instant> deadline() {
        return Optional.ofNullable(waiting()).map(Waiting::until);
    }

    @Override
    public Map<Account, Long> towerVersions() {
        return channel.live.towers.entrySet().stream()
                .filter(tower -> tower.getValue().confirmed() >= 0)
                .collect(Collectors.toUnmodifiableMap(
                        Map.Entry::getKey, tower -> tower.getValue().confirmedVersion()));
    }

    @Override
    public String toString() {
        return phase() + " at version " + version()
                + waitingFor().map(what -> ", waiting for " + what).orElse("");
    }

    /** Whether a listener would notice a difference. */
    boolean differsFrom(StatusView other) {
        return phase() != other.phase()
                || version() != other.version()
                || (phase() == Phase.DISPUTED && !deadline().equals(other.deadline()));
    }

    private Amount amount(Asset asset, IntFunction<BigInteger> units) {
        int index = channel.params.assets().indexOf(asset.id());
        return asset.units(index < 0 ? BigInteger.ZERO : units.apply(index));
    }

    private @Nullable Waiting waiting() {
        ChainView view = channel.live.view;
        if (channel.closed) {
            return null;
        } else if (view == null) {
            return new Waiting("the client to catch up with the chain", null);
        } else if (view.latest().phase() == ChainRecord.Phase.DISPUTED) {
            long end = Rules.settlesAt(channel.params, view.latest());
            return new Waiting(
                    channel.params.hasApp()
                            ? "the periods for refutation and for moves to end"
                            : "the challenge period to end",
                    Instant.ofEpochSecond(end));
        } else if (channel.isEnding()) {
            return whileClosing(view);
        } else if (!channel.opened) {
            return new Waiting(
                    channel.isLedger() ? "the deposits to be final on chain" : "the locks and certificates",
                    Instant.ofEpochMilli(channel.openBy));
        } else if (channel.live.review != null) {
            return new Waiting(
                    "this party's answer to the peer's update", Instant.ofEpochMilli(channel.live.review.deadline()));
        } else if (channel.proposal != null || channel.refusal != null || !channel.live.queue.isEmpty()) {
            return new Waiting("the peer to sign an update", timer(Wait.MOVE));
        } else if (channel.depositTarget != null) {
            return new Waiting("a top-up to be final on chain", null);
        }
        return view.settled().withdrawn().covers(channel.state().released(), channel.member)
                ? null
                : new Waiting("a withdrawal to be final on chain", null);
    }

    private Waiting whileClosing(ChainView view) {
        if (view.isConcluded()) {
            return channel.isLedger()
                    ? new Waiting("its children to conclude", null)
                    : new Waiting("its ledger channel to release the money", timer(Wait.RELEASE));
        } else if (channel.isOnChain() || (channel.isLedger() && channel.allSignedFinal() != null)) {
            return new Waiting("a transaction to be final on chain", null);
        }
        return new Waiting(
                channel.state().locks().isEmpty() ? "the other members to sign its closing" : "its children to close",
                timer(Wait.CLOSE));
    }

    private @Nullable Instant timer(Wait wait) {
        return channel.live.timer(wait) == 0 ? null : Instant.ofEpochMilli(channel.live.timer(wait));
    }
}
