package dev.sluice.ethereum.internal.base;

import dev.sluice.error.ConfigException;
import dev.sluice.spi.Settings;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The user's settings, over the defaults for one chain.
 *
 * @param finalTag the tag that names the newest final block, or null to go by depth
 * @param depth how many blocks must follow a final one
 * @param maxLag the age of the newest block from which the view counts as lagging
 * @param maxFee the most that a unit of gas may cost, in wei
 * @param firstBlock no log of the adjudicator is older than this block
 */
public record Tuning(
        long chainId,
        Network network,
        @Nullable String finalTag,
        long depth,
        Duration shortestPeriod,
        Duration pollInterval,
        Duration rpcTimeout,
        Duration maxLag,
        BigInteger maxFee,
        long firstBlock) {

    /** Seeing a dispute, answering it, and doing both again after a reorganisation. */
    private static final int FINALITIES_PER_PERIOD = 4;

    public static Tuning of(Settings settings, long chainId) {
        Network network = Network.of(chainId);
        String finality = settings.find("finality").orElse(network.development() ? "0" : "finalized");
        boolean tagged = finality.equals("safe") || finality.equals("finalized");
        if (!tagged && !finality.matches("[0-9]{1,5}")) {
            throw new ConfigException(
                    "the setting \"finality\" must be finalized, safe, or a number of blocks from 0 to 99999");
        }
        long depth = tagged ? 0 : Long.parseLong(finality);
        Duration shortest = Duration.ofSeconds(
                Math.max(network.shortestPeriod().toSeconds(), FINALITIES_PER_PERIOD * depth * network.blockSeconds()));
        Duration usualPoll =
                Duration.ofMillis(network.development() ? 200 : Math.min(4, network.blockSeconds()) * 1000L);
        return new Tuning(
                chainId,
                network,
                tagged ? finality : null,
                depth,
                shortest,
                duration(settings, "poll-interval", usualPoll, shortest.dividedBy(5)),
                rpcTimeout(settings),
                duration(
                        settings,
                        "max-lag",
                        Duration.ofSeconds(Math.min(120, shortest.toSeconds() / 4)),
                        shortest.dividedBy(4)),
                maxFee(settings, network),
                settings.number("first-block", 0, 0, Long.MAX_VALUE));
    }

    public static Duration rpcTimeout(Settings settings) {
        return duration(settings, "rpc-timeout", Duration.ofSeconds(10), Duration.ofMinutes(2));
    }

    /** How long to rest after this many failures in a row. */
    public Duration backOff(int failures) {
        long longest = Math.max(pollInterval.toMillis(), Math.min(30_000, shortestPeriod.toMillis() / 10));
        return Duration.ofMillis(Math.min(longest, pollInterval.toMillis() << Math.min(failures - 1, 10)));
    }

    private static Duration duration(Settings settings, String name, Duration usual, Duration most) {
        Duration value = settings.duration(name, usual);
        if (value.toMillis() < 10 || value.compareTo(most) > 0) {
            throw new ConfigException("the setting \"" + name + "\" must be from 10ms to " + most.toSeconds() + "s");
        }
        return value;
    }

    private static BigInteger maxFee(Settings settings, Network network) {
        String gwei = settings.find("max-fee-gwei").orElse(Long.toString(network.maxFeeGwei()));
        if (!gwei.matches("[0-9]{1,9}(\\.[0-9]{1,9})?") || new BigDecimal(gwei).signum() == 0) {
            throw new ConfigException("the setting \"max-fee-gwei\" must be a number above 0, such as 200 or 0.5");
        }
        return new BigDecimal(gwei).movePointRight(9).toBigIntegerExact();
    }
}
