package dev.sluice.simulator;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.simulator.Run.Cast;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Shows that each rule is needed and that the simulator has teeth: without the rule, some seed ends in a loss. */
class RuleRemovalTest {
    private static final String LOSS =
            "wrong payout.*|.*has signed two states.*|.*both as done and as refused|.*paid out more.*";
    private static final String FROZEN = "stuck: .* cannot close .*";
    private static final String STUCK = "stuck.*|.*could not go on.*";
    private static final int SEEDS = Integer.getInteger("sluice.seeds", 3000);

    /** The seed is where the search begins. It is the last one known to show the loss, and only saves time. */
    record Rule(String name, Cast cast, long seed, String finding, String className, Map<String, String> earlyExits) {
        @Override
        public String toString() {
            return name;
        }
    }

    private static Rule rule(String name, Cast cast, long seed, String className, String method, String earlyExit) {
        return new Rule(name, cast, seed, LOSS, className, Map.of(method, earlyExit));
    }

    static List<Rule> signingRules() {
        String rules = "core.internal.updating.UpdateRules";
        return List.of(
                rule("versions only increase", Cast.PAIR_WITH_CHEAT, 13, rules, "isAboveAllSigned", "return true;"),
                new Rule(
                        "each end has its own versions",
                        Cast.HONEST_PAIR,
                        12,
                        STUCK,
                        rules,
                        Map.of(
                                "isPeersVersion",
                                "return true;",
                                "nextVersion",
                                "return Math.max(channel.highestSigned, seen) + 1;")),
                new Rule(
                        "versions rise in small steps",
                        Cast.PAIR_WITH_CHEAT,
                        7,
                        STUCK,
                        rules,
                        Map.of("isSmallJump", "return true;")),
                new Rule(
                        "the peer's signature is checked",
                        Cast.PAIR_WITH_CHEAT,
                        7,
                        LOSS + "|" + FROZEN,
                        rules,
                        Map.of("isSignedByPeer", "return true;")),
                rule(
                        "only the highest signature counts as accepted",
                        Cast.PAIR_WITH_CHEAT,
                        91,
                        rules,
                        "isHighestSigned",
                        "return true;"),
                rule(
                        "updates stop in a dispute",
                        Cast.PAIR_WITH_CHEAT,
                        31,
                        rules,
                        "chainAllowsUpdates",
                        "return true;"),
                rule(
                        "nothing is signed after a final state",
                        Cast.PAIR_WITH_CHEAT,
                        25,
                        rules,
                        "hasNotStopped",
                        "return true;"));
    }

    static List<Rule> answerRules() {
        return List.of(
                rule(
                        "a signature is saved before it is sent",
                        Cast.HONEST_PAIR,
                        168,
                        "core.internal.shell.Saver",
                        "save",
                        "store.write(shelf.changes(batch)); release.accept(batch); return;"),
                rule(
                        "a time-out means in doubt",
                        Cast.PAIR_WITH_CHEAT,
                        13,
                        "core.internal.updating.Updates",
                        "expire",
                        "for (Ticket late : tickets) { step.fail(late, new RefusedException(Reason.TIMED_OUT, \"late\")); }"),
                rule(
                        "a refusal counts only when it is co-signed",
                        Cast.PAIR_WITH_CHEAT,
                        13,
                        "core.internal.updating.Updates",
                        "onPropose",
                        "var no = proposal.objection(); var own = channel.proposal; if (no != null && own != null && own.state().version() == no.version())"
                                + " { step.fail(own.entries().get(no.index()).ticket(), new RefusedException(Reason.DECLINED, \"no\")); }"),
                rule(
                        "a request needs consent",
                        Cast.PAIR_WITH_CHEAT,
                        7,
                        "core.internal.updating.Consent",
                        "needsUser",
                        "return false;"),
                rule(
                        "only a final deposit is credited",
                        Cast.PAIR_WITH_CHEAT,
                        31,
                        "core.internal.updating.Consent",
                        "isDeposited",
                        "return true;"),
                rule(
                        "a move is checked before it is signed",
                        Cast.PAIR_WITH_CHEAT,
                        73,
                        "core.internal.updating.Operations",
                        "requireLegalMove",
                        "return;"),
                rule(
                        "payment ids are remembered",
                        Cast.HONEST_PAIR,
                        0,
                        "core.internal.storage.PaymentLog",
                        "find",
                        "return Optional.empty();"));
    }

