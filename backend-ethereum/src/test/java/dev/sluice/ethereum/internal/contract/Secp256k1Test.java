package dev.sluice.ethereum.internal.contract;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.model.Bytes;
import dev.sluice.spi.Signer;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.web3j.crypto.ECDSASignature;
import org.web3j.crypto.ECKeyPair;
import org.web3j.crypto.Keys;
import org.web3j.crypto.Sign;

class Secp256k1Test {
    private static final Bytes PRIVATE_KEY = Keccak.ofText("key");
    private static final Bytes DIGEST = Keccak.ofText("digest");
    private static final Signer SIGNER = Secp256k1.signer(PRIVATE_KEY);
    private static final Bytes KEY = SIGNER.publicKey();
    private static final Bytes SIGNATURE = SIGNER.sign(DIGEST);
    private static final BigInteger ORDER = JavaCurve.ORDER;

    static Stream<Curve> curves() {
        return Stream.of(new NativeCurve(), new JavaCurve());
    }

    @ParameterizedTest
    @MethodSource("curves")
    void keysSignaturesAndRecoveryIdsAreThoseOfWeb3j(Curve curve) {
        Set<Integer> recoveryIds = new HashSet<>();
        for (int seed = 0; seed < 16; seed++) {
            byte[] privateKey = Keccak.ofText("key " + seed).toArray();
            byte[] digest = Keccak.ofText("digest " + seed).toArray();
            ECKeyPair pair = ECKeyPair.create(privateKey);
            Sign.SignatureData expected = Sign.signMessage(digest, pair, false);

            Bytes key = Bytes.of(curve.publicKey(privateKey));
            Bytes signature = Bytes.of(curve.sign(digest, privateKey));
            int recoveryId = curve.recoveryId(signature.toArray(), digest, key.toArray());

            assertThat(Secp256k1.address(key).toHex()).isEqualTo(Keys.getAddress(pair));
            assertThat(signature.toHex())
                    .isEqualTo(Bytes.of(expected.getR()).toHex()
                            + Bytes.of(expected.getS()).toHex());
            assertThat(27 + recoveryId).isEqualTo(expected.getV()[0]);
            assertThat(Secp256k1.verify(curve, key, Bytes.of(digest), signature))
                    .isTrue();
            recoveryIds.add(recoveryId);
        }
        assertThat(recoveryIds).containsExactlyInAnyOrder(0, 1);
    }

    @ParameterizedTest
    @MethodSource("curves")
    void aMalleatedOrMalformedSignatureIsRefused(Curve curve) {
        BigInteger r = new BigInteger(1, SIGNATURE.toArray(), 0, 32);
        BigInteger s = new BigInteger(1, SIGNATURE.toArray(), 32, 32);
        List<Bytes> signatures = List.of(
                signature(r, ORDER.subtract(s)),
                signature(r, s.add(BigInteger.ONE)),
                signature(r, BigInteger.ZERO),
                signature(BigInteger.ZERO, s),
                signature(ORDER, s),
                Bytes.EMPTY,
                Bytes.of(SIGNATURE.toArray(), 0, 63),
                Bytes.fromHex(SIGNATURE.toHex() + "1b"),
                Bytes.of(Arrays.copyOf(SIGNATURE.toArray(), 71)));

        assertThat(signatures).noneMatch(signature -> Secp256k1.verify(curve, KEY, DIGEST, signature));
        assertThat(Secp256k1.verify(curve, KEY, Keccak.ofText("other"), SIGNATURE))
                .isFalse();
        assertThat(Secp256k1.verify(curve, KEY, Bytes.fromHex(DIGEST.toHex() + "00"), SIGNATURE))
                .isFalse();
        assertThat(Secp256k1.recoveryId(KEY, DIGEST, signatures.get(0))).isEqualTo(-1);
    }

    @ParameterizedTest
    @MethodSource("curves")
    void aSignatureThatEcdsaAcceptsButTheEvmCannotRecoverIsRefused(Curve curve) {
        // The point with x = order + 2 is on the curve, and gives r = 2.
        BigInteger r = BigInteger.TWO;
        BigInteger s = BigInteger.TEN;
        BigInteger point = Sign.recoverFromSignature(2, new ECDSASignature(r, s), DIGEST.toArray());
        Bytes key = Bytes.fromHex("04%0128x".formatted(point));

        assertThat(curve.verify(signature(r, s).toArray(), DIGEST.toArray(), key.toArray()))
                .isTrue();
        assertThat(Secp256k1.verify(curve, key, DIGEST, signature(r, s))).isFalse();
    }

    @ParameterizedTest
    @MethodSource("curves")
    void aKeyHasOneEncodingOnly(Curve curve) {
        String x = KEY.toHex().substring(2, 66);
        String y = KEY.toHex().substring(66);
        for (String other : List.of("02" + x, "03" + x, "06" + x + y, "07" + x + y, x + y, "04" + y + x, "00", "")) {
            Bytes key = Bytes.fromHex(other);
            assertThat(Secp256k1.verify(curve, key, DIGEST, SIGNATURE)).isFalse();
            assertThatThrownBy(() -> Secp256k1.address(key)).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void aPrivateKeyOutOfRangeIsRefusedWithoutBeingShown() {
        for (String key : List.of("00".repeat(32), ORDER.toString(16), "11".repeat(31), "")) {
            assertThatThrownBy(() -> Secp256k1.signer(Bytes.fromHex(key)))
                    .hasMessage("a private key is 32 bytes, above zero and below the curve's order");
        }
    }

    @Test
    void bouncyCastleTakesOverWhereTheNativeLibraryCannotLoad() {
        assertThat(Secp256k1.orJava(NativeCurve::new)).isInstanceOf(NativeCurve.class);
        assertThat(Secp256k1.orJava(() -> {
                    throw new UnsatisfiedLinkError("no library for this machine");
                }))
                .isInstanceOf(JavaCurve.class);
    }

    private static Bytes signature(BigInteger r, BigInteger s) {
        return Bytes.fromHex("%064x%064x".formatted(r, s));
    }
}
