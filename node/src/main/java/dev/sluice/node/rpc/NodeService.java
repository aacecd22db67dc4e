package dev.sluice.node.rpc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sluice.api.Channel;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.model.Amount;
import dev.sluice.node.proto.v1.AddContactRequest;
import dev.sluice.node.proto.v1.AnswerOfferRequest;
import dev.sluice.node.proto.v1.AnswerOfferResponse;
import dev.sluice.node.proto.v1.ChannelInfo;
import dev.sluice.node.proto.v1.ChannelList;
import dev.sluice.node.proto.v1.CloseChannelRequest;
import dev.sluice.node.proto.v1.CloseSessionRequest;
import dev.sluice.node.proto.v1.ContactInfo;
import dev.sluice.node.proto.v1.ContactList;
import dev.sluice.node.proto.v1.Event;
import dev.sluice.node.proto.v1.GetChannelRequest;
import dev.sluice.node.proto.v1.GetSessionRequest;
import dev.sluice.node.proto.v1.ListChannelsRequest;
import dev.sluice.node.proto.v1.ListContactsRequest;
import dev.sluice.node.proto.v1.ListOffersRequest;
import dev.sluice.node.proto.v1.MoveFundsRequest;
import dev.sluice.node.proto.v1.NodeGrpc;
import dev.sluice.node.proto.v1.OfferList;
import dev.sluice.node.proto.v1.OpenChannelRequest;
import dev.sluice.node.proto.v1.OpenSessionRequest;
import dev.sluice.node.proto.v1.PayRequest;
import dev.sluice.node.proto.v1.PayResponse;
import dev.sluice.node.proto.v1.RemoveContactRequest;
import dev.sluice.node.proto.v1.SessionInfo;
import dev.sluice.node.proto.v1.WatchRequest;
import dev.sluice.node.session.Inbox;
import dev.sluice.node.session.NodeException;
import dev.sluice.node.session.Session;
import dev.sluice.node.session.Sessions;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Function;

/** {@code sluice.v1.Node}: the service that the command line calls. */
final class NodeService extends NodeGrpc.NodeImplBase {
    private static final int MAX_REASON = 80;

    private final Sessions sessions;

    NodeService(Sessions sessions) {
        this.sessions = sessions;
    }

    @Override
    public void openSession(OpenSessionRequest request, StreamObserver<SessionInfo> reply) {
        answer(
                reply,
                () -> completedFuture(new Views(sessions.open(Callers.current().orElseThrow(), false)).info(false)));
    }

    @Override
    public void getSession(GetSessionRequest request, StreamObserver<SessionInfo> reply) {
        now(reply, session -> new Views(session).info(request.getWithBalances()));
    }

    @Override
    public void closeSession(CloseSessionRequest request, StreamObserver<ChannelList> reply) {
        now(reply, session -> {
            ChannelList open = new Views(session).channels();
            sessions.close(session, request.getForce());
            return open;
        });
    }

    @Override
    public void listContacts(ListContactsRequest request, StreamObserver<ContactList> reply) {
        now(reply, session -> new Views(session).contacts());
    }

    @Override
    public void addContact(AddContactRequest request, StreamObserver<ContactList> reply) {
        now(reply, session -> {
            ContactInfo contact = request.getContact();
            String addresses = String.join(",", contact.getAddressesList());
            session.addContact(contact.getAlias(), contact.getAccount(), addresses, request.getReplace());
            return new Views(session).contacts();
        });
    }

    @Override
    public void removeContact(RemoveContactRequest request, StreamObserver<ContactList> reply) {
        now(reply, session -> {
            session.contacts().remove(request.getAlias());
            return new Views(session).contacts();
        });
    }

    @Override
    public void openChannel(OpenChannelRequest request, StreamObserver<ChannelInfo> reply) {
        later(
                reply,
                session -> session.client()
                        .open(new Requests(session).offer(request))
                        .thenApply(new Views(session)::channel));
    }

    @Override
    public void listOffers(ListOffersRequest request, StreamObserver<OfferList> reply) {
        now(
                reply,
                session -> OfferList.newBuilder()
                        .addAllOffers(new Views(session).waiting())
                        .build());
    }

