package dev.sluice.node.perun;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sluice.api.Channel;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.node.proto.perun.ClosePayChReq;
import dev.sluice.node.proto.perun.ClosePayChResp;
import dev.sluice.node.proto.perun.GetPayChInfoReq;
import dev.sluice.node.proto.perun.GetPayChInfoResp;
import dev.sluice.node.proto.perun.GetPayChsInfoReq;
import dev.sluice.node.proto.perun.GetPayChsInfoResp;
import dev.sluice.node.proto.perun.OpenPayChReq;
import dev.sluice.node.proto.perun.OpenPayChResp;
import dev.sluice.node.proto.perun.PayChInfo;
import dev.sluice.node.proto.perun.Payment_APIGrpc;
import dev.sluice.node.proto.perun.RespondPayChProposalReq;
import dev.sluice.node.proto.perun.RespondPayChProposalResp;
import dev.sluice.node.proto.perun.RespondPayChUpdateReq;
import dev.sluice.node.proto.perun.RespondPayChUpdateResp;
import dev.sluice.node.proto.perun.SendPayChUpdateReq;
import dev.sluice.node.proto.perun.SendPayChUpdateResp;
import dev.sluice.node.proto.perun.SubPayChProposalsReq;
import dev.sluice.node.proto.perun.SubPayChProposalsResp;
import dev.sluice.node.proto.perun.SubPayChUpdatesResp;
import dev.sluice.node.proto.perun.SubpayChUpdatesReq;
import dev.sluice.node.proto.perun.UnsubPayChProposalsReq;
import dev.sluice.node.proto.perun.UnsubPayChProposalsResp;
import dev.sluice.node.proto.perun.UnsubPayChUpdatesReq;
import dev.sluice.node.proto.perun.UnsubPayChUpdatesResp;
import io.grpc.stub.StreamObserver;

/** The calls of {@code pb.Payment_API} that concern channels. {@link PaymentApi} adds the rest. */
abstract class ChannelCalls extends Payment_APIGrpc.Payment_APIImplBase {
    private static final String REFUSED = "rejected by user";

    final Calls calls;

    ChannelCalls(Calls calls) {
        this.calls = calls;
    }

    @Override
    public void openPayCh(OpenPayChReq request, StreamObserver<OpenPayChResp> reply) {
        calls.onSession(request.getSessionID(), reply, OpenPayChResp.getDefaultInstance(), (scope, errors) -> {
            Offer offer = scope.translator().offer(request.getOpeningBalInfo(), request.getChallengeDurSecs());
            errors.withPeer(scope.session().contacts().nameOf(offer.peer().account()));
            errors.sending("Fund");
            return scope.session()
                    .client()
                    .open(offer)
                    .thenApply(channel -> OpenPayChResp.MsgSuccess.newBuilder()
                            .setOpenedPayChInfo(scope.translator().info(channel)));
        });
    }

    @Override
    public void getPayChsInfo(GetPayChsInfoReq request, StreamObserver<GetPayChsInfoResp> reply) {
        calls.onSession(
                request.getSessionID(),
                reply,
                GetPayChsInfoResp.getDefaultInstance(),
                (scope, errors) -> completedFuture(GetPayChsInfoResp.MsgSuccess.newBuilder()
                        .addAllOpenPayChsInfo(scope.translator().channels())));
    }

    @Override
    public void subPayChProposals(SubPayChProposalsReq request, StreamObserver<SubPayChProposalsResp> reply) {
        calls.subscribe(
                request.getSessionID(),
                reply,
                (scope, feed) -> scope.subscriptions().subscribeProposals(feed));
    }

    @Override
    public void unsubPayChProposals(UnsubPayChProposalsReq request, StreamObserver<UnsubPayChProposalsResp> reply) {
        calls.onSession(
                request.getSessionID(), reply, UnsubPayChProposalsResp.getDefaultInstance(), (scope, errors) -> {
                    scope.subscriptions().unsubscribeProposals();
                    return completedFuture(
                            UnsubPayChProposalsResp.MsgSuccess.newBuilder().setSuccess(true));
                });
    }

