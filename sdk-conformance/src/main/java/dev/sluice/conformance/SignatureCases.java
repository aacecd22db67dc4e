package dev.sluice.conformance;

import static dev.sluice.error.ChainException.Reason.BAD_SIGNATURE;
import static dev.sluice.error.ChainException.Reason.MALFORMED;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.apps.TicTacToe;
import dev.sluice.chain.Call;
import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.Scheme;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import dev.sluice.spi.Identity;
import dev.sluice.spi.Wallet;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Keys, ids and what a signature means. */
interface SignatureCases {
    @Test
    default void aChannelKeyFollowsFromTheSeedAndTheWalletAlsoAfterARestart(Rig rig) {
        Probe alice = rig.probe("alice");
        Bytes seed = Sha256Scheme.sha256(Bytes.utf8("one"));
        Bytes key = alice.backend().wallet().channelKey(seed).publicKey();
        alice.stop();
        alice.loseStore();
        alice.start();

        Wallet wallet = alice.backend().wallet();
        assertThat(wallet.channelKey(seed).publicKey()).isEqualTo(key);
        assertThat(key)
                .isNotEqualTo(wallet.channelKey(Sha256Scheme.sha256(seed)).publicKey())
                .isNotEqualTo(wallet.accountKey().publicKey())
                .isNotEqualTo(
                        rig.probe("bob").backend().wallet().channelKey(seed).publicKey());
    }

    @Test
    default void aProofOfIdentityHoldsForOneAccountAndOneChallenge(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Identity checker = bob.backend().identity();
        Bytes challenge = Sha256Scheme.sha256(Bytes.utf8("challenge"));
        Bytes proof = alice.backend().identity().prove(challenge);

        assertThat(alice.backend().identity().account()).isEqualTo(alice.account());
        assertThat(bob.backend().parseAccount(alice.account().toString())).isEqualTo(alice.account());
        assertThat(checker.verify(alice.account(), challenge, proof)).isTrue();
        assertThat(checker.verify(bob.account(), challenge, proof)).isFalse();
        assertThat(checker.verify(alice.account(), Sha256Scheme.sha256(challenge), proof))
                .isFalse();
        Bytes bareSignature = alice.backend().wallet().accountKey().sign(challenge);
        for (Bytes junk :
                List.of(Bytes.EMPTY, challenge, bareSignature, Bytes.of(proof.toArray(), 0, proof.size() / 2))) {
            assertThat(checker.verify(alice.account(), challenge, junk)).isFalse();
        }
    }

    @Test
    default void everyPartOfTheParamsChangesTheChannelId(Rig rig) {
        Probe alice = rig.probe("alice");
        Probe bob = rig.probe("bob");
        Params base = rig.draft(alice, bob)
                .through(1, alice.now() + Draft.LONG_PERIOD)
                .game(TicTacToe.Board.EMPTY)
                .unfunded(1, 2)
                .params();
        List<Params> variants = Variants.of(
                base, Draft.newKey(alice).publicKey(), rig.holder("carol").account(), rig.token());

        Scheme scheme = alice.backend().scheme();
        assertThat(variants.stream().map(scheme::channelId)).doesNotHaveDuplicates();
        assertThat(bob.backend().scheme().channelId(base)).isEqualTo(scheme.channelId(base));
    }

    @Test
    default void everyChannelPurposeAndFieldHasItsOwnDigest(Rig rig) {
        Draft.Builder plan = rig.draft(rig.probe("alice"), rig.probe("bob"));
        Draft one = plan.unfunded(1, 2);
        Draft other = plan.unfunded(1, 2);
        List<Statement> statements = Variants.statements(one.state(1, 2, 1), one.id(), other.id());

        assertThat(Stream.of(one, other).flatMap(draft -> statements.stream().map(draft::digest)))
                .doesNotHaveDuplicates();
    }

