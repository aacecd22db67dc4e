package dev.sluice.fabric.devnet;

import static dev.sluice.error.ChainException.Reason.BAD_ASSET;
import static dev.sluice.error.ChainException.Reason.BAD_SIGNATURE;
import static dev.sluice.error.ChainException.Reason.INSUFFICIENT_FUNDS;
import static dev.sluice.error.ChainException.Reason.MALFORMED;
import static dev.sluice.error.ChainException.Reason.WRONG_PHASE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.hyperledger.fabric.protos.peer.TxValidationCode.ENDORSEMENT_POLICY_FAILURE;
import static org.hyperledger.fabric.protos.peer.TxValidationCode.MVCC_READ_CONFLICT;
import static org.hyperledger.fabric.protos.peer.TxValidationCode.VALID;

import dev.sluice.fabric.internal.client.Connection;
import dev.sluice.fabric.internal.client.Ledger;
import dev.sluice.fabric.internal.client.Member;
import dev.sluice.fabric.internal.client.Request;
import dev.sluice.fabric.internal.client.Submitter;
import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.security.cert.CertificateFactory;
import java.util.List;
import org.hyperledger.fabric.client.Transaction;
import org.junit.jupiter.api.Test;

/** The token ledger, and what conflicts with what. */
class LedgerTest extends OnNetwork {
    @Test
    void onlyTheIssuerMintsAndCreatesAssetsAndSetupHappensOnce() {
        assertRefused(BAD_SIGNATURE, () -> alice.send(ask("mint", "FAB", alice.user.account(), 5)));
        assertRefused(BAD_SIGNATURE, () -> alice.send(ask("create-asset", "MINE", "MINE", 2)));
        assertRefused(WRONG_PHASE, () -> chain.issue(ask("setup", "NEW", "NEW", 2)));
        assertRefused(BAD_ASSET, () -> chain.issue(ask("create-asset", "FAB", "FAB", 2)));

        chain.issue(ask("mint", "FAB", alice.user.account(), 5, "FAB", alice.user.account(), 2));
        assertThat(alice.gain()).isEqualTo(7);
    }

    @Test
    void theSupplyOfAnAssetStaysWithinAnAmount() {
        Account payee = alice.user.account();
        chain.issue(ask("create-asset", "BIG", "BIG", 0));

        assertRefused(BAD_ASSET, () -> chain.issue(ask("mint", "BIG", payee, Limits.MAX_AMOUNT, "BIG", payee, 1)));
        chain.issue(ask("mint", "BIG", payee, Limits.MAX_AMOUNT));
        assertRefused(BAD_ASSET, () -> chain.issue(ask("mint", "BIG", bob.user.account(), 1)));
    }

    @Test
    void aTransferDrawsOnEveryCreditButNeverOnMoreThanTheAccountHas() {
        chain.issue(ask("create-asset", "PEN", "p", 0));
        Asset pence = new Asset(Bytes.utf8("PEN"), "p", 0);
        for (int times = 0; times < 3; times++) {
            chain.issue(ask("mint", "PEN", alice.user.account(), 4));
        }

        alice.send(ask("transfer", "PEN", bob.user.account(), 5));
        alice.send(ask("transfer", "PEN", alice.user.account(), 6));
        assertRefused(INSUFFICIENT_FUNDS, () -> alice.send(ask("transfer", "PEN", bob.user.account(), 8)))
                .hasMessageContaining("has 7 base units of p and needs 8");

        assertThat(chain.balance(alice.user.account(), pence)).isEqualTo(pence.units(7));
        assertThat(chain.balance(bob.user.account(), pence)).isEqualTo(pence.units(5));
    }

    @Test
    void moneyCannotBeSpentTwiceByEndorsingBothPaymentsFirst() throws Exception {
        Object all = chain.balance(alice.user.account(), chain.nativeAsset()).units();
        Transaction first = alice.endorse(ask("transfer", "FAB", bob.user.account(), all));
        Transaction second = alice.endorse(Deal.payments(alice, bob).deposit(10));

        assertThat(Actor.commit(first)).isEqualTo(VALID);
        assertThat(Actor.commit(second)).isEqualTo(MVCC_READ_CONFLICT);
    }

