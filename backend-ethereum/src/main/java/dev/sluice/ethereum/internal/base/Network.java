package dev.sluice.ethereum.internal.base;

import java.time.Duration;
import java.util.Map;

/**
 * What is assumed of a chain.
 *
 * @param coin the symbol of its coin
 * @param blockSeconds the usual time between blocks, rounded up
 * @param shortestPeriod a few times what finality takes
 * @param maxFeeGwei the default cap on the price of gas
 * @param development whether blocks come only on demand, and are final at once
 */
public record Network(String coin, int blockSeconds, Duration shortestPeriod, long maxFeeGwei, boolean development) {
    private static final Network ETHEREUM = new Network("ETH", 12, Duration.ofHours(1), 500, false);
    private static final Network ROLLUP = new Network("ETH", 2, Duration.ofHours(2), 50, false);
    private static final Network DEVELOPMENT = new Network("ETH", 1, Duration.ofSeconds(10), 500, true);
    private static final Network OTHER = new Network("ETH", 12, Duration.ofHours(2), 500, false);
    private static final Map<Long, Network> KNOWN = Map.ofEntries(
            Map.entry(1L, ETHEREUM),
            Map.entry(11_155_111L, ETHEREUM), // Sepolia
            Map.entry(560_048L, ETHEREUM), // Hoodi
            Map.entry(10L, ROLLUP), // OP Mainnet
            Map.entry(11_155_420L, ROLLUP), // OP Sepolia
            Map.entry(8453L, ROLLUP), // Base
            Map.entry(84_532L, ROLLUP), // Base Sepolia
            Map.entry(42_161L, ROLLUP), // Arbitrum One
            Map.entry(421_614L, ROLLUP), // Arbitrum Sepolia
            Map.entry(100L, new Network("xDAI", 5, Duration.ofMinutes(30), 500, false)),
            Map.entry(137L, new Network("POL", 2, Duration.ofMinutes(30), 10_000, false)),
            Map.entry(31_337L, DEVELOPMENT),
            Map.entry(1337L, DEVELOPMENT));

    public static Network of(long chainId) {
        return KNOWN.getOrDefault(chainId, OTHER);
    }
}
