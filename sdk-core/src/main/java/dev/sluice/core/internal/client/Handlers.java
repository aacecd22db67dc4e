package dev.sluice.core.internal.client;

import dev.sluice.api.IncomingOffer;
import dev.sluice.api.IncomingPayment;
import dev.sluice.model.Account;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The user's code that decides on what peers ask. Where there is none, the protocols refuse without asking. */
record Handlers(
        @Nullable Consumer<IncomingOffer> offers,
        @Nullable Consumer<IncomingPayment> requests,
        @Nullable Consumer<IncomingPayment> payments,
        Predicate<Account> towerClients) {}
