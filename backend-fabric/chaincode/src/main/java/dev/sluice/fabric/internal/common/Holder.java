package dev.sluice.fabric.internal.common;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import java.io.ByteArrayInputStream;
import java.nio.charset.StandardCharsets;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Who holds an account. The account is a hash of all three parts, so a peer can check a claim to it with no
 * certificate authority at hand, and a certificate that is renewed for the same key keeps its account.
 *
 * @param mspId the organisation
 * @param subject the certificate's subject, in DER
 * @param key the certificate's key
 */
public record Holder(String mspId, Bytes subject, Bytes key) {
    private static final int ACCOUNT_BYTES = 32;
    private static final int MAX_MSP_ID_BYTES = 256;
    private static final int MAX_SUBJECT_BYTES = 4096;
    private static final int PEM_LINE_LENGTH = 64;
    private static final String BEGIN = "-----BEGIN CERTIFICATE-----";
    private static final String END = "-----END CERTIFICATE-----";
    private static final Pattern ONE_BLOCK = Pattern.compile(BEGIN + "([A-Za-z0-9+/=\\r\\n]++)" + END + "\\s*+");

    /** Checks the sizes, which keep a proof of identity under its limit. */
    public Holder {
        if (Bytes.utf8(mspId).size() > MAX_MSP_ID_BYTES || subject.size() > MAX_SUBJECT_BYTES) {
            throw new IllegalArgumentException("an MSP id has at most 256 bytes, and a subject at most 4096");
        }
    }

    /**
     * The holder of a certificate. Fabric and Java pick different certificates out of anything but one bare PEM block,
     * which would let a member sign as itself and be taken for another.
     *
     * @throws IllegalArgumentException unless the bytes are such a block, of X.509 with a P-256 key
     */
    public static Holder of(String mspId, byte[] pem) {
        Matcher block = ONE_BLOCK.matcher(new String(pem, StandardCharsets.ISO_8859_1));
        byte[] der = block.matches() ? Base64.getDecoder().decode(block.group(1).replaceAll("\\s", "")) : new byte[0];
        if (der.length == 0 || !Arrays.equals(der, encoded(parse(der)))) {
            throw new IllegalArgumentException("the identity must be exactly one certificate in PEM");
        }
        X509Certificate certificate = parse(der);
        return new Holder(
                mspId,
                Bytes.of(certificate.getSubjectX500Principal().getEncoded()),
                P256.encode(certificate.getPublicKey()));
    }

    /** The first certificate in one of the user's own files, in the form that {@link #of} takes. */
    public static byte[] barePem(byte[] file) {
        String body = Base64.getMimeEncoder(PEM_LINE_LENGTH, new byte[] {'\n'}).encodeToString(encoded(parse(file)));
        return (BEGIN + "\n" + body + "\n" + END + "\n").getBytes(StandardCharsets.US_ASCII);
    }

    private static X509Certificate parse(byte[] bytes) {
        try {
            return (X509Certificate)
                    CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(bytes));
        } catch (CertificateException e) {
            throw new IllegalArgumentException("the identity is not an X.509 certificate", e);
        }
    }

    private static byte[] encoded(X509Certificate certificate) {
        try {
            return certificate.getEncoded();
        } catch (CertificateException e) {
            throw new IllegalArgumentException("the certificate cannot be encoded", e);
        }
    }

    /** The account, if it has the right size. Throws {@link IllegalArgumentException} if not. */
    public static Account requireAccount(Account account) {
        if (account.bytes().size() != ACCOUNT_BYTES) {
            throw new IllegalArgumentException("a Fabric account has 32 bytes (64 hexadecimal digits)");
        }
        return account;
    }

    /** Writes a holder. */
    public static void write(Encoder out, Holder value) {
        out.text(value.mspId).bytes(value.subject).bytes(value.key);
    }

    /** Reads a holder. */
    public static Holder read(Decoder in) {
        return new Holder(in.text(MAX_MSP_ID_BYTES), in.bytes(MAX_SUBJECT_BYTES), ModelCodec.id(in));
    }

    /** The account. */
    public Account account() {
        return new Account(Sha256Scheme.sha256(new Encoder()
                .text("sluice/fabric/1/account")
                .value(this, Holder::write)
                .toBytes()));
    }
}
