package dev.sluice.core.internal.client;

import dev.sluice.api.Channel;
import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Terms;
import dev.sluice.core.internal.engine.Command;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.model.Account;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** An offer that waits for the user's word. */
final class OfferPrompt implements IncomingOffer {
    private final Services services;
    private final Channels channels;
    private final Effect.AskOffer ask;

    OfferPrompt(Services services, Channels channels, Effect.AskOffer ask) {
        this.services = services;
        this.channels = channels;
        this.ask = ask;
    }

    @Override
    public Account from() {
        return ask.draft().opener().account();
    }

    @Override
    public Terms terms() {
        return new TermsView(
                services,
                ask.draft().preview(),
                1,
                List.of(),
                Optional.ofNullable(ask.draft().parent()));
    }

    @Override
    public Instant expiry() {
        return Instant.ofEpochMilli(ask.deadline());
    }

    @Override
    public CompletableFuture<Channel> accept() {
        return channels.open(new Command.AcceptOffer(ask.draft(), null));
    }

    @Override
    public CompletableFuture<Channel> acceptWithin(String budget) {
        return channels.open(new Command.AcceptOffer(ask.draft(), Objects.requireNonNull(budget)));
    }

    @Override
    public void refuse(String reason) {
        services.calls().tell(new Command.RefuseOffer(ask.draft(), Objects.requireNonNull(reason)));
    }
}
