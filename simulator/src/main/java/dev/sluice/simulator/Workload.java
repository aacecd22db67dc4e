package dev.sluice.simulator;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.api.Terms;
import dev.sluice.error.InDoubtException;
import dev.sluice.error.RefusedException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Peer;
import dev.sluice.model.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What the users do, through the public API, and what they are told. */
final class Workload {
    private static final int MAX_CHANNELS_EACH = 6;

    private record Attempt(Party party, ChannelId channel, Books.Item item, Payment payment) {}

    private final World world;
    private final Books books;
    private final List<Party> parties;
    private final List<Attempt> attempts = new ArrayList<>();

    Workload(Stage stage, List<Party> parties) {
        this.world = stage.world();
        this.books = stage.books();
        this.parties = parties;
    }

    void openLedger(Party one, Party other, boolean bothFund) {
        boolean flip = world.chance(0.5);
        Offer offer = Offer.to(Peer.of((flip ? one : other).account));
        int unfunded = bothFund ? -1 : world.below(4);
        for (Asset asset : Books.ASSETS) {
            offer = offer.deposit(stake(asset, unfunded == 0 ? 0 : 64))
                    .peerDeposit(stake(asset, unfunded == 1 ? 0 : 64));
        }
        open(flip ? other : one, offer);
    }

    void act() {
        Party party = world.pick(parties);
        List<Channel> channels = party.channels();
        int choice = world.below(100);
        if (choice < (parties.size() > 2 ? 15 : 4) && channels.size() < MAX_CHANNELS_EACH) {
            openChild(party, channels);
        } else if (choice < 22 && !attempts.isEmpty()) {
            retry(world.pick(attempts));
        } else if (!channels.isEmpty()) {
            use(party, world.pick(channels));
        }
    }

    /** Repeats every payment whose fate its caller does not know. */
    void retryAll() {
        List.copyOf(attempts).forEach(this::retry);
    }

    /** Returns null if the amounts are used up. */
    Books.@Nullable Item pay(Party party, Channel channel, boolean requests) {
        int asset = Books.ASSETS.indexOf(world.pick(channel.terms().assets()));
        Books.Item item = requests
                ? books.add(asset, channel.peer(), party.account)
                : books.add(asset, party.account, channel.peer());
        if (item != null) {
            Payment payment =
                    (requests ? Payment.requesting(item.amount) : Payment.of(item.amount)).reference(item.name);
            if (world.chance(0.6)) {
                payment = payment.id(item.name);
                attempts.add(new Attempt(party, channel.id(), item, payment));
            }
            world.log(() ->
                    party + (requests ? " requests " : " pays ") + item.name + " in " + Wiretap.name(channel.id()));
            report(party, item, channel.pay(payment));
        }
        return item;
    }

    private void use(Party party, Channel channel) {
        boolean isLedger = channel.terms().kind() == Terms.Kind.LEDGER;
        int choice = world.below(200);
        if (choice < (isLedger ? 1 : 16)) {
            world.log(() -> party + " closes " + Wiretap.name(channel.id()));
            party.awaits(world.chance(0.15) ? channel.forceClose() : channel.close());
        } else if (channel.terms().app().isPresent()) {
            move(party, channel);
        } else if (isLedger && choice < 20) {
            Amount amount = stake(world.pick(channel.terms().assets()), 1);
            party.awaits(choice < 10 ? channel.topUp(amount) : channel.withdraw(amount));
        } else if (!isLedger || parties.size() == 2 || choice < 60) {
            for (int burst = world.chance(0.2) ? 3 : 1; burst > 0; burst--) {
                pay(party, channel, world.chance(0.15));
            }
            // The peer often pays at the same moment, so that proposals cross.
            parties.stream()
                    .filter(peer -> peer.account.equals(channel.peer()) && world.chance(0.4))
                    .forEach(peer -> peer.channels().stream()
                            .filter(same -> same.id().equals(channel.id()))
                            .forEach(same -> pay(peer, same, false)));
        }
    }

