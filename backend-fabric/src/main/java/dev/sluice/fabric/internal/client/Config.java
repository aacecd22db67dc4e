package dev.sluice.fabric.internal.client;

import dev.sluice.error.ConfigException;
import dev.sluice.spi.Settings;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * The settings that say where the chaincode is and how to pace the talk with it.
 *
 * @param peer the host and port of the one peer that this client trusts
 * @param tlsCa the certificates that the peer's must chain to
 * @param tlsName the name in the peer's certificate, if that is not its host
 * @param channel the Fabric channel
 * @param chaincode the chaincode's name
 * @param crossCheck organisations whose peers show whether this one lags
 * @param pollInterval the time between looks at an idle chain
 * @param timeout how long a transaction is tried
 * @param shortestChallengePeriod the least that this client accepts
 */
public record Config(
        URI peer,
        Path tlsCa,
        Optional<String> tlsName,
        String channel,
        String chaincode,
        List<String> crossCheck,
        Duration pollInterval,
        Duration timeout,
        Duration shortestChallengePeriod) {

    private static final int LOOKS_PER_PERIOD = 8;

    /** Reads and checks the settings. Throws {@link ConfigException}. */
    public static Config of(Settings settings) {
        settings.allowOnly(
                "peer",
                "tls-ca",
                "tls-name",
                "channel",
                "chaincode",
                "msp",
                "msp-id",
                "keystore",
                "password",
                "cross-check",
                "poll-interval",
                "timeout",
                "shortest-challenge-period");
        Duration poll = positive(settings, "poll-interval", Duration.ofSeconds(2));
        Duration shortest = positive(settings, "shortest-challenge-period", Duration.ofMinutes(10));
        if (poll.multipliedBy(LOOKS_PER_PERIOD).compareTo(shortest) > 0) {
            throw new ConfigException(
                    "the setting \"poll-interval\" must be at most an eighth of \"shortest-challenge-period\"");
        }
        return new Config(
                address(settings.require("peer")),
                Path.of(settings.require("tls-ca")),
                settings.find("tls-name"),
                settings.require("channel"),
                settings.find("chaincode").orElse("sluice"),
                settings.find("cross-check")
                        .map(names -> List.of(names.strip().split("\\s*,\\s*")))
                        .orElse(List.of()),
                poll,
                positive(settings, "timeout", Duration.ofMinutes(1)),
                shortest);
    }

    private static Duration positive(Settings settings, String name, Duration fallback) {
        Duration value = settings.duration(name, fallback);
        if (value.isZero() || value.toDays() > 365) {
            throw new ConfigException("the setting \"" + name + "\" must be more than zero and at most a year");
        }
        return value;
    }

    private static URI address(String text) {
        String form = "the setting \"peer\" must be a host and a port, such as peer0.example.com:7051";
        try {
            URI uri = new URI("grpcs://" + text);
            if (!text.equals(uri.getHost() + ":" + uri.getPort()) || uri.getPort() < 1 || uri.getPort() > 65_535) {
                throw new ConfigException(form);
            }
            return uri;
        } catch (URISyntaxException e) {
            throw new ConfigException(form, e);
        }
    }
}
