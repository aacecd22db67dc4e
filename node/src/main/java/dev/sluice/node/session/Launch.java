package dev.sluice.node.session;

import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.api.ClientListener;
import dev.sluice.core.Sluice;
import dev.sluice.model.Account;
import dev.sluice.node.config.Passwords;
import dev.sluice.node.config.SessionConfig;
import dev.sluice.node.config.Value;
import dev.sluice.spi.Backend;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;

/** A session that is ready to start. A standby node keeps one and tries it again and again, so starting is cheap. */
final class Launch {
    private static final System.Logger LOG = System.getLogger(Launch.class.getName());

    private final User user;
    private final SessionConfig config;
    private final Map<String, String> settings;
    private final Roles roles;

    Launch(User user, SessionConfig config, Passwords passwords) {
        this.user = user;
        this.config = config;
        this.settings = config.backendSettings(passwords);
        // A standby must learn of a wrong password now, not when it has to take over.
        if (config.servesOthers() || !config.towers().isEmpty() || config.hasSharedStore()) {
            try (Backend backend = Backends.forReading(config.chain().backend(), settings)) {
                roles = Roles.read(config, backend);
            }
        } else {
            roles = Roles.NONE;
        }
    }

    Session start(boolean screenPayments, ClientListener listener) {
        // Offers can arrive before start() returns. Their handlers may block, so they wait here.
        CompletableFuture<Reception> reception = new CompletableFuture<>();
        CompletableFuture<Duration> floor = new CompletableFuture<>();
        ClientBuilder builder = Sluice.client()
                .backend(context -> {
                    Backend backend = Backends.open(config.chain().backend(), settings, context.store());
                    floor.complete(backend.shortestChallengePeriod());
                    return backend;
                })
                .store(config.store())
                .responseTimeout(config.chain().responseTimeout())
                .onOffer(offer -> reception.join().onOffer(offer))
                .onRequest(request -> reception.join().onPayment(request))
                .listener(listener)
                .listener(new ClientListener() {
                    @Override
                    public void onWarning(String message) {
                        LOG.log(System.Logger.Level.WARNING, config.alias() + ": " + message);
                    }
                });
        if (screenPayments || config.screenPayments()) {
            builder.screenPayments(payment -> reception.join().onPayment(payment));
        }
        config.listen().ifPresent(builder::listen);
        config.apps().forEach(builder::app);
        config.timing().fundingTimeout().ifPresent(builder::fundingTimeout);
        config.timing().disputeAfter().ifPresent(builder::disputeAfter);
        roles.lending().ifPresent(builder::intermediary);
        roles.towers().forEach(builder::tower);
        config.watchtower()
                .ifPresent(terms -> builder.serveAsTower(
                        terms.anyone() ? account -> true : isContact(reception), terms.channelsPerClient()));
        Client client = null;
        try {
            client = builder.start();
            checkAddress(client);
            Session session = new Session(user, config, client, floor.join());
            reception.complete(new Reception(session, roles.deposits()));
            return session;
        } catch (RuntimeException e) {
            reception.completeExceptionally(e);
            if (client != null) {
                client.close();
            }
            throw e;
        }
    }

    private Predicate<Account> isContact(CompletableFuture<Reception> reception) {
        return account -> reception.isDone() && !reception.isCompletedExceptionally()
                ? reception.join().session().contacts().find(account).isPresent()
                : roles.contacts().contains(account);
    }

    private void checkAddress(Client client) {
        Value address = config.key().address();
        if (address.isSet() && !address.as(client::parseAccount).equals(client.account())) {
            throw address.error("the keystore holds the key of another account, " + client.account());
        }
    }
}
