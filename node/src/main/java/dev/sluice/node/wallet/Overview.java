package dev.sluice.node.wallet;

import dev.sluice.api.BudgetStatus;
import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.Terms;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.node.session.Contact;
import dev.sluice.node.session.Inbox;
import dev.sluice.node.session.Session;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** All that the wallet page shows, but for what takes a call to the chain. */
record Overview(
        String alias,
        String account,
        @Nullable String hub,
        boolean hubIsOpen,
        List<String> contacts,
        List<Views.Money> inChannels,
        int channelCount,
        List<ChannelRow> channels,
        List<SiteRow> sites,
        List<OfferRow> offers,
        List<PaymentRow> payments,
        List<Activity.Line> activity) {

    record ChannelRow(
            Views.ChannelView channel,
            String peer,
            String kind,
            @Nullable String site,
            List<Views.Money> locked) {}

    record SiteRow(String origin, boolean connected, Views.@Nullable BudgetView budget) {}

    record OfferRow(Views.Proposal proposal, String peer, String kind) {}

    record PaymentRow(
            String id,
            String peer,
            List<Views.Money> sent,
            List<Views.Money> received,
            String reference,
            String expiry) {}

    private static final int MAX_ROWS = 200;

    static Overview of(UserWallet wallet) {
        Session session = wallet.session();
        Views views = new Views(session);
        List<Channel> channels = session.client().channels();
        return new Overview(
                session.alias(),
                session.client().account().toString(),
                session.hub().map(Contact::alias).orElse(null),
                session.hub()
                        .filter(hub -> channels.stream().anyMatch(each -> isOpenLedger(each, hub)))
                        .isPresent(),
                session.contacts().list().stream().map(Contact::alias).toList(),
                views.money(session.currencies().list().stream()
                        .map(asset -> total(channels, asset))
                        .toList()),
                channels.size(),
                channelRows(session, channels),
                siteRows(wallet),
                session.offers().list().stream()
                        .limit(MAX_ROWS)
                        .map(entry -> new OfferRow(
                                views.proposal(entry.id(), entry.item()),
                                session.contacts().nameOf(entry.item().from()),
                                Views.word(entry.item().terms().kind())))
                        .toList(),
                session.payments().list().stream()
                        .limit(MAX_ROWS)
                        .map(entry -> paymentRow(session, entry))
                        .toList(),
                wallet.activity().lines());
    }

    /** Disputes come first, so that the limit on rows never hides one behind idle channels. */
    private static List<ChannelRow> channelRows(Session session, List<Channel> channels) {
        record Sorted(Channel channel, ChannelStatus status) {}
        Views views = new Views(session);
        return channels.stream()
                .map(channel -> new Sorted(channel, channel.status()))
                .sorted(Comparator.comparing((Sorted each) -> each.status().phase() != ChannelStatus.Phase.DISPUTED)
                        .thenComparing(each -> each.channel().terms().kind())
                        .thenComparing(each -> each.channel().id()))
                .limit(MAX_ROWS)
                .map(each -> new ChannelRow(
                        views.channel(each.channel()),
                        session.contacts().nameOf(each.channel().peer()),
                        Views.word(each.channel().terms().kind()),
                        each.channel().budget().orElse(null),
                        views.money(each.channel().terms().assets().stream()
                                .map(each.status()::locked)
                                .filter(amount -> !amount.isZero())
                                .toList())))
                .toList();
    }

    private static List<SiteRow> siteRows(UserWallet wallet) {
        Session session = wallet.session();
        Set<String> connected = wallet.keys().origins();
        Set<String> origins = new TreeSet<>(connected);
        for (BudgetStatus status : session.client().budgets().list()) {
            origins.add(status.budget().name());
        }
        return origins.stream()
                .map(origin -> new SiteRow(
                        origin,
                        connected.contains(origin),
                        session.client()
                                .budgets()
                                .find(origin)
                                .map(new Views(session)::budget)
                                .orElse(null)))
                .toList();
    }

    private static PaymentRow paymentRow(Session session, Inbox.Entry<IncomingPayment> entry) {
        Views views = new Views(session);
        IncomingPayment payment = entry.item();
        return new PaymentRow(
                entry.id(),
                session.contacts().nameOf(payment.channel().peer()),
                views.money(payment.sent()),
                views.money(payment.received()),
                payment.reference(),
                entry.expiry().toString());
    }

    private static Amount total(List<Channel> channels, Asset asset) {
        return channels.stream()
                .filter(channel -> channel.terms().assets().contains(asset))
                .map(Channel::status)
                .filter(status -> status.phase() != ChannelStatus.Phase.OPENING)
                .map(status -> status.balance(asset))
                .reduce(asset.units(0), Amount::plus);
    }

    private static boolean isOpenLedger(Channel channel, Contact hub) {
        return channel.peer().equals(hub.peer().account())
                && channel.terms().kind() == Terms.Kind.LEDGER
                && channel.status().phase() == ChannelStatus.Phase.OPEN;
    }
}
