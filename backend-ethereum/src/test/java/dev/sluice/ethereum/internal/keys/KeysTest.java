package dev.sluice.ethereum.internal.keys;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.model.Bytes;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.bouncycastle.crypto.generators.SCrypt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class KeysTest {
    private static final String PHRASE = "test test test test test test test test test test test junk";
    private static final byte[] SECRET = Bytes.fromHex("00" + "11".repeat(31)).toArray();
    private static final String KEYSTORE = """
            {"version":3,"address":"b79a5ea94a039ef1a7de11a8e1a1994cec05f395","Crypto":{
            "cipher":"aes-128-ctr","cipherparams":{"iv":"00000000000000000000000000000007"},
            "ciphertext":"f548dc7cd0162b4df4f962547f3da490398b078a6c01960e6f65915d13ab08",
            "kdf":"scrypt","kdfparams":{"dklen":32,"n":16,"r":2,"p":1,"salt":"a1b2c3d4"},
            "mac":"4c417efb24d23e023a53abcec82dcc162c91067b69f5f6b4387d3c55eba731e8"}}""";

    @TempDir
    Path folder;

    private static String addressFrom(Map<String, String> settings) {
        return Addresses.format(
                new AccountKey(LocalWallet.of(Settings.of(settings)).accountKey()).address());
    }

    private byte[] read(String json, String password) throws IOException {
        return Keystore.read(Files.writeString(folder.resolve("key.json"), json), password.toCharArray());
    }

    @Test
    void ethereumsPublishedKeystoresOpen() throws IOException {
        Path vectors = Path.of(System.getProperty("sluice.root"), "..", "shared", "keystores", "basic_tests.json");
        assumeTrue(Files.exists(vectors), "needs KeyStoreTests/basic_tests.json of ethereum/tests");
        JsonNode cases = new ObjectMapper().readTree(vectors.toFile());

        assertThat(cases).isNotEmpty();
        for (JsonNode vector : cases) {
            assertThat(Bytes.of(read(
                                    vector.path("json").toString(),
                                    vector.path("password").asText()))
                            .toHex())
                    .isEqualTo(vector.path("priv").asText());
        }
    }

    @Test
    void scryptWithOneBlockAgreesWithBouncyCastleWhereThatWorks() {
        assertThat(Kdf.scrypt(SECRET, new byte[] {1, 2}, 1024, 1, 3))
                .isEqualTo(SCrypt.generate(SECRET, new byte[] {1, 2}, 1024, 1, 3, 32));
    }

    @Test
    void aNewKeystoreIsPrivateOpensAgainAndNeverReplacesAFile() throws IOException {
        Path file = folder.resolve("new/key.json");
        Bytes address = LocalWallet.addressOf(SECRET);

        Keystore.create(file, "pässword".toCharArray(), SECRET, address);

        assertThatThrownBy(() -> Keystore.create(file, new char[0], LocalWallet.newSecret(), address))
                .hasMessageContaining("exists already");
        assertThat(Keystore.read(file, "pässword".toCharArray())).isEqualTo(SECRET);
        if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            assertThat(Files.getPosixFilePermissions(file)).isEqualTo(PosixFilePermissions.fromString("rw-------"));
        }
    }

    @Test
    void aCapitalisedKeystoreWithAShortKeyOpensOnlyWithItsPassword() throws IOException {
        assertThat(read(KEYSTORE, "sesame")).isEqualTo(SECRET);
        assertThatThrownBy(() -> read(KEYSTORE, "Sesame")).hasMessageContaining("the password is wrong");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "'version':3|'version':1|not a version 3",
                "aes-128-ctr|aes-128-cbc|cipher is not",
                "'iv':'0|'iv':'1|it is damaged",
                "'n':16|'n':1073741824|more than 1 GiB",
                "'n':16|'n':15|power of two",
                "scrypt|argon2|neither scrypt nor pbkdf2",
                "'mac'|'mic'|mac is missing",
                "'Crypto':|'Crypto'|not a JSON key file"
            },
            quoteCharacter = '`')
    void aFaultyKeystoreIsRefusedByName(String part, String changed, String message) {
        String json = KEYSTORE.replace(part.replace('\'', '"'), changed.replace('\'', '"'));

        assertThatThrownBy(() -> read(json, "sesame"))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aPhraseGivesTheAccountsThatWalletsShow() {
        assertThat(addressFrom(Map.of("mnemonic", " Test\n" + PHRASE.substring(5))))
                .isEqualTo("0xf39Fd6e51aad88F6F4ce6aB8827279cffFb92266");
        assertThat(addressFrom(Map.of("mnemonic", PHRASE, "account-index", "1")))
                .isEqualTo("0x70997970C51812dc3A010C7d01b50e0d17dc79C8");
        assertThat(addressFrom(Map.of("mnemonic", PHRASE, "mnemonic-passphrase", "caf\u00e9")))
                .isEqualTo(addressFrom(Map.of("mnemonic", PHRASE, "mnemonic-passphrase", "cafe\u0301")))
                .isNotEqualTo(addressFrom(Map.of("mnemonic", PHRASE)));
    }

    @Test
    void aWrongKeySettingIsNamedButNotShown() {
        assertThatThrownBy(() -> addressFrom(Map.of("mnemonic", PHRASE.replace("junk", "jumk"))))
                .hasMessageContaining("\"mnemonic\"")
                .hasMessageNotContaining("jumk")
                .hasNoCause();
        assertThatThrownBy(() -> addressFrom(Map.of("private-key", "ff".repeat(32))))
                .hasMessageContaining("\"private-key\"")
                .hasMessageNotContaining("ffff");
        assertThatThrownBy(() -> addressFrom(Map.of())).hasMessageContaining("exactly one of");
        assertThatThrownBy(() -> addressFrom(Map.of("mnemonic", PHRASE, "keystore", "key.json")))
                .hasMessageContaining("not keystore and mnemonic");
    }

    @Test
    void aChannelKeyIsTheHkdfOfTheAccountsSecretAndTheSeed() {
        Bytes expected = Bytes.fromHex("43ced182885118822e4b3d306509ab61ac1988ed3d3f48a7a5b164b0a18c9af8");

        assertThat(new LocalWallet(SECRET).channelKey(Bytes.utf8("seed")).publicKey())
                .isEqualTo(Secp256k1.signer(expected).publicKey());
    }

    @Test
    void aProofOfIdentityHoldsForOneChainAndOneAdjudicator() {
        AccountKey key = new AccountKey(new LocalWallet(SECRET).accountKey());
        Bytes adjudicator = Bytes.fromHex("22".repeat(20));
        Identity identity = new AccountIdentity(key, 1, adjudicator);
        Bytes challenge = Bytes.utf8("challenge");
        Bytes proof = identity.prove(challenge);

        assertThat(identity.verify(identity.account(), challenge, proof)).isTrue();
        assertThat(new AccountIdentity(key, 2, adjudicator).verify(identity.account(), challenge, proof))
                .isFalse();
        assertThat(new AccountIdentity(key, 1, key.address()).verify(identity.account(), challenge, proof))
                .isFalse();
    }
}
