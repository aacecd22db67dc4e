package dev.sluice.core.internal.client;

import dev.sluice.core.internal.step.Policy;
import dev.sluice.core.internal.storage.PaymentLog;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.State;
import dev.sluice.spi.App;
import dev.sluice.spi.Funder;
import java.util.Optional;

/** What the views and handles of one client share. */
record Services(Policy policy, Funder funder, Calls calls, PaymentLog payments) {
    Asset asset(Bytes id) {
        Asset coin = funder.nativeAsset();
        return coin.id().equals(id) ? coin : funder.asset(id);
    }

    static int indexOf(Params params, Asset asset) {
        int index = params.assets().indexOf(asset.id());
        if (index < 0) {
            throw new IllegalArgumentException("the channel does not hold " + asset + " (" + asset.id() + ")");
        }
        return index;
    }

    Optional<String> appName(Params params) {
        return Optional.ofNullable(policy.apps().get(params.app())).map(App::name);
    }

    void requireApp(Params params, App<?> app) {
        if (!appName(params).equals(Optional.of(app.name()))) {
            throw new IllegalArgumentException("the channel's app is not " + app.name());
        }
    }

    <T> Position<T> position(Params params, State state, App<T> app) {
        requireApp(params, app);
        return new Position<>(app.decode(state.appData()), state.balances());
    }
}
