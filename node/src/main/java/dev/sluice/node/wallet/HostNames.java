package dev.sluice.node.wallet;

import dev.sluice.error.ConfigException;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.Tls;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;

/** The names that a server answers to. Under any other, a site could point its own name at this machine. */
record HostNames(List<String> names) {
    private static final int DNS_NAME = 2;
    private static final int IP_ADDRESS = 7;

    static HostNames ofLoopback(Endpoint address) {
        return new HostNames(List.of(inUrl(address.host()), "localhost"));
    }

    static HostNames ofCertificate(Tls tls) {
        try (InputStream text = Files.newInputStream(tls.certificate())) {
            X509Certificate certificate =
                    (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(text);
            Collection<List<?>> entries =
                    Objects.requireNonNullElse(certificate.getSubjectAlternativeNames(), List.of());
            List<String> names = entries.stream()
                    .filter(entry -> List.of(DNS_NAME, IP_ADDRESS).contains(entry.get(0)))
                    .map(entry -> inUrl(String.valueOf(entry.get(1))))
                    .sorted(Comparator.comparing(name -> name.startsWith("*")))
                    .toList();
            if (names.isEmpty()) {
                throw new ConfigException(tls.certificate() + " has no subject alternative name, which browsers need");
            }
            return new HostNames(names);
        } catch (IOException | CertificateException e) {
            throw new ConfigException("cannot read the certificate " + tls.certificate() + ": " + e.getMessage(), e);
        }
    }

    String first() {
        return names.get(0);
    }

    /** Any port will do, since a tunnel or a router may change it. */
    boolean accepts(String hostHeader) {
        String host = hostHeader.toLowerCase(Locale.ROOT).replaceFirst(":[0-9]{1,5}$", "");
        return names.contains(host) || names.contains(host.replaceFirst("^[a-z0-9-]+\\.", "*."));
    }

    private static String inUrl(String host) {
        return host.contains(":") ? "[" + shortest(host.toLowerCase(Locale.ROOT)) + "]" : host.toLowerCase(Locale.ROOT);
    }

    /** The JDK spells out a certificate's IPv6 addresses, and browsers leave out their longest run of zeros. */
    private static String shortest(String address) {
        return Pattern.compile("(^|:)0(:0)+(:|$)")
                .matcher(address)
                .results()
                .max(Comparator.comparing(run -> run.group().replace(":", "").length()))
                .map(run -> address.substring(0, run.start()) + "::" + address.substring(run.end()))
                .orElse(address);
    }
}
