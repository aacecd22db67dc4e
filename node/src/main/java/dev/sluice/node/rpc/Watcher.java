package dev.sluice.node.rpc;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.ClientListener;
import dev.sluice.api.Receipt;
import dev.sluice.node.proto.v1.Event;
import dev.sluice.node.session.Session;

/** Passes a session's events to one client. */
final class Watcher implements ClientListener {
    private final Views views;
    private final Feed<Event> feed;

    private Watcher(Session session, Feed<Event> feed) {
        this.views = new Views(session);
        this.feed = feed;
    }

    static void start(Session session, Feed<Event> feed) {
        Watcher watcher = new Watcher(session, feed);
        Views views = watcher.views;
        // The lock puts the opening picture before any change, and nothing after that picture is missed.
        synchronized (watcher) {
            feed.whenEnded(session.client().addListener(watcher));
            watcher.send(Event.newBuilder().setSession(views.info(false)));
            views.channels()
                    .getChannelsList()
                    .forEach(channel -> watcher.send(Event.newBuilder().setChannel(channel)));
        }
        feed.whenEnded(session.offers()
                .subscribe(entry -> watcher.send(Event.newBuilder().setOffer(views.offer(entry)))));
        feed.whenEnded(session.payments()
                .subscribe(entry -> watcher.send(Event.newBuilder().setOffer(views.request(entry)))));
        feed.whenEnded(session.onStop(feed::finish));
    }

    @Override
    public void onUpdate(Channel channel, ChannelStatus status) {
        send(Event.newBuilder().setChannel(views.channel(channel, status)));
    }

    @Override
    public void onPayment(Receipt receipt) {
        send(Event.newBuilder().setPayment(views.payment(receipt)));
    }

    @Override
    public void onWarning(String message) {
        send(Event.newBuilder().setWarning(message));
    }

    private synchronized void send(Event.Builder event) {
        feed.send(event.build());
    }
}
