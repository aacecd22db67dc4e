package dev.sluice.node.wallet;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.ClientListener;
import dev.sluice.api.Receipt;
import dev.sluice.node.session.Session;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The latest payments, closings and warnings of a session. Peers are named only when somebody looks. */
final class Activity implements ClientListener {
    record Line(
            String kind,
            String time,
            @Nullable String peer,
            @Nullable String site,
            List<Views.Money> sent,
            List<Views.Money> received,
            String text) {}

    private record Event(
            String kind,
            Instant time,
            @Nullable Channel channel,
            @Nullable Receipt receipt,
            String text) {}

    private static final int KEPT = 50;

    private final Session session;
    private final Deque<Event> events = new ArrayDeque<>();

    Activity(Session session) {
        this.session = session;
    }

    @Override
    public void onPayment(Receipt receipt) {
        add(new Event("payment", Instant.now(), receipt.channel(), receipt, receipt.reference()));
    }

    @Override
    public void onUpdate(Channel channel, ChannelStatus status) {
        if (status.phase() == ChannelStatus.Phase.CLOSED) {
            add(new Event("closed", Instant.now(), channel, null, ""));
        }
    }

    @Override
    public void onWarning(String message) {
        add(new Event("warning", Instant.now(), null, null, message));
    }

    /** Newest first. */
    List<Line> lines() {
        return copy().stream().map(this::line).toList();
    }

    private Line line(Event event) {
        Views views = new Views(session);
        Channel channel = event.channel();
        Receipt receipt = event.receipt();
        return new Line(
                event.kind(),
                event.time().toString(),
                channel == null ? null : session.contacts().nameOf(channel.peer()),
                channel == null ? null : channel.budget().orElse(null),
                receipt == null ? List.of() : views.money(receipt.sent()),
                receipt == null ? List.of() : views.money(receipt.received()),
                event.text());
    }

    private synchronized List<Event> copy() {
        return List.copyOf(events);
    }

    private synchronized void add(Event event) {
        events.addFirst(event);
        if (events.size() > KEPT) {
            events.removeLast();
        }
    }
}