    @Test
    void payoutsDepositsAndTransfersOfUnrelatedChannelsDoNotConflict() throws Exception {
        Deal first = funded();
        Deal second = funded();
        Deal third = funded();

        List<Transaction> together = List.of(
                bob.endorse(ask("transfer", "FAB", alice.user.account(), 100)),
                alice.endorse(first.finish(1)),
                alice.endorse(second.finish(2)),
                alice.endorse(third.register(3)),
                alice.endorse(Deal.payments(alice, bob).deposit(10)));

        for (Transaction transaction : together) {
            assertThat(Actor.commit(transaction)).isEqualTo(VALID);
        }
        assertThat(alice.gain()).isEqualTo(100 - 1 - 2 - 10 - 10);
        assertThat(bob.gain()).isEqualTo(-100 + 1 + 2);
    }

    @Test
    void oneOrganisationsEndorsementIsNotEnough() throws Exception {
        Transaction lonely = Actor.endorse(() -> alice.connection
                .gateway()
                .getNetwork(Network.CHANNEL)
                .getContract(Network.CHAINCODE)
                .newProposal("transfer")
                .addArguments("FAB", bob.user.account().toString(), "1")
                .setEndorsingOrganizations("Org1MSP")
                .build());

        assertThat(Actor.commit(lonely)).isEqualTo(ENDORSEMENT_POLICY_FAILURE);
        assertThat(bob.gain()).isZero();
    }

    @Test
    void aDepositMeantForAnotherDeploymentIsRefused() {
        Deployment other = new Deployment(Network.CHANNEL, Network.CHAINCODE, "other", chain.nativeAsset());
        Request deposit = new Ledger(alice.connection, other)
                .request(Deal.payments(alice, bob).deposit(10));

        assertRefused(MALFORMED, () -> alice.send(deposit)).hasMessageContaining("another deployment");
    }

    @Test
    void badArgumentsAreRefusedWithTheirCause() {
        Account payee = bob.user.account();
        String instance = alice.deployment.instance();

        assertRefused(MALFORMED, () -> alice.send(ask("burn"))).hasMessageContaining("no such function");
        assertRefused(MALFORMED, () -> alice.send(ask("transfer", "FAB", payee)))
                .hasMessageContaining("3 is missing");
        assertRefused(MALFORMED, () -> alice.send(ask("transfer", "FAB", payee, -1)))
                .hasMessageContaining("whole number");
        assertRefused(MALFORMED, () -> alice.send(ask("transfer", "FAB", "0x12", 1)))
                .hasMessageContaining("32 bytes");
        assertRefused(BAD_ASSET, () -> alice.send(ask("transfer", "NONE", payee, 1)));
        assertRefused(MALFORMED, () -> alice.send(ask("call", instance, Bytes.of((byte) 1, (byte) 0))))
                .hasMessageContaining("end too early");
        assertRefused(MALFORMED, () -> alice.send(ask("call", instance, Bytes.of((byte) 2))))
                .hasMessageContaining("version 2");
        assertRefused(MALFORMED, () -> chain.issue(ask("create-asset", "A/B", "A", 1)));
        assertRefused(MALFORMED, () -> chain.issue(ask("create-asset", "A", "A\n", 1)));
        assertRefused(MALFORMED, () -> chain.issue(ask("create-asset", "A", "A", 39)));
    }

    /** Fabric skips whatever precedes a PEM block, and Java's certificate parser would read just that. */
    @Test
    void aMemberCannotSpendAsAnotherByPuttingThatCertificateBeforeItsOwn() throws Exception {
        chain.newUser("spacer");
        Actor victim = untilTheEnd(new Actor(chain.newUser("victim")));
        assertThat(victim.member.holder().mspId()).isEqualTo(bob.member.holder().mspId());
        ByteArrayOutputStream both = new ByteArrayOutputStream();
        both.write(CertificateFactory.getInstance("X.509")
                .generateCertificate(
                        new ByteArrayInputStream(victim.member.certificate().toArray()))
                .getEncoded());
        both.write('\n');
        both.write(bob.member.certificate().toArray());
        Member disguised = new Member(Bytes.of(both.toByteArray()), bob.member.holder(), bob.member.wallet());
        Submitter thief = new Submitter(untilTheEnd(new Connection(bob.connection.config(), disguised)));

        assertRefused(MALFORMED, () -> thief.submit(ask("transfer", "FAB", bob.user.account(), 5)))
                .hasMessageContaining("exactly one certificate");
        assertThat(victim.gain()).isZero();
    }

    @Test
    void theChaincodeAndTheClientAgreeOnWhoAMemberIs() {
        assertThat(alice.connection.query(ask("whoami")))
                .isEqualTo(Bytes.utf8(alice.user.account().toString()));
    }

    private static Request ask(String function, Object... arguments) {
        return Request.of(function, function, arguments);
    }
}