    @Test
    default void paramsWithAKeyThatCanNeverSignHaveNoId(Rig rig) {
        Probe alice = rig.probe("alice");
        Params good = rig.draft(alice, rig.probe("bob")).unfunded(1, 1).params();
        for (Bytes key :
                List.of(Bytes.of((byte) 7), Bytes.of(new byte[good.key(0).size()]))) {
            Params bad = Variants.withOpener(good, new End(key, alice.account()));
            assertThatThrownBy(() -> alice.backend().scheme().channelId(bad))
                    .isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    default void aMalleatedSignatureIsRefusedOffChainAsOnChain(Rig rig) {
        Probe alice = rig.probe("alice");
        Draft channel = rig.draft(alice, rig.probe("bob")).funded(3, 0);
        SignedState good = channel.coSigned(channel.state(1, 2, 1));
        Scheme scheme = alice.backend().scheme();
        Bytes key = channel.params().key(1);
        Bytes digest = channel.digest(new Statement.Agreement(good.state()));
        Bytes signature = good.signatures().get(1);

        assertThat(scheme.verify(key, digest, signature)).isTrue();
        assertThat(scheme.verify(Bytes.EMPTY, digest, signature)).isFalse();
        assertThat(scheme.verify(key, Bytes.EMPTY, signature)).isFalse();
        for (Bytes form : Malleations.of(signature)) {
            assertThat(scheme.verify(key, digest, form))
                    .as("%s for %s", form, signature)
                    .isFalse();
            SignedState bad =
                    new SignedState(good.state(), List.of(good.signatures().get(0), form), List.of());
            alice.isRefused(channel.register(bad, 0), BAD_SIGNATURE, MALFORMED);
        }
        alice.send(channel.register(good, 0));
    }

    @Test
    default void theChainRefusesASignatureForAnotherChannelPurposeOrState(Rig rig) {
        Probe alice = rig.probe("alice");
        Draft channel = rig.draft(alice, rig.probe("bob")).funded(3, 0);
        State state = channel.state(1, 2, 1);
        SignedState good = channel.coSigned(state);
        Bytes alices = good.signatures().get(0);
        Params twin = Variants.withOpener(
                channel.params(),
                new End(channel.params().key(0), rig.holder("carol").account()));
        ChannelId twinId = alice.backend().scheme().channelId(twin);

        for (Bytes wrong : List.of(
                alices,
                channel.sign(1, twinId, new Statement.Agreement(state)),
                channel.sign(1, new Statement.Agreement(channel.state(1, 1, 2))),
                channel.sign(1, new Statement.Agreement(state.withVersion(2))),
                channel.sign(1, new Statement.Agreement(state.withStage(State.Stage.FINAL))),
                channel.sign(1, new Statement.Dispute(1)),
                channel.sign(1, new Statement.Move(state)),
                channel.sign(1, new Statement.Certificate()))) {
            alice.isRefused(
                    channel.register(new SignedState(state, List.of(alices, wrong), List.of()), 0), BAD_SIGNATURE);
        }
        for (Bytes wrong :
                List.of(alices, channel.sign(0, new Statement.Dispute(0)), channel.sign(1, new Statement.Dispute(1)))) {
            alice.isRefused(new Call.Register(channel.params(), good, 0, wrong), BAD_SIGNATURE);
        }
        SignedState ordinaryAsFinal = new SignedState(state.withStage(State.Stage.FINAL), good.signatures(), List.of());
        alice.isRefused(new Call.Finalize(channel.params(), ordinaryAsFinal), BAD_SIGNATURE);
        alice.isRefused(channel.register(SignedState.unsigned(state), 0), BAD_SIGNATURE, MALFORMED);
        alice.isRefused(channel.finalizeAt(state, 1), BAD_SIGNATURE, MALFORMED);
        assertThat(alice.latest(channel).phase()).isEqualTo(ChainRecord.Phase.OPEN);
    }
}
