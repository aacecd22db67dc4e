package dev.sluice.core.internal.client;

import dev.sluice.api.Terms;
import dev.sluice.core.internal.record.ChannelRecord;
import dev.sluice.core.internal.record.Side;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/** Params, from one end's side. */
record TermsView(Services services, Params params, int end, List<BigInteger> fees, Optional<ChannelId> parent)
        implements Terms {
    static TermsView of(Services services, ChannelRecord channel) {
        Optional<Side> side = channel.sides().stream().findFirst();
        return new TermsView(
                services,
                channel.params,
                channel.member,
                side.map(Side::fee).orElse(List.of()),
                side.map(Side::ledger));
    }

    @Override
    public Kind kind() {
        if (params.kind() == Params.Kind.LEDGER) {
            return Kind.LEDGER;
        }
        return params.intermediaries().isEmpty() ? Kind.SUB : Kind.VIRTUAL;
    }

    @Override
    public List<Asset> assets() {
        return params.assets().stream().map(services::asset).toList();
    }

    @Override
    public Amount deposit(Asset asset) {
        return opening(asset, end);
    }

    @Override
    public Amount peerDeposit(Asset asset) {
        return opening(asset, 1 - end);
    }

    @Override
    public Amount fee(Asset asset) {
        return asset.units(
                fees.isEmpty() || !holds(asset) ? BigInteger.ZERO : fees.get(Services.indexOf(params, asset)));
    }

    @Override
    public Duration challengePeriod() {
        return Duration.ofSeconds(params.challengeSeconds());
    }

    @Override
    public Optional<Instant> loanEnd() {
        return params.loanEnd() == 0 ? Optional.empty() : Optional.of(Instant.ofEpochSecond(params.loanEnd()));
    }

    @Override
    public Optional<String> app() {
        return services.appName(params);
    }

    @Override
    public <T> Position<T> opening(App<T> app) {
        return services.position(params, params.openingState(), app);
    }

    @Override
    public String toString() {
        return kind() + " channel with opening balances " + params.opening();
    }

    private Amount opening(Asset asset, int of) {
        return asset.units(holds(asset) ? params.opening().get(Services.indexOf(params, asset), of) : BigInteger.ZERO);
    }

    private boolean holds(Asset asset) {
        return params.assets().contains(asset.id());
    }
}
