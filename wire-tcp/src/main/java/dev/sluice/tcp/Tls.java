package dev.sluice.tcp;

import dev.sluice.error.ConfigException;
import dev.sluice.model.Bytes;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.Signature;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPublicKey;
import java.security.spec.ECGenParameterSpec;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509TrustManager;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.DERBitString;
import org.bouncycastle.asn1.DERGeneralizedTime;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERUTCTime;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.AlgorithmIdentifier;
import org.bouncycastle.asn1.x509.SubjectPublicKeyInfo;
import org.bouncycastle.asn1.x509.TBSCertificate;
import org.bouncycastle.asn1.x509.Time;
import org.bouncycastle.asn1.x509.V3TBSCertificateGenerator;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;

/**
 * TLS 1.3 with a key that lives as long as its bus. TLS shows only that the other end holds its key; {@link Handshake}
 * shows whose key that is.
 */
final class Tls {
    private final SSLContext context;
    private final Bytes publicKey;

    Tls() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("EC");
            generator.initialize(new ECGenParameterSpec("secp256r1"));
            KeyPair keys = generator.generateKeyPair();
            // The store never leaves memory, and PKCS 12 would spend time on stretching an empty password.
            KeyStore store = KeyStore.getInstance("JKS");
            store.load(null, null);
            store.setKeyEntry("bus", keys.getPrivate(), new char[0], new Certificate[] {selfSigned(keys)});
            KeyManagerFactory managers = KeyManagerFactory.getInstance("SunX509");
            managers.init(store, new char[0]);
            context = SSLContext.getInstance("TLSv1.3");
            context.init(managers.getKeyManagers(), new TrustManager[] {new AnyP256Key()}, null);
            // No session is ever resumed, and a size of 0 would mean no limit.
            context.getServerSessionContext().setSessionCacheSize(1);
            context.getClientSessionContext().setSessionCacheSize(1);
            publicKey = Bytes.of(keys.getPublic().getEncoded());
        } catch (GeneralSecurityException | IOException e) {
            throw new ConfigException("this JDK cannot set up TLS 1.3 with a P-256 key: " + e.getMessage(), e);
        }
    }

    Bytes publicKey() {
        return publicKey;
    }

    SSLContext context() {
        return context;
    }

    SSLEngine newEngine(boolean dialling) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(dialling);
        engine.setNeedClientAuth(true);
        engine.setEnabledProtocols(new String[] {"TLSv1.3"});
        return engine;
    }

    static Bytes peerKey(SSLSession session) throws SSLPeerUnverifiedException {
        return Bytes.of(session.getPeerCertificates()[0].getPublicKey().getEncoded());
    }

    private static Certificate selfSigned(KeyPair keys) throws GeneralSecurityException, IOException {
        AlgorithmIdentifier algorithm = new AlgorithmIdentifier(X9ObjectIdentifiers.ecdsa_with_SHA256);
        X500Name name = new X500Name("CN=sluice");
        V3TBSCertificateGenerator fields = new V3TBSCertificateGenerator();
        fields.setSerialNumber(new ASN1Integer(BigInteger.ONE));
        fields.setSignature(algorithm);
        fields.setIssuer(name);
        fields.setSubject(name);
        fields.setStartDate(new Time(new DERUTCTime("000101000000Z")));
        fields.setEndDate(new Time(new DERGeneralizedTime("99991231235959Z")));
        fields.setSubjectPublicKeyInfo(
                SubjectPublicKeyInfo.getInstance(keys.getPublic().getEncoded()));
        TBSCertificate content = fields.generateTBSCertificate();
        Signature signer = Signature.getInstance("SHA256withECDSA");
        signer.initSign(keys.getPrivate());
        signer.update(content.getEncoded());
        DERSequence signed = new DERSequence(new ASN1Encodable[] {content, algorithm, new DERBitString(signer.sign())});
        return CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(signed.getEncoded()));
    }

    /** Allowing one kind of key bounds the work that a stranger can cause. */
    private static final class AnyP256Key implements X509TrustManager {
        @Override
        public void checkClientTrusted(X509Certificate[] chain, String authType) throws CertificateException {
            if (chain.length != 1
                    || !(chain[0].getPublicKey() instanceof ECPublicKey key)
                    || key.getParams().getOrder().bitLength() != 256) {
                throw new CertificateException("expected one certificate with a P-256 key");
            }
        }

        @Override
        public void checkServerTrusted(X509Certificate[] chain, String authType) throws CertificateException {
            checkClientTrusted(chain, authType);
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }
}
