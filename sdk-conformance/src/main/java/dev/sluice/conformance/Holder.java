package dev.sluice.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.spi.DevChain;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A new account, and a check of what it has gained on chain. Amounts are whole units, worked out by the test. */
final class Holder {
    private final Rig rig;
    private final DevChain.User user;
    private final String name;
    private final Map<Asset, BigInteger> start = new HashMap<>();

    Holder(Rig rig, String name) {
        this.rig = rig;
        this.name = name;
        this.user = rig.chain().newUser(name);
        List.of(rig.coin(), rig.token()).forEach(asset -> start.put(asset, wealth(asset)));
    }

    DevChain.User user() {
        return user;
    }

    Account account() {
        return user.account();
    }

    /** Requires this change since the account was made, transaction fees aside. */
    void hasGained(long coins, long tokens) {
        Patience.await(name + "'s balances").untilAsserted(() -> {
            assertThat(gain(rig.coin())).as(name + "'s gain in coins").isEqualTo(Rig.units(rig.coin(), coins));
            assertThat(gain(rig.token())).as(name + "'s gain in tokens").isEqualTo(Rig.units(rig.token(), tokens));
        });
    }

    void hasGained(long coins) {
        hasGained(coins, 0);
    }

    BigInteger gain(Asset asset) {
        return wealth(asset).subtract(Objects.requireNonNull(start.get(asset)));
    }

    private BigInteger wealth(Asset asset) {
        BigInteger balance = rig.chain().balance(account(), asset).units();
        return asset.equals(rig.coin())
                ? balance.add(rig.chain().feesPaid(account()).units())
                : balance;
    }
}
