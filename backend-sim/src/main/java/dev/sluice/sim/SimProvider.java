package dev.sluice.sim;

import dev.sluice.error.ConfigException;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Backend;
import dev.sluice.spi.BackendProvider;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Wallet;
import java.nio.file.Path;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The backend named {@code sim}, which reaches a chain that {@link SimChain#serve} serves on this machine. */
public final class SimProvider implements BackendProvider {
    static final String URL = "rpc-url";
    static final String CHAIN_ID = "chain-id";
    static final String PRIVATE_KEY = "private-key";
    private static final Pattern LOCAL_URL = Pattern.compile("sim://(?:127\\.0\\.0\\.1|localhost):([0-9]{1,5})");
    private static final int MAX_PORT = 65_535;

    /** For {@link java.util.ServiceLoader}. */
    public SimProvider() {}

    @Override
    public String name() {
        return SimBackend.NAME;
    }

    @Override
    public Backend open(Context context) {
        Settings settings = context.settings();
        settings.allowOnly(URL, CHAIN_ID, PRIVATE_KEY, "keystore", "password");
        int port = port(settings.require(URL));
        Wallet wallet = context.wallet().orElseGet(() -> new SimWallet(secret(settings)));
        return new SimBackend(
                receiver -> SocketPipe.dial(port, receiver), settings.find(CHAIN_ID), wallet, context.store());
    }

    @Override
    public Account createKeystore(Path keystore, char[] password) {
        Bytes secret = SimWallet.random(SimWallet.SECRET_BYTES);
        Keystore.write(keystore, new String(password), secret);
        return new SimWallet(secret).account();
    }

    private static int port(String url) {
        Matcher parts = LOCAL_URL.matcher(url);
        int port = parts.matches() ? Integer.parseInt(parts.group(1)) : 0;
        if (port < 1 || port > MAX_PORT) {
            throw new ConfigException("the setting \"rpc-url\" must look like sim://127.0.0.1:5750");
        }
        return port;
    }

    private static Bytes secret(Settings settings) {
        Optional<String> keystore = settings.find("keystore");
        if (keystore.isPresent()) {
            return Keystore.read(Path.of(keystore.get()), settings.require("password"));
        }
        String key = settings.find(PRIVATE_KEY)
                .orElseThrow(() -> new ConfigException(
                        "the sim backend needs a key: give it a keystore, a wallet or the setting \"private-key\""));
        if (!key.matches("(0x)?[0-9a-fA-F]{64}")) {
            throw new ConfigException("the setting \"private-key\" must be 64 hexadecimal digits");
        }
        return Bytes.fromHex(key);
    }
}
