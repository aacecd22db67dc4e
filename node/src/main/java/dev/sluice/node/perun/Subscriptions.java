package dev.sluice.node.perun;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.ClientListener;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.model.ChannelId;
import dev.sluice.node.proto.perun.PayChInfo;
import dev.sluice.node.proto.perun.SubPayChProposalsResp;
import dev.sluice.node.proto.perun.SubPayChUpdatesResp;
import dev.sluice.node.proto.perun.SubPayChUpdatesResp.Notify.ChUpdateType;
import dev.sluice.node.rpc.Feed;
import dev.sluice.node.session.Inbox;
import dev.sluice.node.session.NodeException;
import dev.sluice.node.session.NodeException.Kind;
import dev.sluice.node.session.Session;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;

/** One session's notifications: at most one stream of proposals, and one of updates for each channel. */
final class Subscriptions implements ClientListener {
    private final Session session;
    private final Translator translator;
    private final AtomicReference<Feed<SubPayChProposalsResp>> proposals = new AtomicReference<>();
    private final Map<ChannelId, Feed<SubPayChUpdatesResp>> updates = new ConcurrentHashMap<>();
    // From the update ids that clients were given to the ids in the session's inbox.
    private final Map<String, String> updateIds = new LinkedHashMap<>() {
        @Override
        protected boolean removeEldestEntry(Map.Entry<String, String> eldest) {
            return size() > Inbox.CAPACITY;
        }
    };

    Subscriptions(Session session) {
        this.session = session;
        this.translator = new Translator(session);
    }

    void subscribeProposals(Feed<SubPayChProposalsResp> feed) {
        if (!proposals.compareAndSet(null, feed)) {
            throw new NodeException(Kind.EXISTS, "proposalsSub", session.id(), "the session has a subscriber already");
        }
        feed.whenEnded(() -> proposals.compareAndSet(feed, null));
        feed.whenEnded(session.onStop(feed::finish));
        feed.whenEnded(session.offers().subscribe(entry -> {
            // These clients would take a stake in a game for a deposit.
            if (entry.item().terms().app().isEmpty()) {
                feed.send(proposal(entry));
            }
        }));
    }

    void unsubscribeProposals() {
        Optional.ofNullable(proposals.get())
                .orElseThrow(() -> new NodeException(
                        Kind.NOT_FOUND, "proposalsSub", session.id(), "the session has no subscriber"))
                .finish();
    }

    void subscribeUpdates(Channel channel, Feed<SubPayChUpdatesResp> feed) {
        ChannelId id = channel.id();
        if (updates.putIfAbsent(id, feed) != null) {
            throw new NodeException(Kind.EXISTS, "updatesSub", id.toString(), "the channel has a subscriber already");
        }
        feed.whenEnded(() -> updates.remove(id, feed));
        feed.whenEnded(session.onStop(feed::finish));
        feed.whenEnded(session.payments().subscribe(entry -> {
            if (entry.item().channel().id().equals(id)) {
                feed.send(update(entry));
            }
        }));
        // It may have closed just before the feed was in place.
        onUpdate(channel, channel.status());
    }

    void unsubscribeUpdates(Channel channel) {
        Optional.ofNullable(updates.get(channel.id()))
                .orElseThrow(() -> new NodeException(
                        Kind.NOT_FOUND, "updatesSub", channel.id().toString(), "the channel has no subscriber"))
                .finish();
    }

    /** The payment that the client was told of under this id. */
    synchronized IncomingPayment takeUpdate(Channel channel, String updateId) {
        String id = updateId.startsWith(channel.id() + "_") ? updateIds.remove(updateId) : null;
        if (id == null || !session.payments().has(id)) {
            throw new NodeException(
                    Kind.NOT_FOUND, "update", updateId, "there is no update " + NodeException.quote(updateId));
        }
        return session.payments().take(id).item();
    }

    @Override
    public void onUpdate(Channel channel, ChannelStatus status) {
        Feed<SubPayChUpdatesResp> feed =
                status.phase() == ChannelStatus.Phase.CLOSED ? updates.remove(channel.id()) : null;
        if (feed != null) {
            PayChInfo info = translator.info(channel);
            feed.send(SubPayChUpdatesResp.newBuilder()
                    .setNotify(SubPayChUpdatesResp.Notify.newBuilder()
                            .setUpdateID(info.getChID() + "_" + info.getVersion() + "_closed")
                            .setProposedPayChInfo(info)
                            .setType(ChUpdateType.closed))
                    .build());
            feed.finish();
        }
    }

    private SubPayChProposalsResp proposal(Inbox.Entry<IncomingOffer> entry) {
        return SubPayChProposalsResp.newBuilder()
                .setNotify(SubPayChProposalsResp.Notify.newBuilder()
                        .setProposalID(entry.id())
                        .setOpeningBalInfo(translator.opening(entry.item()))
                        .setChallengeDurSecs(
                                entry.item().terms().challengePeriod().toSeconds())
                        .setExpiry(entry.expiry().getEpochSecond()))
                .build();
    }

    private SubPayChUpdatesResp update(Inbox.Entry<IncomingPayment> entry) {
        return SubPayChUpdatesResp.newBuilder()
                .setNotify(SubPayChUpdatesResp.Notify.newBuilder()
                        .setUpdateID(nameUpdate(entry))
                        .setProposedPayChInfo(translator.proposed(entry.item()))
                        .setType(ChUpdateType.open)
                        .setExpiry(entry.expiry().getEpochSecond()))
                .build();
    }

    /** Peers that use the SDK can put several payments into one version; each after the first gets a suffix. */
    private synchronized String nameUpdate(Inbox.Entry<IncomingPayment> entry) {
        String plain = entry.item().channel().id() + "_" + entry.item().version();
        String holder = updateIds.getOrDefault(plain, entry.id());
        String name = holder.equals(entry.id()) ? plain : plain + "_" + entry.id();
        updateIds.put(name, entry.id());
        return name;
    }
}
