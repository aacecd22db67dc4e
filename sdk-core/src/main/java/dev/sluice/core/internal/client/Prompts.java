package dev.sluice.core.internal.client;

import dev.sluice.core.internal.shell.Scheduler;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.error.ChainException;
import dev.sluice.model.Account;
import java.util.Objects;
import java.util.function.Consumer;

/** Puts peers' offers, payments and wishes to the user's handlers. A handler that throws has refused. */
final class Prompts {
    private static final int THREADS = 16;
    private static final int CAPACITY = 8192;

    private final Handlers handlers;
    private final Services services;
    private final Channels channels;
    private final Lane offers;
    private final Lane payments;
    private final Lane towerClients;

    Prompts(Handlers handlers, Services services, Channels channels, Scheduler scheduler) {
        this.handlers = handlers;
        this.services = services;
        this.channels = channels;
        this.offers = new Lane(scheduler, THREADS, CAPACITY);
        this.payments = new Lane(scheduler, THREADS, CAPACITY);
        this.towerClients = new Lane(scheduler, THREADS, CAPACITY);
    }

    void ask(Effect.AskOffer ask) {
        OfferPrompt offer = new OfferPrompt(services, channels, ask);
        run(offers, offer::refuse, () -> {
            try {
                ask.draft().assets().forEach(services::asset);
            } catch (ChainException e) {
                offer.refuse("it cannot use one of the assets");
                return;
            }
            Objects.requireNonNull(handlers.offers()).accept(offer);
        });
    }

    void ask(Effect.AskPayment ask) {
        channels.find(ask.channel()).ifPresent(channel -> {
            PaymentPrompt payment = new PaymentPrompt(services.calls(), channel, ask);
            run(
                    payments,
                    payment::refuse,
                    () -> Objects.requireNonNull(ask.pay().isRequest() ? handlers.requests() : handlers.payments())
                            .accept(payment));
        });
    }

    void askAboutTowerClient(Account client, Consumer<Boolean> answer) {
        run(
                towerClients,
                reason -> answer.accept(false),
                () -> answer.accept(handlers.towerClients().test(client)));
    }

    private static void run(Lane lane, Consumer<String> refuse, Runnable handler) {
        boolean accepted = lane.offer(() -> {
            try {
                handler.run();
            } catch (RuntimeException | Error e) {
                refuse.accept("its handler failed");
                throw e;
            }
        });
        if (!accepted) {
            refuse.accept("it is too busy");
        }
    }
}