    void move(Party party, Channel channel) {
        Position<Game.Turn> position = channel.position(Game.APP);
        Books.Item item = position.data().mover() == channel.end()
                        && !Game.APP.isOver(position)
                        && channel.status()
                                        .peerBalance(Books.ASSETS.get(0))
                                        .units()
                                        .compareTo(Books.LARGE)
                                >= 0
                ? books.add(0, channel.peer(), party.account)
                : null;
        if (item != null) {
            item.bindsPayeeOnly = channel.terms().kind() == Terms.Kind.VIRTUAL
                    && parties.stream().anyMatch(member -> !member.honest);
            world.log(() -> party + " moves " + item.name + " in " + Wiretap.name(channel.id()));
            report(party, item, channel.move(Game.APP, Game.next(position, channel.end(), item.amount.units())));
        }
    }

    private void openChild(Party party, List<Channel> channels) {
        int from = parties.indexOf(party);
        int to = from == 0 ? parties.size() - 1 : from == parties.size() - 1 ? 0 : world.below(parties.size());
        Offer offer;
        if (Math.abs(from - to) > 1) {
            List<Account> path = new ArrayList<>(parties.subList(Math.min(from, to) + 1, Math.max(from, to)).stream()
                    .map(member -> member.account)
                    .toList());
            if (from > to) {
                Collections.reverse(path);
            }
            offer = Offer.to(Peer.of(parties.get(to).account))
                    .via(path.toArray(Account[]::new))
                    .maxFee(Books.ASSETS.get(0).units(path.size()))
                    .loan(Duration.ofSeconds(world.chance(0.3) ? 30 : 400));
        } else if (!channels.isEmpty() && (parties.size() == 2 || world.chance(0.2))) {
            Channel ledger = world.pick(channels);
            offer = world.chance(0.2) && parties.size() == 2 ? Offer.to(Peer.of(ledger.peer())) : Offer.inside(ledger);
        } else {
            return;
        }
        // Listing the second asset first checks that a child's assets are matched to its ledgers' by id.
        boolean isGame = world.chance(parties.stream().anyMatch(Party::hasTower) ? 0.05 : 0.35);
        for (Asset asset : isGame || world.chance(0.5)
                ? Books.ASSETS.subList(0, 1)
                : List.of(Books.ASSETS.get(1), Books.ASSETS.get(0))) {
            offer = offer.deposit(stake(asset, 4)).peerDeposit(stake(asset, 2));
        }
        open(party, isGame ? offer.app(Game.APP, Game.START) : offer);
    }

    private void open(Party party, Offer offer) {
        Client client = party.client();
        if (client != null) {
            books.offered(party.account, offer.intermediaries());
            party.awaits(client.open(offer.challengePeriod(Duration.ofSeconds(Chain.CHALLENGE_SECONDS))))
                    .whenComplete((channel, error) -> {
                        world.log(() -> party
                                + (error == null
                                        ? " has opened " + Wiretap.name(channel.id())
                                        : " could not open: " + error));
                        if (error == null && party.honest) {
                            books.opened(party.account, offer.intermediaries());
                        }
                    });
        }
    }

    private void retry(Attempt attempt) {
        Client client = attempt.party().client();
        // Repeating a refused payment would be a new one. Repeating a done one must change nothing.
        if (client != null && attempt.party().honest && !Boolean.FALSE.equals(attempt.item().done)) {
            world.log(() -> attempt.party() + " retries " + attempt.item().name);
            client.channel(attempt.channel())
                    .ifPresent(channel -> report(attempt.party(), attempt.item(), channel.pay(attempt.payment())));
        }
    }

    private void report(Party party, Books.Item item, CompletableFuture<?> call) {
        if (party.honest) {
            party.awaits(call).whenComplete((result, error) -> {
                if (error instanceof InDoubtException doubt) {
                    party.awaits(doubt.outcome()).thenAccept(done -> books.told(item, done));
                } else if (!(error instanceof StoreException)) {
                    world.require(
                            error == null || error instanceof RefusedException,
                            () -> item.name + " failed with " + error);
                    books.told(item, error == null);
                }
            });
        }
    }

    private static Amount stake(Asset asset, int multiple) {
        return asset.units(Books.LARGE).times(multiple);
    }
}
