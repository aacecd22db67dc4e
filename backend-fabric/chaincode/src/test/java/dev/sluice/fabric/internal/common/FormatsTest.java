package dev.sluice.fabric.internal.common;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Scheme;
import dev.sluice.codec.ChainCodec;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import dev.sluice.spi.Signer;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Properties;
import org.junit.jupiter.api.Test;

class FormatsTest {
    private static final Asset EURO = new Asset(Bytes.utf8("EUR"), "EUR", 2);
    private static final Deployment DEPLOYMENT = new Deployment("trade", "sluice", "0123", EURO);
    private static final Scheme SCHEME = new FabricScheme(DEPLOYMENT);
    private static final Holder ALICE = new Holder("Org1MSP", Bytes.utf8("alice"), key(1).publicKey());
    private static final Holder BOB = new Holder("Org2MSP", Bytes.utf8("bob"), key(2).publicKey());
    private static final Params PARAMS = new Params(
            Params.Kind.LEDGER,
            List.of(new End(key(3).publicKey(), ALICE.account()), new End(key(4).publicKey(), BOB.account())),
            List.of(),
            List.of(EURO.id()),
            funds(700, 300),
            Bytes.EMPTY,
            Bytes.EMPTY,
            3600,
            0);
    private static final ChannelId ID = SCHEME.channelId(PARAMS);
    private static final State STATE = PARAMS.openingState().withVersion(5).withPosition(funds(650, 350), Bytes.EMPTY);

    @Test
    void idsAndSigningBytesAreThoseOfTheFixture() {
        assertThat(ALICE.account().bytes()).isEqualTo(fixture("account"));
        assertThat(ID.bytes()).isEqualTo(fixture("channel-id"));
        assertThat(SCHEME.digest(ID, new Statement.Agreement(STATE))).isEqualTo(fixture("state"));
        assertThat(SCHEME.digest(ID, new Statement.Move(STATE))).isEqualTo(fixture("move"));
        assertThat(SCHEME.digest(ID, new Statement.Certificate())).isEqualTo(fixture("certificate"));
        assertThat(SCHEME.digest(ID, new Statement.Dispute(5))).isEqualTo(fixture("dispute"));
        assertThat(SCHEME.digest(ID, new Statement.Withdrawal(5, 1_800_000_000)))
                .isEqualTo(fixture("withdrawal"));
        assertThat(key(3).sign(fixture("state"))).isEqualTo(fixture("state-signature"));
    }

    @Test
    void ledgerValuesAndCallsOfTheFixtureAreStillRead() {
        ChainRecord record = ChainRecord.untouched(PARAMS)
                .with(ChainRecord.Phase.DISPUTED, STATE, 1_800_003_600, 0)
                .withTotals(funds(700, 300), funds(0, 0));

        assertThat(Formats.decode(fixture("deployment"), Deployment::read))
                .usingRecursiveComparison()
                .ignoringFieldsMatchingRegexes(".*hash")
                .isEqualTo(DEPLOYMENT);
        assertThat(Formats.decode(fixture("entry"), Entry::read))
                .isEqualTo(new Entry(PARAMS, record, Entry.Timer.UNCONFIRMED, 1));
        assertThat(Formats.decode(fixture("deposit-call"), ChainCodec::call))
                .isEqualTo(new Call.Deposit(PARAMS, 1, List.of(BigInteger.valueOf(300))));
    }

    @Test
    void idsAndSigningBytesAreBoundToTheChannelTheChaincodeAndTheNetwork() {
        for (Deployment other : List.of(
                new Deployment("other", "sluice", "0123", EURO),
                new Deployment("trade", "other", "0123", EURO),
                new Deployment("trade", "sluice", "4567", EURO),
                new Deployment("trades", "luice", "0123", EURO))) {
            Scheme scheme = new FabricScheme(other);
            assertThat(scheme.channelId(PARAMS)).isNotEqualTo(ID);
            assertThat(scheme.digest(ID, new Statement.Agreement(STATE))).isNotEqualTo(fixture("state"));
        }
    }

    @Test
    void anAccountDependsOnTheOrganisationTheSubjectAndTheKey() {
        assertThat(List.of(
                        ALICE.account(),
                        new Holder(BOB.mspId(), ALICE.subject(), ALICE.key()).account(),
                        new Holder(ALICE.mspId(), BOB.subject(), ALICE.key()).account(),
                        new Holder(ALICE.mspId(), ALICE.subject(), BOB.key()).account()))
                .doesNotHaveDuplicates();
    }

    @Test
    void onlyTheLowSFormOfASignatureAndTheUncompressedFormOfAKeyAreAccepted() {
        Bytes key = key(3).publicKey();
        Bytes digest = fixture("state");
        String signature = fixture("state-signature").toHex();
        BigInteger highS = P256.ORDER.subtract(new BigInteger(signature.substring(64), 16));

        assertThat(SCHEME.verify(key, digest, Bytes.fromHex(signature))).isTrue();
        assertThat(SCHEME.verify(key, digest, Bytes.fromHex(signature.substring(0, 64) + highS.toString(16))))
                .isFalse();
        assertThat(SCHEME.verify(key, digest, Bytes.of(new byte[64]))).isFalse();
        assertThat(SCHEME.verify(key, Bytes.fromHex(digest.toHex() + "00"), Bytes.fromHex(signature)))
                .isFalse();
        for (String form : List.of("02", "03", "06", "07")) {
            String point = key.toHex().substring(2, form.compareTo("04") < 0 ? 66 : 130);
            assertThat(SCHEME.verify(Bytes.fromHex(form + point), digest, Bytes.fromHex(signature)))
                    .isFalse();
        }
    }

    private static Signer key(int secret) {
        return P256.signer(BigInteger.valueOf(secret));
    }

    private static Funds funds(long first, long second) {
        return Funds.of(1, (asset, end) -> BigInteger.valueOf(end == 0 ? first : second));
    }

    private static Bytes fixture(String name) {
        try (InputStream in = FormatsTest.class.getResourceAsStream("/fixtures/fabric-v1.properties")) {
            Properties values = new Properties();
            values.load(in);
            return Bytes.fromHex(values.getProperty(name));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
