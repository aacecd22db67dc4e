package dev.sluice.node.config;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What a node file sets for all its users, and a session file may set again for one.
 *
 * @param backend the backend's name
 * @param settings the backend's settings
 * @param tokens the tokens that are known by their symbols
 * @param responseTimeout how long offers and payments wait for an answer
 */
public record ChainConfig(String backend, Map<String, String> settings, List<Value> tokens, Duration responseTimeout) {
    /** perun-node's files name no backend, and mean Ethereum. */
    public static final ChainConfig DEFAULT = new ChainConfig("ethereum", Map.of(), List.of(), Duration.ofSeconds(30));

    /** Keys of perun-node's files that have no counterpart here. */
    static final String[] WITHOUT_EFFECT = {
        "asset", "assetETH", "chainConnTimeout", "onChainTxTimeout", "peerReconnTimeout", "commTypes",
        "contactTypes", "idProviderTypes", "currencyInterpreters", "fundingURL", "fundingAPIKey", "watcherURL",
        "watcherAPIKey"
    };

    /** These settings, overridden by those of a file. A file that names another backend inherits nothing of the chain. */
    ChainConfig with(Section file, Path folder) {
        String name = file.get("backend").optional().orElse(backend).toLowerCase(Locale.ROOT);
        Map<String, String> merged = new TreeMap<>(name.equals(backend) ? settings : Map.of());
        List<Value> allTokens = new ArrayList<>(name.equals(backend) ? tokens : List.of());
        // Ethereum nodes answer HTTP where they answer WebSocket, which is what perun-node's files name.
        file.get("chainURL").optional().ifPresent(url -> merged.put("rpc-url", url.replaceFirst("(?i)^ws", "http")));
        file.get("adjudicator").optional().ifPresent(address -> merged.put("adjudicator", address));
        file.get("chainID").optional().filter(id -> !id.equals("0")).ifPresent(id -> merged.put("chain-id", id));
        Map<String, String> own = new TreeMap<>();
        for (Value setting : file.get("chain").section().values()) {
            String key = settingName(setting.name());
            if (own.put(key, settingText(key, setting, folder)) != null) {
                throw setting.error("this is already set");
            }
        }
        merged.putAll(own);
        allTokens.addAll(file.get("tokens").list());
        allTokens.addAll(file.get("assetERC20s").section().keys());
        Optional<Duration> timeout = file.get("responseTimeout").duration();
        return new ChainConfig(
                name, Collections.unmodifiableMap(merged), List.copyOf(allTokens), timeout.orElse(responseTimeout));
    }

    /** What follows a dot is a name of the user's, such as an app's, and keeps its case. */
    private static String settingName(String key) {
        int dot = key.contains(".") ? key.indexOf('.') : key.length();
        return key.substring(0, dot).toLowerCase(Locale.ROOT).replace('_', '-') + key.substring(dot);
    }

    /** Backends take paths as they are, so one that starts with a dot is anchored at the file's folder here. */
    private static String settingText(String key, Value setting, Path folder) {
        if (key.equals("password")) {
            return setting.secret();
        }
        return setting.as(text -> text.matches("\\.\\.?[/\\\\].*")
                ? folder.resolve(text).normalize().toString()
                : text);
    }

    @Override
    public String toString() {
        return backend + settings.keySet();
    }
}
