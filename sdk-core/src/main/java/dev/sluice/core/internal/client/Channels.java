package dev.sluice.core.internal.client;

import dev.sluice.api.Channel;
import dev.sluice.core.internal.engine.Command;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Entry;
import dev.sluice.core.internal.storage.Shelf;
import dev.sluice.error.InDoubtException;
import dev.sluice.model.ChannelId;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;

/** The handles of the channels that this party is an end of. */
final class Channels {
    private final Services services;
    private final Shelf shelf;
    private final Listeners listeners;
    private final Map<ChannelId, ChannelHandle> open = new ConcurrentHashMap<>();

    Channels(Services services, Shelf shelf, Listeners listeners) {
        this.services = services;
        this.shelf = shelf;
        this.listeners = listeners;
    }

    CompletableFuture<Channel> open(Command command) {
        return services.calls()
                .call(
                        command,
                        (id, promise) -> find((ChannelId) Objects.requireNonNull(id))
                                .orElseThrow()
                                .awaitOpen(promise));
    }

    List<Channel> list() {
        return open.values().stream()
                .sorted(Comparator.comparing(ChannelHandle::id))
                .map(Channel.class::cast)
                .toList();
    }

    Optional<ChannelHandle> find(ChannelId id) {
        ChannelHandle handle = open.get(id);
        return handle != null
                ? Optional.of(handle)
                : shelf.archived(id).filter(ChannelRecord::isEnd).map(closed -> new ChannelHandle(services, closed));
    }

    void publish(ChannelRecord channel) {
        if (!channel.isEnd()) {
            return;
        }
        ChannelHandle known = open.get(channel.id);
        ChannelHandle handle = known != null ? known : new ChannelHandle(services, channel);
        StatusView before = new StatusView(handle.record());
        if (channel.closed) {
            open.remove(channel.id);
        } else if (known == null) {
            open.put(channel.id, handle);
            expectRestoredPayments(channel);
        }
        handle.publish(channel);
        StatusView status = new StatusView(channel);
        if (!listeners.isEmpty() && (known == null || status.differsFrom(before))) {
            listeners.tell(listener -> listener.onUpdate(handle, status));
        }
    }

    void abandonAll(InDoubtException cause) {
        open.values().forEach(handle -> handle.abandon(cause));
    }

    private void expectRestoredPayments(ChannelRecord channel) {
        for (Entry entry : channel.proposal == null ? List.<Entry>of() : channel.proposal.entries()) {
            if (entry.ticket().paymentId() != null) {
                services.calls().expect(entry.ticket(), new Command.Update(channel.id, entry.op()));
            }
        }
    }
}
