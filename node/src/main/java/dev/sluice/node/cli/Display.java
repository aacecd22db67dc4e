package dev.sluice.node.cli;

import dev.sluice.node.config.Durations;
import dev.sluice.node.proto.v1.Balance;
import dev.sluice.node.proto.v1.ChannelInfo;
import dev.sluice.node.proto.v1.ContactList;
import dev.sluice.node.proto.v1.Event;
import dev.sluice.node.proto.v1.Money;
import dev.sluice.node.proto.v1.OfferInfo;
import dev.sluice.node.proto.v1.PaymentInfo;
import dev.sluice.node.proto.v1.SessionInfo;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The node's messages as tables and sentences. */
final class Display {
    private static final int SHORT_ID = 8;

    private Display() {}

    static List<String> session(SessionInfo session) {
        List<String> lines = new ArrayList<>(List.of(
                "Alias:     " + session.getAlias(),
                "Account:   " + session.getAccount(),
                "Addresses: "
                        + (session.getAddressesCount() == 0 ? "none" : String.join(",", session.getAddressesList())),
                "Backend:   " + session.getBackend()));
        if (session.getOnChainCount() > 0) {
            lines.add("On chain:  " + money(session.getOnChainList()));
        }
        return lines;
    }

    static List<String> contacts(ContactList contacts) {
        List<List<String>> rows = new ArrayList<>(List.of(List.of("ALIAS", "ACCOUNT", "ADDRESSES")));
        contacts.getContactsList()
                .forEach(contact -> rows.add(List.of(
                        contact.getAlias(), contact.getAccount(), String.join(",", contact.getAddressesList()))));
        return rows.size() == 1 ? List.of("No contacts.") : Text.table(rows);
    }

    static List<String> channels(List<ChannelInfo> channels) {
        List<List<String>> rows = new ArrayList<>(List.of(
                List.of("CHANNEL", "PEER", "KIND", "PHASE", "MINE", "THEIRS", "LOCKED", "CURRENCY", "WAITING FOR")));
        for (ChannelInfo channel : channels) {
            for (Balance balance : channel.getBalancesList()) {
                rows.add(List.of(
                        shortId(channel.getId()),
                        channel.getPeer(),
                        kind(channel.getKind(), channel.getApp()),
                        channel.getPhase(),
                        balance.getMine(),
                        balance.getTheirs(),
                        balance.getLocked().equals("0") ? "" : balance.getLocked(),
                        balance.getCurrency(),
                        waiting(channel)));
            }
        }
        return channels.isEmpty() ? List.of("No channels.") : Text.table(rows);
    }

    static List<String> offers(List<OfferInfo> offers) {
        List<List<String>> rows = new ArrayList<>(List.of(
                List.of("OFFER", "FROM", "KIND", "YOU PUT IN", "THEY PUT IN", "CHALLENGE", "EXPIRES", "REFERENCE")));
        for (OfferInfo offer : offers) {
            rows.add(List.of(
                    offer.getId(),
                    offer.getPeer(),
                    kind(offer.getKind(), offer.getApp()),
                    money(offer.getMineList()),
                    money(offer.getTheirsList()),
                    offer.getChallengeSeconds() == 0
                            ? ""
                            : Durations.format(Duration.ofSeconds(offer.getChallengeSeconds())),
                    "in "
                            + Durations.format(Duration.ofSeconds(Math.max(
                                    0, offer.getExpiry() - Instant.now().getEpochSecond()))),
                    offer.getReference()));
        }
        return offers.isEmpty() ? List.of("Nothing is waiting for an answer.") : Text.table(rows);
    }

    static String payment(PaymentInfo payment) {
        List<String> parts = new ArrayList<>();
        if (payment.getSentCount() > 0) {
            parts.add("Paid " + money(payment.getSentList()) + " to " + payment.getPeer());
        }
        if (payment.getReceivedCount() > 0) {
            parts.add("Received " + money(payment.getReceivedList()) + " from " + payment.getPeer());
        }
        return String.join(". ", parts) + reference(payment.getReference()) + ".";
    }

    static String event(Event event) {
        ChannelInfo channel = event.getChannel();
        OfferInfo offer = event.getOffer();
        return switch (event.getEventCase()) {
            case SESSION -> "Watching as " + event.getSession().getAlias() + ".";
            case PAYMENT -> payment(event.getPayment());
            case CHANNEL ->
                "Channel " + shortId(channel.getId()) + " with " + channel.getPeer() + " is " + channel.getPhase()
                        + channel.getBalancesList().stream()
                                .map(held -> ", " + held.getMine() + " " + held.getCurrency() + " mine and "
                                        + held.getTheirs() + " theirs")
                                .collect(Collectors.joining())
                        + (channel.getWaitingFor().isEmpty() ? "." : "; waiting for " + waiting(channel) + ".");
            case OFFER ->
                "Offer " + offer.getId() + " (" + kind(offer.getKind(), offer.getApp()) + ") from " + offer.getPeer()
                        + ": you put in "
                        + money(offer.getMineList()) + ", they put in " + money(offer.getTheirsList())
                        + reference(offer.getReference()) + ".";
            case WARNING -> "Warning: " + event.getWarning();
            case EVENT_NOT_SET -> "An event that only a newer command line can show.";
        };
    }

    static String waiting(ChannelInfo channel) {
        return channel.getWaitingFor()
                + (channel.getDeadline() == 0 ? "" : " until " + Instant.ofEpochSecond(channel.getDeadline()));
    }

    private static String kind(String kind, String app) {
        return app.isEmpty() ? kind : kind + ", app " + app;
    }

    private static String reference(String text) {
        return text.isEmpty() ? "" : " for \"" + text + "\"";
    }

    private static String money(List<Money> amounts) {
        return amounts.isEmpty()
                ? "nothing"
                : amounts.stream()
                        .map(money -> money.getAmount() + " " + money.getCurrency())
                        .collect(Collectors.joining(" and "));
    }

    private static String shortId(String id) {
        return id.substring(0, Math.min(SHORT_ID, id.length()));
    }
}
