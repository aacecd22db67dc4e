package dev.sluice.node.config;

import dev.sluice.error.ConfigException;
import io.grpc.util.CertificateUtils;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;

/**
 * What the node's servers prove themselves with.
 *
 * @param certificate a PEM file with the chain, the node's own certificate first
 * @param key a PEM file with the unencrypted PKCS #8 key
 */
public record Tls(Path certificate, Path key) {
    /** Loads both files. */
    public KeyManager[] keyManagers() {
        try (InputStream chainText = Files.newInputStream(certificate);
                InputStream keyText = Files.newInputStream(key)) {
            X509Certificate[] chain = CertificateUtils.getX509Certificates(chainText);
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry("node", CertificateUtils.getPrivateKey(keyText), new char[0], chain);
            KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            factory.init(store, new char[0]);
            return factory.getKeyManagers();
        } catch (IOException | GeneralSecurityException | IllegalArgumentException e) {
            throw unusable(e);
        }
    }

    /** For an HTTPS server. */
    public SSLContext context() {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(keyManagers(), null, null);
            return context;
        } catch (GeneralSecurityException e) {
            throw unusable(e);
        }
    }

    private ConfigException unusable(Exception cause) {
        return new ConfigException(
                "TLS needs a PEM certificate in " + certificate + " and an unencrypted PKCS #8 key in " + key + ": "
                        + cause,
                cause);
    }
}
