package dev.sluice.api;

import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Limits;
import dev.sluice.model.Peer;
import dev.sluice.spi.App;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The channel that a party wants to open. It is immutable: each method returns a changed copy. */
public final class Offer {
    private final Peer peer;
    private List<Asset> assets = List.of();
    private List<Amount> deposits = List.of();
    private List<Amount> peerDeposits = List.of();
    private List<Amount> maxFees = List.of();
    private List<Account> intermediaries = List.of();
    private Duration loan = Duration.ofDays(7);
    private Bytes appData = Bytes.EMPTY;
    private @Nullable Duration challengePeriod;
    private @Nullable ChannelId parent;
    private @Nullable String app;
    private @Nullable String budget;

    private Offer(Peer peer) {
        this.peer = peer;
    }

    /** A ledger channel with this peer, or a virtual one if {@link #via} follows. */
    public static Offer to(Peer peer) {
        return new Offer(peer);
    }

    /** A sub-channel, funded out of an open ledger channel with no transaction. */
    public static Offer inside(Channel ledger) {
        return new Offer(Peer.of(ledger.peer())).copy(next -> next.parent = ledger.id());
    }

    /** What this party puts in of one asset. */
    public Offer deposit(Amount amount) {
        return withAsset(amount.asset()).copy(next -> next.deposits = Amounts.with(deposits, amount));
    }

    /** What the peer is asked to put in of one asset. The default is nothing. */
    public Offer peerDeposit(Amount amount) {
        return withAsset(amount.asset()).copy(next -> next.peerDeposits = Amounts.with(peerDeposits, amount));
    }

    /** How long either end has to answer a dispute, in whole seconds. The default is 24 hours. */
    public Offer challengePeriod(Duration period) {
        return copy(next -> next.challengePeriod = wholeSeconds(period, "a challenge period"));
    }

    /** Makes it an app channel that starts with this data. */
    public <T> Offer app(App<T> rules, T opening) {
        return copy(next -> {
            next.app = rules.name();
            next.appData = rules.encode(opening);
        });
    }

    /** Makes it a virtual channel through these accounts, from this party towards the peer. Each step of the path needs an open ledger channel. */
    public Offer via(Account... path) {
        if (parent != null) {
            throw new IllegalArgumentException("a sub-channel has no intermediaries");
        }
        if (path.length == 0 || path.length > Limits.MAX_INTERMEDIARIES) {
            throw new IllegalArgumentException(
                    "a virtual channel has 1 to 16 intermediaries; for none, use Offer.inside");
        }
        return copy(next -> next.intermediaries = List.of(path));
    }

    /** The most that this party pays all intermediaries together, in one asset. The default is nothing. */
    public Offer maxFee(Amount amount) {
        return copy(next -> next.maxFees = Amounts.with(maxFees, amount));
    }

    /** How long the intermediaries lend their capital, in whole seconds. The default is 7 days. */
    public Offer loan(Duration duration) {
        return copy(next -> next.loan = wholeSeconds(duration, "a loan"));
    }

    /** Draws the deposits and fees from this budget, or fails if they do not fit. */
    public Offer within(String budgetName) {
        return copy(next -> next.budget = Texts.name(budgetName, "a budget's name"));
    }

    /** The other end. */
    public Peer peer() {
        return peer;
    }

    /** The assets, in the order in which they were first named. */
    public List<Asset> assets() {
        return assets;
    }

    /** What this party puts in. */
    public List<Amount> deposits() {
        return deposits;
    }

    /** What the peer puts in. */
    public List<Amount> peerDeposits() {
        return peerDeposits;
    }

    /** The highest fees. */
    public List<Amount> maxFees() {
        return maxFees;
    }

    /** The path of a virtual channel. */
    public List<Account> intermediaries() {
        return intermediaries;
    }

    /** The length of the loan. */
    public Duration loan() {
        return loan;
    }

    /** The challenge period, if one was set. */
    public Optional<Duration> challengePeriod() {
        return Optional.ofNullable(challengePeriod);
    }

    /** The ledger channel of a sub-channel. */
    public Optional<ChannelId> parent() {
        return Optional.ofNullable(parent);
    }

    /** The app's name, if any. */
    public Optional<String> app() {
        return Optional.ofNullable(app);
    }

    /** The app's encoded opening data. */
    public Bytes appData() {
        return appData;
    }

    /** The budget's name, if any. */
    public Optional<String> budget() {
        return Optional.ofNullable(budget);
    }

    private Offer withAsset(Asset asset) {
        return copy(next -> next.assets =
                Stream.concat(assets.stream(), Stream.of(asset)).distinct().toList());
    }

    private Offer copy(Consumer<Offer> change) {
        Offer next = new Offer(peer);
        next.assets = assets;
        next.deposits = deposits;
        next.peerDeposits = peerDeposits;
        next.maxFees = maxFees;
        next.intermediaries = intermediaries;
        next.loan = loan;
        next.appData = appData;
        next.challengePeriod = challengePeriod;
        next.parent = parent;
        next.app = app;
        next.budget = budget;
        change.accept(next);
        return next;
    }

    private static Duration wholeSeconds(Duration duration, String what) {
        if (duration.getNano() != 0
                || duration.toSeconds() < 1
                || duration.toSeconds() > Limits.MAX_CHALLENGE_SECONDS) {
            throw new IllegalArgumentException(
                    what + " is a whole number of seconds from 1 to 2^32 - 1, not " + duration);
        }
        return duration;
    }
}