    @Override
    public void answerOffer(AnswerOfferRequest request, StreamObserver<AnswerOfferResponse> reply) {
        later(reply, session -> {
            if (request.getReason().length() > MAX_REASON) {
                throw new IllegalArgumentException("a reason has at most 80 characters");
            }
            String reason = request.getReason().isEmpty() ? "refused by the user" : request.getReason();
            String id = new Requests(session).offerId(request.getOffer());
            Views views = new Views(session);
            AnswerOfferResponse.Builder response = AnswerOfferResponse.newBuilder();
            CompletableFuture<Channel> accepted;
            if (session.payments().has(id)) {
                Inbox.Entry<IncomingPayment> entry = session.payments().take(id);
                response.setOffer(views.request(entry));
                if (!request.getAccept()) {
                    entry.item().refuse(reason);
                    return completedFuture(response.build());
                }
                accepted = entry.item().accept().thenApply(done -> entry.item().channel());
            } else {
                Inbox.Entry<IncomingOffer> entry = session.offers().take(id);
                response.setOffer(views.offer(entry));
                if (!request.getAccept()) {
                    entry.item().refuse(reason);
                    return completedFuture(response.build());
                }
                accepted = entry.item().accept();
            }
            return accepted.thenApply(
                    channel -> response.setChannel(views.channel(channel)).build());
        });
    }

    @Override
    public void pay(PayRequest request, StreamObserver<PayResponse> reply) {
        later(reply, session -> {
            Channel channel = session.channel(request.getChannel());
            Views views = new Views(session);
            return channel.pay(new Requests(session).payment(request, channel))
                    .thenApply(receipt -> PayResponse.newBuilder()
                            .setPayment(views.payment(receipt))
                            .setChannel(views.channel(channel))
                            .build());
        });
    }

    @Override
    public void listChannels(ListChannelsRequest request, StreamObserver<ChannelList> reply) {
        now(reply, session -> new Views(session).channels());
    }

    @Override
    public void getChannel(GetChannelRequest request, StreamObserver<ChannelInfo> reply) {
        now(reply, session -> new Views(session).channel(session.channel(request.getChannel())));
    }

    @Override
    public void topUp(MoveFundsRequest request, StreamObserver<ChannelInfo> reply) {
        moveFunds(request, reply, Channel::topUp);
    }

    @Override
    public void withdraw(MoveFundsRequest request, StreamObserver<ChannelInfo> reply) {
        moveFunds(request, reply, Channel::withdraw);
    }

    @Override
    public void closeChannel(CloseChannelRequest request, StreamObserver<ChannelInfo> reply) {
        later(reply, session -> {
            Channel channel = session.channel(request.getChannel());
            return (request.getForce() ? channel.forceClose() : channel.close())
                    .thenApply(done -> new Views(session).channel(channel));
        });
    }

    @Override
    public void watch(WatchRequest request, StreamObserver<Event> reply) {
        Feed<Event> feed = new Feed<>(reply);
        try {
            Watcher.start(session(), feed);
        } catch (RuntimeException e) {
            feed.fail(Failures.toStatus(e));
        }
    }

    private void moveFunds(
            MoveFundsRequest request,
            StreamObserver<ChannelInfo> reply,
            BiFunction<Channel, Amount, CompletableFuture<Void>> move) {
        later(reply, session -> {
            Channel channel = session.ledgerChannel(request.getChannel());
            return move.apply(channel, new Requests(session).amount(request.getAmount(), channel))
                    .thenApply(done -> new Views(session).channel(channel));
        });
    }

    private Session session() {
        return Callers.current()
                .flatMap(sessions::find)
                .orElseThrow(() -> new NodeException(
                        NodeException.Kind.NOT_HERE, "session", "", "the session is not open on this node"));
    }

    private <T> void now(StreamObserver<T> reply, Function<Session, T> work) {
        later(reply, session -> completedFuture(work.apply(session)));
    }

    private <T> void later(StreamObserver<T> reply, Function<Session, CompletableFuture<T>> work) {
        answer(reply, () -> work.apply(session()));
    }

    private static <T> void answer(StreamObserver<T> reply, Callable<CompletableFuture<T>> work) {
        Failures.attempt(work).whenComplete((result, failure) -> {
            if (failure != null) {
                reply.onError(Failures.toStatus(failure));
            } else {
                reply.onNext(result);
                reply.onCompleted();
            }
        });
    }
}
