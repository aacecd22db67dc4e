package dev.sluice.examples.support;

import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.spi.DevChain;
import java.io.PrintStream;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** The example's users, and what the chain says that they have gained. Transaction fees are left out of gains. */
public final class Accounts {
    /** Another party's transaction may be in a block a moment before every node shows it. */
    private static final Duration GRACE = Duration.ofSeconds(2);

    private record Entry(String name, Map<Asset, BigInteger> start) {}

    private final DevChain chain;
    private final PrintStream out;
    private final List<Asset> assets = new ArrayList<>();
    private final Map<Account, Entry> entries = new LinkedHashMap<>();

    Accounts(DevChain chain, PrintStream out) {
        this.chain = chain;
        this.out = out;
        assets.add(chain.nativeAsset());
    }

    /** A funded account. */
    public DevChain.User newUser(String name) {
        DevChain.User user = chain.newUser(name);
        entries.put(user.account(), new Entry(name, new HashMap<>()));
        noteStartingFunds();
        return user;
    }

    /** A token, of which every user has some. */
    public Asset newToken(String symbol, int decimals) {
        Asset token = chain.newToken(symbol, decimals);
        assets.add(token);
        noteStartingFunds();
        return token;
    }

    /** The name that the user was made with. */
    public String nameOf(Account account) {
        return entry(account).name();
    }

    /** Prints what everyone has on chain. */
    public void show() {
        entries.forEach((account, entry) -> {
            String balances = assets.stream()
                    .map(asset -> chain.balance(account, asset).toString())
                    .collect(Collectors.joining(", "));
            Amount fees = chain.feesPaid(account);
            out.printf(
                    "   %-8s has %s on chain%s%n",
                    entry.name(), balances, fees.isZero() ? "" : ", after " + fees + " in fees");
        });
    }

    /** Fails the example unless the account has changed by exactly {@code got} less {@code paid}. */
    public void expect(Account account, Amount got, Amount paid) {
        Asset asset = got.asset();
        BigInteger expected = got.units().subtract(paid.units());
        if (!Waits.atMost(GRACE, () -> gain(account, asset).equals(expected))) {
            throw new ExampleFailure("wrong balance: " + nameOf(account) + " should be " + describe(asset, expected)
                    + ", and is " + describe(asset, gain(account, asset)));
        }
        out.printf("   %-8s is %s, as expected%n", nameOf(account), describe(asset, expected));
    }

    /** Fails the example unless the account has gained exactly this. */
    public void expectGain(Account account, Amount gain) {
        expect(account, gain, gain.asset().units(0));
    }

    /** Fails the example unless the account has lost exactly this. */
    public void expectLoss(Account account, Amount loss) {
        expect(account, loss.asset().units(0), loss);
    }

    private void noteStartingFunds() {
        entries.forEach((account, entry) ->
                assets.forEach(asset -> entry.start().computeIfAbsent(asset, missing -> wealth(account, missing))));
    }

    private BigInteger gain(Account account, Asset asset) {
        return wealth(account, asset)
                .subtract(Objects.requireNonNull(entry(account).start().get(asset)));
    }

    private BigInteger wealth(Account account, Asset asset) {
        Amount balance = chain.balance(account, asset);
        return (asset.equals(chain.nativeAsset()) ? balance.plus(chain.feesPaid(account)) : balance).units();
    }

    private Entry entry(Account account) {
        return Objects.requireNonNull(entries.get(account));
    }

    private static String describe(Asset asset, BigInteger change) {
        return change.signum() == 0
                ? "even in " + asset
                : (change.signum() > 0 ? "up " : "down ") + asset.units(change.abs());
    }
}
