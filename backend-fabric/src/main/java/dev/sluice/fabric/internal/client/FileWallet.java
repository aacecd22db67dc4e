package dev.sluice.fabric.internal.client;

import dev.sluice.error.ConfigException;
import dev.sluice.fabric.internal.common.P256;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Signer;
import dev.sluice.spi.Wallet;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.sec.ECPrivateKey;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.HKDFBytesGenerator;
import org.bouncycastle.crypto.params.HKDFParameters;
import org.bouncycastle.jce.provider.BouncyCastleProvider;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.pkcs.PKCS8EncryptedPrivateKeyInfo;
import org.bouncycastle.pkcs.PKCSException;
import org.bouncycastle.pkcs.jcajce.JcePKCSPBEInputDecryptorProviderBuilder;
import org.bouncycastle.util.BigIntegers;

/** An identity's key from a PEM file, and the channel keys that follow from it. */
final class FileWallet implements Wallet {
    private static final byte[] SALT = "sluice/fabric/1/channel-key".getBytes(StandardCharsets.US_ASCII);
    private static final int SECRET_BYTES = 32;
    /** Half as long again as the order, so that reducing it leaves no bias to speak of. */
    private static final int DERIVED_BYTES = 48;

    private final byte[] secret;
    private final Signer accountKey;

    FileWallet(BigInteger secret) {
        this.accountKey = P256.signer(secret);
        this.secret = BigIntegers.asUnsignedByteArray(SECRET_BYTES, secret);
    }

    /** Reads SEC 1 or PKCS #8, the latter encrypted or not. */
    static Wallet read(Path file, Optional<String> password) {
        try (PEMParser pem = new PEMParser(Files.newBufferedReader(file, StandardCharsets.ISO_8859_1))) {
            for (Object item = pem.readObject(); item != null; item = pem.readObject()) {
                if (item instanceof PEMKeyPair pair) {
                    return of(pair.getPrivateKeyInfo());
                } else if (item instanceof PrivateKeyInfo key) {
                    return of(key);
                } else if (item instanceof PKCS8EncryptedPrivateKeyInfo locked) {
                    return of(unlock(locked, file, password));
                }
            }
            throw new ConfigException("the key file " + file + " holds no private key in PEM");
        } catch (IOException | IllegalArgumentException | IllegalStateException | ClassCastException e) {
            throw new ConfigException("cannot read a P-256 key from the key file " + file, e);
        }
    }

    private static PrivateKeyInfo unlock(PKCS8EncryptedPrivateKeyInfo locked, Path file, Optional<String> password) {
        char[] secret = password.orElseThrow(
                        () -> new ConfigException("the key file " + file + " is encrypted, and no password was given"))
                .toCharArray();
        try {
            return locked.decryptPrivateKeyInfo(new JcePKCSPBEInputDecryptorProviderBuilder()
                    .setProvider(new BouncyCastleProvider())
                    .build(secret));
        } catch (PKCSException e) {
            throw new ConfigException("the password does not open the key file " + file, e);
        }
    }

    private static Wallet of(PrivateKeyInfo key) throws IOException {
        return new FileWallet(ECPrivateKey.getInstance(key.parsePrivateKey()).getKey());
    }

    @Override
    public Signer accountKey() {
        return accountKey;
    }

    @Override
    public Signer channelKey(Bytes seed) {
        HKDFBytesGenerator hkdf = new HKDFBytesGenerator(new SHA256Digest());
        hkdf.init(new HKDFParameters(secret, SALT, seed.toArray()));
        byte[] derived = new byte[DERIVED_BYTES];
        hkdf.generateBytes(derived, 0, derived.length);
        return P256.signer(new BigInteger(1, derived)
                .mod(P256.ORDER.subtract(BigInteger.ONE))
                .add(BigInteger.ONE));
    }
}