    static List<Rule> disputeRules() {
        return List.of(
                rule(
                        "an old state is refuted",
                        Cast.PAIR_WITH_CHEAT,
                        7,
                        "core.internal.dispute.Refutations",
                        "answer",
                        "return null;"),
                rule(
                        "a tower refutes",
                        Cast.PAIR_WITH_CHEAT_AND_TOWER,
                        50,
                        "core.internal.tower.Tower",
                        "advance",
                        "return;"),
                new Rule(
                        "only final blocks are relied on",
                        Cast.HONEST_PAIR,
                        6,
                        LOSS + "|" + FROZEN,
                        "core.internal.shell.ChainLink",
                        Map.of("onRecord", "settled = latest;")),
                rule(
                        "only a higher state replaces another",
                        Cast.PAIR_WITH_CHEAT,
                        271,
                        "chain.Rules",
                        "requireHigher",
                        "return;"),
                rule(
                        "a dispute runs its whole period",
                        Cast.PAIR_WITH_CHEAT,
                        91,
                        "chain.Rules",
                        "requireTimeUp",
                        "return;"),
                rule(
                        "the chain checks signatures",
                        Cast.PAIR_WITH_CHEAT,
                        37,
                        "chain.Evidence",
                        "requireSignature",
                        "return;"),
                rule(
                        "a state is backed by deposits",
                        Cast.LONE_INTERMEDIARY,
                        17,
                        "chain.Rules",
                        "requireBacked",
                        "return;"),
                rule(
                        "moves wait for refutation to end",
                        Cast.PAIR_WITH_CHEAT,
                        91,
                        "chain.Rules",
                        "move",
                        "if (isRefutable(before, context.now()) && call.from().equals(before.state()) && context.appAllows(params.app(),"
                                + " new Position<>(call.from().appData(), call.from().balances()), call.to(), call.mover()))"
                                + " { return before.with(Phase.DISPUTED, afterMove(call.from(), call.to()), before.deadline(), 1); }"));
    }

    static List<Rule> childRules() {
        String rules = "core.internal.child.ChildRules";
        Cast cast = Cast.LONE_INTERMEDIARY;
        return List.of(
                rule(
                        "1: certify only with both locks",
                        cast,
                        11,
                        rules,
                        "hasEveryLock",
                        "if (!child.isEnd()) { return true; }"),
                rule("2: later states need certificates", cast, 41, "chain.Evidence", "requireCertificates", "return;"),
                rule(
                        "3: release only at a known outcome",
                        cast,
                        11,
                        "core.internal.child.Locking",
                        "checkRelease",
                        "return;"),
                rule(
                        "3c: release at the opening only uncertified",
                        cast,
                        221,
                        rules,
                        "hasVouchedForNothing",
                        "return true;"),
                rule("4: never certify after giving up", cast, 41, rules, "hasNotGivenUp", "return true;"),
                rule(
                        "5: one final state",
                        cast,
                        5,
                        rules,
                        "maySignFinal",
                        "return channel.opened || state.version() == 0;"),
                rule(
                        "6: the ends alone do not conclude",
                        cast,
                        5,
                        "chain.Evidence",
                        "requireFinal",
                        "if (signed.signatures().size() == 2) { requireWellFormed(params, signed.state());"
                                + " requireSignatures(scheme, params, scheme.digest(id, new Statement.Agreement(signed.state())), signed.signatures(), 0, 2); return; }"),
                rule(
                        "7: release by a final state only while it can be enforced",
                        cast,
                        35,
                        rules,
                        "canStillEnforceFinal",
                        "return true;"),
                rule(
                        "8: watch until every release is co-signed",
                        cast,
                        29,
                        rules,
                        "isReleasedEverywhere",
                        "for (Side side : child.sides()) { if (child.finalState != null && side.wasLocked() && !Ledgers.mayHoldLock(step.peek(side.ledger()), child.id)) { return true; } }"),
                rule(
                        "8: answer a registration with the final state",
                        cast,
                        263,
                        "core.internal.dispute.Refutations",
                        "answer",
                        "if (evidence.state().stage() == State.Stage.FINAL) { return null; }"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource({"signingRules", "answerRules", "disputeRules", "childRules"})
    void theSimulatorFindsTheLossWithoutTheRule(Rule rule, @TempDir Path scratch) throws Exception {
        Optional<Run.Result> found;
        try (Mutation removed = new Mutation(rule.className(), rule.earlyExits(), scratch)) {
            found = LongStream.iterate(rule.seed(), seed -> seed + 1)
                    .filter(seed -> Cast.of(seed) == rule.cast())
                    .limit(SEEDS)
                    .mapToObj(seed -> Run.of(seed, null))
                    .filter(result ->
                            result.violation() != null && result.violation().matches(rule.finding()))
                    .findFirst();
        }
        assertThat(found).as("a seed that needs the rule").isPresent();
        System.out.println("without \"" + rule + "\", seed " + found.get().seed() + ": "
                + found.get().violation());
        assertThat(Run.of(found.get().seed(), null).violation())
                .as("the same seed with the rule")
                .isNull();
    }
}
