package dev.sluice.node.rpc;

import dev.sluice.api.Channel;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Limits;
import dev.sluice.node.config.Aliases;
import dev.sluice.node.proto.v1.Money;
import dev.sluice.node.proto.v1.OfferInfo;
import dev.sluice.node.proto.v1.OpenChannelRequest;
import dev.sluice.node.proto.v1.PayRequest;
import dev.sluice.node.session.Currencies;
import dev.sluice.node.session.Payments;
import dev.sluice.node.session.Session;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;

/** Reads requests of the node's own service, under one user's names for peers and currencies. */
record Requests(Session session) {
    Offer offer(OpenChannelRequest request) {
        Offer offer = session.withDefaults(
                request.getSubChannel()
                        ? Offer.inside(session.ledgerChannel(request.getPeer()))
                        : Offer.to(session.contacts().get(request.getPeer()).peer()));
        Function<String, Asset> assets = session.currencies()::get;
        for (Amount amount : amounts(request.getDepositsList(), assets)) {
            offer = offer.deposit(amount);
        }
        for (Amount amount : amounts(request.getPeerDepositsList(), assets)) {
            offer = offer.peerDeposit(amount);
        }
        for (Amount amount : amounts(request.getMaxFeesList(), assets)) {
            offer = offer.maxFee(amount);
        }
        if (request.getChallengeSeconds() != 0) {
            offer = offer.challengePeriod(Duration.ofSeconds(request.getChallengeSeconds()));
        }
        if (request.getLoanSeconds() != 0) {
            offer = offer.loan(Duration.ofSeconds(request.getLoanSeconds()));
        }
        Account[] path = request.getViaList().stream()
                .map(alias -> session.contacts().get(alias).peer().account())
                .toArray(Account[]::new);
        return path.length == 0 ? offer : offer.via(path);
    }

    Payment payment(PayRequest request, Channel channel) {
        Payment payment = Payments.of(
                        amounts(request.getPayList(), channel), amounts(request.getRequestList(), channel))
                .reference(request.getReference());
        return request.getId().isEmpty() ? payment : payment.id(request.getId());
    }

    Amount amount(Money money, Channel channel) {
        return amounts(List.of(money), channel).get(0);
    }

    /** The id that a name means: itself, or that of the one thing that is waiting from the peer of this alias. */
    String offerId(String name) {
        List<String> ids = new Views(session)
                .waiting().stream()
                        .filter(offer -> Aliases.fold(offer.getPeer()).equals(Aliases.fold(name)))
                        .map(OfferInfo::getId)
                        .toList();
        if (ids.size() > 1) {
            throw new IllegalArgumentException(ids.size() + " offers of that peer are waiting; give the id of one");
        }
        return ids.isEmpty() ? name : ids.get(0);
    }

    private List<Amount> amounts(List<Money> list, Channel channel) {
        return amounts(
                list, name -> session.currencies().get(name, channel.terms().assets()));
    }

    private static List<Amount> amounts(List<Money> list, Function<String, Asset> assets) {
        if (list.size() > Limits.MAX_ASSETS) {
            throw new IllegalArgumentException("at most 8 currencies can be named");
        }
        List<Amount> amounts = list.stream()
                .map(money -> Currencies.amount(assets.apply(money.getCurrency()), money.getAmount()))
                .toList();
        if (amounts.stream().map(Amount::asset).distinct().count() < amounts.size()) {
            throw new IllegalArgumentException("a currency is named twice");
        }
        return amounts;
    }
}
