package dev.sluice.core.internal.client;

import dev.sluice.api.Channel;
import dev.sluice.api.IncomingPayment;
import dev.sluice.api.Transfer;
import dev.sluice.core.internal.engine.Command;
import dev.sluice.core.internal.step.Effect;
import dev.sluice.model.Amount;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A payment that waits for the user's word. */
final class PaymentPrompt implements IncomingPayment {
    private final Calls calls;
    private final Effect.AskPayment ask;
    private final Transfer transfer;

    PaymentPrompt(Calls calls, ChannelHandle channel, Effect.AskPayment ask) {
        this.calls = calls;
        this.ask = ask;
        this.transfer =
                new TransferView(channel, ask.pay(), false, ask.proposal().version(), null);
    }

    @Override
    public Channel channel() {
        return transfer.channel();
    }

    @Override
    public List<Amount> sent() {
        return transfer.sent();
    }

    @Override
    public List<Amount> received() {
        return transfer.received();
    }

    @Override
    public String reference() {
        return transfer.reference();
    }

    @Override
    public long version() {
        return transfer.version();
    }

    @Override
    public Instant expiry() {
        return Instant.ofEpochMilli(ask.deadline());
    }

    @Override
    public CompletableFuture<Void> accept() {
        return calls.call(decision(null), (result, promise) -> promise.keep(null));
    }

    @Override
    public void refuse(String reason) {
        calls.tell(decision(Objects.requireNonNull(reason)));
    }

    private Command decision(@Nullable String refusal) {
        return new Command.Decide(ask.channel(), ask.proposal(), ask.index(), refusal);
    }
}
