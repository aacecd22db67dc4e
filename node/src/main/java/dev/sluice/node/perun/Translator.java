package dev.sluice.node.perun;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.api.Terms;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Limits;
import dev.sluice.node.config.Aliases;
import dev.sluice.node.proto.perun.BalInfo;
import dev.sluice.node.proto.perun.PayChInfo;
import dev.sluice.node.session.Currencies;
import dev.sluice.node.session.NodeException;
import dev.sluice.node.session.NodeException.Kind;
import dev.sluice.node.session.Payments;
import dev.sluice.node.session.Session;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Between the SDK's view from one side and perun-node's tables of balances, in which the proposer comes first. */
record Translator(Session session) {
    Channel channel(String id) {
        return Optional.of(id)
                .filter(text -> text.matches("[0-9a-fA-F]{64}"))
                .flatMap(text -> session.client().channel(ChannelId.parse(text)))
                .orElseThrow(() -> new NodeException(
                        Kind.NOT_FOUND, "channel", id, "there is no channel " + NodeException.quote(id)));
    }

    Channel liveChannel(String id) {
        Channel channel = channel(id);
        if (channel.status().phase() == ChannelStatus.Phase.CLOSED) {
            throw new NodeException(Kind.PRECONDITION, "channel", id, "the channel is closed");
        }
        return channel;
    }

    String peerOf(Channel channel) {
        return session.contacts().nameOf(channel.peer());
    }

    List<PayChInfo> channels() {
        return session.client().channels().stream()
                .sorted(Comparator.comparing(Channel::id))
                .map(this::info)
                .toList();
    }

    PayChInfo info(Channel channel) {
        ChannelStatus status = channel.status();
        return info(channel, status.version(), status::balance, status::peerBalance);
    }

    /** The channel as it will be if the user agrees. */
    PayChInfo proposed(IncomingPayment payment) {
        ChannelStatus status = payment.channel().status();
        return info(
                payment.channel(),
                payment.version(),
                asset -> after(status.balance(asset), payment.received(), payment.sent()),
                asset -> after(status.peerBalance(asset), payment.sent(), payment.received()));
    }

    BalInfo opening(IncomingOffer offer) {
        Terms terms = offer.terms();
        return balances(
                terms.assets(), session.contacts().nameOf(offer.from()), false, terms::deposit, terms::peerDeposit);
    }

    Offer offer(BalInfo opening, long challengeSeconds) {
        List<String> parts = opening.getPartsList();
        int self = parts.indexOf(Aliases.SELF);
        if (parts.size() != 2 || self < 0 || parts.get(0).equals(parts.get(1))) {
            throw new NodeException(Kind.INVALID, "peerAlias", String.join(",", parts), "name \"self\" and one peer");
        }
        List<String> names = opening.getCurrenciesList();
        if (names.isEmpty() || names.size() > Limits.MAX_ASSETS || names.size() != opening.getBalsCount()) {
            throw badCurrencies(names);
        }
        Offer offer = Offer.to(session.contacts().get(parts.get(1 - self)).peer());
        for (int i = 0; i < names.size(); i++) {
            Asset asset = session.currencies().get(names.get(i));
            List<String> balances = opening.getBals(i).getBalList();
            if (offer.assets().contains(asset)) {
                throw badCurrencies(names);
            }
            if (balances.size() != 2) {
                throw new NodeException(
                        Kind.INVALID, "amount", String.join(",", balances), "give one balance for each part");
            }
            offer = offer.deposit(Currencies.amount(asset, balances.get(self)))
                    .peerDeposit(Currencies.amount(asset, balances.get(1 - self)));
        }
        // perun-node's command line always asks for 10 seconds, which is unsafe on most chains.
        Duration asked = Duration.ofSeconds(challengeSeconds);
        Duration floor = session.shortestChallengePeriod();
        return offer.challengePeriod(challengeSeconds >= 0 && asked.compareTo(floor) < 0 ? floor : asked);
    }

    /** Several payments in one currency become their sum. */
    Payment payment(List<dev.sluice.node.proto.perun.Payment> payments, Channel channel) {
        Map<Asset, BigInteger> toPeer = new LinkedHashMap<>();
        for (dev.sluice.node.proto.perun.Payment payment : payments) {
            Asset asset = session.currencies()
                    .get(payment.getCurrency(), channel.terms().assets());
            BigInteger units = Currencies.amount(asset, payment.getAmount()).units();
            if (units.signum() == 0) {
                throw new NodeException(
                        Kind.INVALID, "amount", payment.getAmount(), "a payment must be more than zero");
            }
            toPeer.merge(asset, isToPeer(payment.getPayee(), channel) ? units : units.negate(), BigInteger::add);
        }
        return NodeException.reading("amount", "", () -> {
            List<Amount> paid = new ArrayList<>();
            List<Amount> requested = new ArrayList<>();
            toPeer.values().removeIf(units -> units.signum() == 0);
            toPeer.forEach((asset, units) -> (units.signum() > 0 ? paid : requested).add(asset.units(units.abs())));
            return Payments.of(paid, requested);
        });
    }

    private boolean isToPeer(String payee, Channel channel) {
        if (!payee.equals(Aliases.SELF) && !Aliases.fold(payee).equals(Aliases.fold(peerOf(channel)))) {
            throw new NodeException(Kind.INVALID, "payee", payee, "the payee is \"self\" or the channel's peer");
        }
        return !payee.equals(Aliases.SELF);
    }

    private PayChInfo info(
            Channel channel, long version, Function<Asset, Amount> mine, Function<Asset, Amount> theirs) {
        return PayChInfo.newBuilder()
                .setChID(channel.id().toString())
                .setVersion(Long.toString(version))
                .setBalInfo(balances(channel.terms().assets(), peerOf(channel), channel.end() == 0, mine, theirs))
                .build();
    }

    private BalInfo balances(
            List<Asset> assets,
            String peer,
            boolean selfFirst,
            Function<Asset, Amount> mine,
            Function<Asset, Amount> theirs) {
        BalInfo.Builder table = BalInfo.newBuilder().addAllParts(ordered(selfFirst, Aliases.SELF, peer));
        for (Asset asset : assets) {
            List<String> row = ordered(
                    selfFirst,
                    mine.apply(asset).toDecimal(),
                    theirs.apply(asset).toDecimal());
            table.addCurrencies(session.currencies().nameOf(asset))
                    .addBals(BalInfo.bal.newBuilder().addAllBal(row));
        }
        return table.build();
    }

    private static List<String> ordered(boolean selfFirst, String self, String peer) {
        return selfFirst ? List.of(self, peer) : List.of(peer, self);
    }

    private static Amount after(Amount balance, List<Amount> gains, List<Amount> losses) {
        BigInteger units =
                balance.units().add(unitsOf(balance.asset(), gains)).subtract(unitsOf(balance.asset(), losses));
        // Within a batch, a payment may spend what an earlier one brings.
        return balance.asset().units(units.max(BigInteger.ZERO));
    }

    private static BigInteger unitsOf(Asset asset, List<Amount> amounts) {
        return amounts.stream()
                .filter(amount -> amount.asset().equals(asset))
                .map(Amount::units)
                .reduce(BigInteger.ZERO, BigInteger::add);
    }

    private static NodeException badCurrencies(List<String> names) {
        return new NodeException(
                Kind.INVALID,
                "currency",
                String.join(",", names),
                "name 1 to 8 different currencies, each with its balances");
    }
}
