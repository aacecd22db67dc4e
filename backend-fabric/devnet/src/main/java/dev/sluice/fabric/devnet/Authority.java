package dev.sluice.fabric.devnet;

import java.io.IOException;
import java.io.StringWriter;
import java.math.BigInteger;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x500.X500NameBuilder;
import org.bouncycastle.asn1.x500.style.BCStyle;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.cert.X509v3CertificateBuilder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.io.pem.PemObject;

/** An organisation's certificate authority, for its identities and its TLS alike. */
final class Authority {
    private static final SecureRandom RANDOM = new SecureRandom();
    private static final String ROLES = Stream.of("Client", "Peer", "Admin", "Orderer")
            .map(role -> "  " + role + "OUIdentifier: {OrganizationalUnitIdentifier: " + role.toLowerCase(Locale.ROOT)
                    + "}\n")
            .collect(Collectors.joining("", "NodeOUs:\n  Enable: true\n", ""));

    private final String mspId;
    private final KeyPair keys = newKeys();
    private final X500Name name;
    private final X509Certificate certificate;

    Authority(String mspId) {
        this.mspId = mspId;
        this.name = subject("ca", "authority");
        this.certificate = sign(name, keys, true);
    }

    String mspId() {
        return mspId;
    }

    X509Certificate certificate() {
        return certificate;
    }

    String pem() {
        return pem(certificate);
    }

    /** Writes the MSP folder that a channel's configuration takes. */
    Path describe(Path msp) {
        for (String folder : List.of("cacerts", "tlscacerts")) {
            Folders.write(msp.resolve(folder).resolve("ca.pem"), pem());
        }
        Folders.write(msp.resolve("config.yaml"), ROLES);
        return msp;
    }

    /** Writes the MSP folder of a new client, peer, admin or orderer. */
    Path enrol(Path msp, String commonName, String role) {
        issue(subject(commonName, role), msp.resolve("signcerts/cert.pem"), msp.resolve("keystore/key.pem"));
        return describe(msp);
    }

    /** Writes {@code tls.crt}, {@code tls.key} and {@code tls-ca.crt} for a server on loopback. */
    Path secure(Path folder) {
        issue(subject("localhost", "tls"), folder.resolve("tls.crt"), folder.resolve("tls.key"));
        Folders.write(folder.resolve("tls-ca.crt"), pem());
        return folder;
    }

    private void issue(X500Name subject, Path certificateFile, Path keyFile) {
        KeyPair pair = newKeys();
        Folders.write(certificateFile, pem(sign(subject, pair, false)));
        Folders.write(
                keyFile, pem(new PemObject("PRIVATE KEY", pair.getPrivate().getEncoded())));
    }

    private X500Name subject(String commonName, String role) {
        return new X500NameBuilder()
                .addRDN(BCStyle.O, mspId)
                .addRDN(BCStyle.OU, role)
                .addRDN(BCStyle.CN, commonName)
                .build();
    }

    private X509Certificate sign(X500Name subject, KeyPair pair, boolean isAuthority) {
        Instant now = Instant.now();
        try {
            JcaX509ExtensionUtils ids = new JcaX509ExtensionUtils();
            X509v3CertificateBuilder builder = new JcaX509v3CertificateBuilder(
                            name,
                            new BigInteger(127, RANDOM),
                            Date.from(now.minus(Duration.ofDays(1))),
                            Date.from(now.plus(Duration.ofDays(365))),
                            subject,
                            pair.getPublic())
                    .addExtension(Extension.basicConstraints, true, new BasicConstraints(isAuthority))
                    .addExtension(
                            Extension.subjectKeyIdentifier, false, ids.createSubjectKeyIdentifier(pair.getPublic()))
                    .addExtension(
                            Extension.authorityKeyIdentifier, false, ids.createAuthorityKeyIdentifier(keys.getPublic()))
                    .addExtension(
                            Extension.keyUsage,
                            true,
                            new KeyUsage(KeyUsage.digitalSignature | (isAuthority ? KeyUsage.keyCertSign : 0)))
                    .addExtension(Extension.extendedKeyUsage, false, new ExtendedKeyUsage(new KeyPurposeId[] {
                        KeyPurposeId.id_kp_serverAuth, KeyPurposeId.id_kp_clientAuth
                    }))
                    .addExtension(
                            Extension.subjectAlternativeName,
                            false,
                            new GeneralNames(new GeneralName(GeneralName.iPAddress, Ports.HOST)));
            return new JcaX509CertificateConverter()
                    .getCertificate(
                            builder.build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate())));
        } catch (GeneralSecurityException | IOException | OperatorCreationException e) {
            throw new IllegalStateException("cannot issue a certificate", e);
        }
    }

    private static KeyPair newKeys() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"), RANDOM);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("this Java has no P-256", e);
        }
    }

    private static String pem(Object value) {
        StringWriter text = new StringWriter();
        try (JcaPEMWriter out = new JcaPEMWriter(text)) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new IllegalStateException("cannot write PEM", e);
        }
        return text.toString();
    }
}
