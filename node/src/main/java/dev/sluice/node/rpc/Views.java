package dev.sluice.node.rpc;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.Receipt;
import dev.sluice.api.Terms;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.node.proto.v1.Balance;
import dev.sluice.node.proto.v1.ChannelInfo;
import dev.sluice.node.proto.v1.ChannelList;
import dev.sluice.node.proto.v1.ContactInfo;
import dev.sluice.node.proto.v1.ContactList;
import dev.sluice.node.proto.v1.Money;
import dev.sluice.node.proto.v1.OfferInfo;
import dev.sluice.node.proto.v1.PaymentInfo;
import dev.sluice.node.proto.v1.SessionInfo;
import dev.sluice.node.session.Contact;
import dev.sluice.node.session.Inbox;
import dev.sluice.node.session.Session;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A session's things as messages of the node's own service, under that user's names for peers and currencies. */
record Views(Session session) {
    SessionInfo info(boolean withBalances) {
        List<Asset> assets = withBalances ? session.currencies().list() : List.of();
        return SessionInfo.newBuilder()
                .setAlias(session.alias())
                .setAccount(session.client().account().toString())
                .addAllAddresses(session.client().asPeer().addresses())
                .setBackend(session.config().chain().backend())
                .addAllOnChain(money(
                        assets.stream().map(session.client()::onChainBalance).toList()))
                .build();
    }

    ContactList contacts() {
        ContactList.Builder list = ContactList.newBuilder();
        for (Contact contact : session.contacts().list()) {
            list.addContacts(ContactInfo.newBuilder()
                    .setAlias(contact.alias())
                    .setAccount(contact.account())
                    .addAllAddresses(contact.peer().addresses()));
        }
        return list.build();
    }

    ChannelList channels() {
        return ChannelList.newBuilder()
                .addAllChannels(session.client().channels().stream()
                        .map(this::channel)
                        .sorted(Comparator.comparing(ChannelInfo::getPeer).thenComparing(ChannelInfo::getId))
                        .toList())
                .build();
    }

    ChannelInfo channel(Channel channel) {
        return channel(channel, channel.status());
    }

    ChannelInfo channel(Channel channel, ChannelStatus status) {
        Terms terms = channel.terms();
        ChannelInfo.Builder info = ChannelInfo.newBuilder()
                .setId(channel.id().toString())
                .setPeer(session.contacts().nameOf(channel.peer()))
                .setKind(word(terms.kind()))
                .setPhase(word(status.phase()))
                .setVersion(status.version())
                .setWaitingFor(status.waitingFor().orElse(""))
                .setDeadline(status.deadline().map(Instant::getEpochSecond).orElse(0L))
                .setChallengeSeconds(terms.challengePeriod().toSeconds())
                .setApp(terms.app().orElse(""))
                .setParent(terms.parent().map(ChannelId::toString).orElse(""));
        for (Asset asset : terms.assets()) {
            info.addBalances(Balance.newBuilder()
                    .setCurrency(session.currencies().nameOf(asset))
                    .setMine(status.balance(asset).toDecimal())
                    .setTheirs(status.peerBalance(asset).toDecimal())
                    .setLocked(status.locked(asset).toDecimal()));
        }
        return info.build();
    }

    /** Offers of channels, then requests and payments. */
    List<OfferInfo> waiting() {
        return Stream.concat(
                        session.offers().list().stream().map(this::offer),
                        session.payments().list().stream().map(this::request))
                .toList();
    }

    OfferInfo offer(Inbox.Entry<IncomingOffer> entry) {
        Terms terms = entry.item().terms();
        return OfferInfo.newBuilder()
                .setId(entry.id())
                .setPeer(session.contacts().nameOf(entry.item().from()))
                .setKind(word(terms.kind()))
                .setApp(terms.app().orElse(""))
                .addAllMine(money(terms.assets().stream().map(terms::deposit).toList()))
                .addAllTheirs(
                        money(terms.assets().stream().map(terms::peerDeposit).toList()))
                .setExpiry(entry.expiry().getEpochSecond())
                .setChallengeSeconds(terms.challengePeriod().toSeconds())
                .build();
    }

    OfferInfo request(Inbox.Entry<IncomingPayment> entry) {
        IncomingPayment payment = entry.item();
        return OfferInfo.newBuilder()
                .setId(entry.id())
                .setPeer(session.contacts().nameOf(payment.channel().peer()))
                .setKind(payment.sent().isEmpty() ? "payment" : "request")
                .addAllMine(money(payment.sent()))
                .addAllTheirs(money(payment.received()))
                .setExpiry(entry.expiry().getEpochSecond())
                .setChannel(payment.channel().id().toString())
                .setReference(payment.reference())
                .build();
    }

    PaymentInfo payment(Receipt receipt) {
        return PaymentInfo.newBuilder()
                .setChannel(receipt.channel().id().toString())
                .setPeer(session.contacts().nameOf(receipt.channel().peer()))
                .addAllSent(money(receipt.sent()))
                .addAllReceived(money(receipt.received()))
                .setReference(receipt.reference())
                .setId(receipt.id().orElse(""))
                .setVersion(receipt.version())
                .build();
    }

    private List<Money> money(List<Amount> amounts) {
        return amounts.stream()
                .map(amount -> Money.newBuilder()
                        .setAmount(amount.toDecimal())
                        .setCurrency(session.currencies().nameOf(amount.asset()))
                        .build())
                .toList();
    }

    private static String word(Enum<?> value) {
        return value.name().toLowerCase(Locale.ROOT);
    }
}
