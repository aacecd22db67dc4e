package dev.sluice.postgres;

import dev.sluice.error.ConfigException;
import dev.sluice.spi.Settings;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a location says. Errors never quote the location, since it may hold a password.
 *
 * @param server host, port and database
 * @param driver the driver's properties, the password among them
 */
record Address(String server, String store, Duration lease, Duration timeout, Properties driver) {
    private static final String FORM = "postgres://user[:password]@host[:port]/database?store=<name>";
    private static final Pattern LOCATION = Pattern.compile("//(?<user>[^:@/?]+)(:(?<password>[^@/?]*))?"
            + "@(?<host>[\\w.-]+|\\[[0-9a-fA-F:.]+])(:(?<port>[0-9]{1,5}))?/(?<database>[^@/?]+)\\?(?<options>[^@]+)");
    private static final List<String> SSL_MODES = List.of("disable", "prefer", "require", "verify-ca", "verify-full");
    private static final int MAX_PASSWORD_BYTES = 4096;

    static Address parse(String location, Map<String, String> environment) {
        Matcher parts = LOCATION.matcher(location);
        if (!parts.matches()) {
            throw new ConfigException(
                    "a PostgreSQL store is written " + FORM + ", with any other @, / or ? percent-encoded");
        }
        int port = Integer.parseInt(Objects.requireNonNullElse(parts.group("port"), "5432"));
        if (port < 1 || port > 65_535) {
            throw new ConfigException("the PostgreSQL port must be from 1 to 65535");
        }
        Settings settings = settings(parts.group("options"));
        String store = settings.require("store");
        if (!store.matches("\\P{Cc}{1,200}")) {
            throw new ConfigException("the setting \"store\" must have 1 to 200 characters, none of them a control");
        }
        Duration timeout = duration(settings, "timeout", Duration.ofSeconds(10));
        Properties driver = driverProperties(settings, timeout);
        driver.setProperty("user", decode(parts.group("user")));
        password(parts.group("password"), settings, environment)
                .ifPresent(text -> driver.setProperty("password", text));
        // The driver decodes the name again, and would read a plus as a space.
        String database = URLEncoder.encode(decode(parts.group("database")), StandardCharsets.UTF_8);
        String server = parts.group("host") + ":" + port + "/" + database;
        return new Address(server, store, duration(settings, "lease", Duration.ofSeconds(4)), timeout, driver);
    }

    @Override
    public String toString() {
        return "the store \"" + store + "\" in PostgreSQL at " + server;
    }

    private static Settings settings(String query) {
        Map<String, String> values = new HashMap<>();
        for (String option : query.split("&")) {
            int equals = option.indexOf('=');
            if (equals < 0 || values.put(option.substring(0, equals), decode(option.substring(equals + 1))) != null) {
                throw new ConfigException("each option of a PostgreSQL store is written once, as name=value");
            }
        }
        Settings settings = Settings.of(values);
        settings.allowOnly("store", "lease", "timeout", "password-file", "password-env", "sslmode", "sslrootcert");
        return settings;
    }

    private static Properties driverProperties(Settings settings, Duration timeout) {
        String sslMode = settings.find("sslmode").orElse("prefer");
        if (!SSL_MODES.contains(sslMode)) {
            throw new ConfigException("the setting \"sslmode\" must be one of " + String.join(", ", SSL_MODES));
        }
        Properties driver = new Properties();
        driver.setProperty("sslmode", sslMode);
        settings.find("sslrootcert").ifPresent(file -> driver.setProperty("sslrootcert", file));
        driver.setProperty("connectTimeout", Long.toString(timeout.toSeconds()));
        driver.setProperty("socketTimeout", Long.toString(timeout.toSeconds()));
        driver.setProperty("tcpKeepAlive", "true");
        driver.setProperty("ApplicationName", "sluice");
        // The detail of an error may quote stored values.
        driver.setProperty("logServerErrorDetail", "false");
        return driver;
    }

    private static Duration duration(Settings settings, String name, Duration fallback) {
        Duration value = settings.duration(name, fallback);
        if (value.compareTo(Duration.ofSeconds(1)) < 0 || value.compareTo(Duration.ofHours(1)) > 0) {
            throw new ConfigException("the setting \"" + name + "\" must be from 1s to 1h");
        }
        return value;
    }

    private static Optional<String> password(
            @Nullable String inline, Settings settings, Map<String, String> environment) {
        Optional<String> file = settings.find("password-file");
        Optional<String> variable = settings.find("password-env");
        if (Stream.of(inline != null, file.isPresent(), variable.isPresent())
                        .filter(given -> given)
                        .count()
                > 1) {
            throw new ConfigException("give the PostgreSQL password in one way only");
        }
        if (variable.isPresent() && !environment.containsKey(variable.get())) {
            throw new ConfigException("the environment variable that \"password-env\" names is not set");
        }
        return Optional.ofNullable(inline)
                .map(Address::decode)
                .or(() -> file.map(Address::firstLine))
                .or(() -> Optional.ofNullable(environment.get(variable.orElse("PGPASSWORD"))));
    }

    private static String firstLine(String file) {
        try (InputStream in = new FileInputStream(file)) {
            String text = new String(in.readNBytes(MAX_PASSWORD_BYTES), StandardCharsets.UTF_8);
            return text.replaceFirst("^\uFEFF", "").lines().findFirst().orElse("");
        } catch (IOException e) {
            throw new ConfigException("cannot read the \"password-file\": " + e.getMessage(), e);
        }
    }

    private static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), StandardCharsets.UTF_8);
        } catch (IllegalArgumentException e) {
            throw new ConfigException("a % in a PostgreSQL location must be followed by two hexadecimal digits");
        }
    }
}
