package dev.sluice.fabric.internal.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.ConfigException;
import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.fabric.internal.common.Holder;
import dev.sluice.fabric.internal.common.P256;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Signer;
import dev.sluice.spi.Wallet;
import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.spec.ECGenParameterSpec;
import java.util.Date;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PKCS8Generator;
import org.bouncycastle.openssl.jcajce.JcaPEMWriter;
import org.bouncycastle.openssl.jcajce.JcaPKCS8Generator;
import org.bouncycastle.openssl.jcajce.JceOpenSSLPKCS8EncryptorBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KeysTest {
    private static final Bytes CHALLENGE = Bytes.utf8("challenge");
    private static final Signer ALICES_KEY = P256.signer(BigInteger.ONE);
    private static final Holder ALICE = new Holder("Org1MSP", Bytes.utf8("alice"), ALICES_KEY.publicKey());

    @TempDir
    Path msp;

    @Test
    void channelKeysAndProofsAreThoseOfTheFixture() throws IOException {
        Properties fixture = new Properties();
        try (InputStream in = getClass().getResourceAsStream("/fixtures/keys-v1.properties")) {
            fixture.load(in);
        }

        assertThat(new FileWallet(BigInteger.valueOf(7))
                        .channelKey(Bytes.utf8("seed"))
                        .publicKey())
                .isEqualTo(Bytes.fromHex(fixture.getProperty("channel-key")));
        assertThat(identity(ALICE, ALICES_KEY, "0123").prove(CHALLENGE))
                .isEqualTo(Bytes.fromHex(fixture.getProperty("proof")));
    }

    @Test
    void nobodyCanProveAnothersAccountOrReuseAProofOnAnotherNetwork() {
        Signer otherKey = P256.signer(BigInteger.TWO);
        Holder namesake = new Holder(ALICE.mspId(), ALICE.subject(), otherKey.publicKey());
        Identity judge = identity(ALICE, ALICES_KEY, "0123");

        assertThat(judge.verify(ALICE.account(), CHALLENGE, judge.prove(CHALLENGE)))
                .isTrue();
        for (Identity impostor : new Identity[] {
            identity(namesake, otherKey, "0123"), identity(ALICE, otherKey, "0123"), identity(ALICE, ALICES_KEY, "4567")
        }) {
            assertThat(judge.verify(ALICE.account(), CHALLENGE, impostor.prove(CHALLENGE)))
                    .isFalse();
        }
    }

    @Test
    void theKeyOfTheCertificateIsFoundAmongOldOnes() throws Exception {
        KeyPair current = certify("secp256r1");
        write("keystore/a_sk", new JcaPKCS8Generator(keys("secp256r1").getPrivate(), null));
        write("keystore/b_sk", current.getPrivate());

        assertThat(load(Map.of()).wallet().accountKey().publicKey()).isEqualTo(P256.encode(current.getPublic()));
    }

    @Test
    void aRenewedCertificateForTheSameKeyKeepsTheAccount() throws Exception {
        KeyPair pair = certify("secp256r1");
        write("keystore/key", pair.getPrivate());
        Member before = load(Map.of());

        certify(pair);

        assertThat(load(Map.of()).certificate()).isNotEqualTo(before.certificate());
        assertThat(load(Map.of()).holder().account()).isEqualTo(before.holder().account());
    }

    @Test
    void anEncryptedKeystoreOpensWithItsPasswordOnly() throws Exception {
        KeyPair pair = certify("secp256r1");
        write(
                "locked.pem",
                new JcaPKCS8Generator(
                        pair.getPrivate(),
                        new JceOpenSSLPKCS8EncryptorBuilder(PKCS8Generator.AES_256_CBC)
                                .setProvider(new BouncyCastleProvider())
                                .setPassword("right".toCharArray())
                                .build()));
        String file = msp.resolve("locked.pem").toString();

        assertThat(load(Map.of("keystore", file, "password", "right")).holder().key())
                .isEqualTo(P256.encode(pair.getPublic()));
        assertRefused(Map.of("keystore", file, "password", "wrong"), "the password does not open");
        assertRefused(Map.of("keystore", file), "no password was given");
    }

    @Test
    void aWalletOfTheUsersOwnNeedsNoKeyFileButMustFitTheCertificate() throws Exception {
        write("elsewhere.pem", certify("secp256r1").getPrivate());
        Wallet own = FileWallet.read(msp.resolve("elsewhere.pem"), Optional.empty());

        assertThat(Member.load(settings(Map.of()), Optional.of(own)).wallet()).isSameAs(own);
        assertThatThrownBy(() -> Member.load(settings(Map.of()), Optional.of(new FileWallet(BigInteger.TEN))))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("the wallet's account key does not belong");
    }

    @Test
    void aFolderThatCannotBeUsedIsRefusedWithTheCause() throws Exception {
        certify("secp256r1");
        write("keystore/key", keys("secp256r1").getPrivate());
        assertRefused(Map.of(), "no key in the keystore belongs");
        Files.writeString(msp.resolve("keystore/key"), "not a key");
        assertRefused(Map.of(), "holds no private key");
        Files.writeString(msp.resolve("keystore/key"), "-----BEGIN PRIVATE KEY-----\n!\n-----END PRIVATE KEY-----\n");
        assertRefused(Map.of(), "cannot read a P-256 key");
        certify("secp384r1");
        assertRefused(Map.of(), "not on the curve P-256");
        Files.writeString(msp.resolve("signcerts/cert.pem"), "not a certificate");
        assertRefused(Map.of(), "not an X.509 certificate");
    }

    @Test
    void theClientDoesNotBringTheShim() {
        assertThatThrownBy(() -> Class.forName("org.hyperledger.fabric.shim.Chaincode"))
                .isInstanceOf(ClassNotFoundException.class);
    }

    private static Identity identity(Holder holder, Signer key, String instance) {
        return new FabricIdentity(
                holder, key, new Deployment("trade", "sluice", instance, new Asset(Bytes.utf8("EUR"), "EUR", 2)));
    }

    private static KeyPair keys(String curve) throws Exception {
        KeyPairGenerator generator = KeyPairGenerator.getInstance("EC", new BouncyCastleProvider());
        generator.initialize(new ECGenParameterSpec(curve));
        return generator.generateKeyPair();
    }

    private KeyPair certify(String curve) throws Exception {
        return certify(keys(curve));
    }

    private KeyPair certify(KeyPair pair) throws Exception {
        X500Name name = new X500Name("CN=alice");
        BigInteger serial = BigInteger.valueOf(System.nanoTime()).abs();
        write(
                "signcerts/cert.pem",
                new JcaX509v3CertificateBuilder(name, serial, new Date(0), new Date(), name, pair.getPublic())
                        .build(new JcaContentSignerBuilder("SHA256withECDSA").build(pair.getPrivate())));
        return pair;
    }

    private void write(String name, Object value) throws IOException {
        Files.createDirectories(msp.resolve(name).getParent());
        try (JcaPEMWriter out = new JcaPEMWriter(Files.newBufferedWriter(msp.resolve(name)))) {
            out.writeObject(value);
        }
    }

    private Settings settings(Map<String, String> more) {
        Map<String, String> all = new HashMap<>(more);
        all.putAll(Map.of("msp", msp.toString(), "msp-id", "Org1MSP"));
        return Settings.of(all);
    }

    private Member load(Map<String, String> more) {
        return Member.load(settings(more), Optional.empty());
    }

    private void assertRefused(Map<String, String> more, String cause) {
        assertThatThrownBy(() -> load(more)).isInstanceOf(ConfigException.class).hasMessageContaining(cause);
    }
}