    @Override
    public void respondPayChProposal(RespondPayChProposalReq request, StreamObserver<RespondPayChProposalResp> reply) {
        calls.onSession(
                request.getSessionID(), reply, RespondPayChProposalResp.getDefaultInstance(), (scope, errors) -> {
                    IncomingOffer offer = scope.session()
                            .offers()
                            .take(request.getProposalID())
                            .item();
                    RespondPayChProposalResp.MsgSuccess.Builder success =
                            RespondPayChProposalResp.MsgSuccess.newBuilder();
                    if (!request.getAccept()) {
                        offer.refuse(REFUSED);
                        return completedFuture(success.setOpenedPayChInfo(PayChInfo.getDefaultInstance()));
                    }
                    errors.withPeer(scope.session().contacts().nameOf(offer.from()));
                    errors.sending("Fund");
                    return offer.accept()
                            .thenApply(channel -> success.setOpenedPayChInfo(
                                    scope.translator().info(channel)));
                });
    }

    @Override
    public void getPayChInfo(GetPayChInfoReq request, StreamObserver<GetPayChInfoResp> reply) {
        calls.onSession(request.getSessionID(), reply, GetPayChInfoResp.getDefaultInstance(), (scope, errors) -> {
            Channel channel = scope.translator().channel(request.getChID());
            return completedFuture(GetPayChInfoResp.MsgSuccess.newBuilder()
                    .setPayChInfo(scope.translator().info(channel)));
        });
    }

    @Override
    public void sendPayChUpdate(SendPayChUpdateReq request, StreamObserver<SendPayChUpdateResp> reply) {
        calls.onSession(request.getSessionID(), reply, SendPayChUpdateResp.getDefaultInstance(), (scope, errors) -> {
            Channel channel = scope.translator().liveChannel(request.getChID());
            Payment payment = scope.translator().payment(request.getPaymentsList(), channel);
            errors.withPeer(scope.translator().peerOf(channel));
            return scope.turns()
                    .run(
                            channel.id(),
                            () -> channel.pay(payment)
                                    .thenApply(receipt -> SendPayChUpdateResp.MsgSuccess.newBuilder()
                                            .setUpdatedPayChInfo(
                                                    scope.translator().info(channel))));
        });
    }

    @Override
    public void subPayChUpdates(SubpayChUpdatesReq request, StreamObserver<SubPayChUpdatesResp> reply) {
        calls.subscribe(
                request.getSessionID(),
                reply,
                (scope, feed) -> scope.subscriptions()
                        .subscribeUpdates(scope.translator().liveChannel(request.getChID()), feed));
    }

    @Override
    public void unsubPayChUpdates(UnsubPayChUpdatesReq request, StreamObserver<UnsubPayChUpdatesResp> reply) {
        calls.onSession(request.getSessionID(), reply, UnsubPayChUpdatesResp.getDefaultInstance(), (scope, errors) -> {
            scope.subscriptions().unsubscribeUpdates(scope.translator().liveChannel(request.getChID()));
            return completedFuture(UnsubPayChUpdatesResp.MsgSuccess.newBuilder().setSuccess(true));
        });
    }

    @Override
    public void respondPayChUpdate(RespondPayChUpdateReq request, StreamObserver<RespondPayChUpdateResp> reply) {
        calls.onSession(request.getSessionID(), reply, RespondPayChUpdateResp.getDefaultInstance(), (scope, errors) -> {
            Channel channel = scope.translator().liveChannel(request.getChID());
            IncomingPayment payment = scope.subscriptions().takeUpdate(channel, request.getUpdateID());
            errors.withPeer(scope.translator().peerOf(channel));
            if (!request.getAccept()) {
                payment.refuse(REFUSED);
            }
            return (request.getAccept() ? payment.accept() : completedFuture(null))
                    .thenApply(done -> RespondPayChUpdateResp.MsgSuccess.newBuilder()
                            .setUpdatedPayChInfo(scope.translator().info(channel)));
        });
    }

    @Override
    public void closePayCh(ClosePayChReq request, StreamObserver<ClosePayChResp> reply) {
        calls.onSession(request.getSessionID(), reply, ClosePayChResp.getDefaultInstance(), (scope, errors) -> {
            Channel channel = scope.translator().liveChannel(request.getChID());
            errors.withPeer(scope.translator().peerOf(channel));
            errors.sending("Withdraw");
            return channel.close()
                    .thenApply(done -> ClosePayChResp.MsgSuccess.newBuilder()
                            .setClosedPayChInfo(scope.translator().info(channel)));
        });
    }
}
