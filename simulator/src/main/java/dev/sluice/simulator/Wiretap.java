package dev.sluice.simulator;

import dev.sluice.core.internal.message.Message;
import dev.sluice.core.internal.record.Incoming;
import dev.sluice.core.internal.record.Op;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Checks every signature that an honest party sends, and notes those that reach a dishonest one. */
final class Wiretap implements Network.Tap {
    private record Version(Account signer, ChannelId channel, long version) {}

    private final World world;
    private final Notary notary;
    private final Predicate<Account> isHonest;
    private final Map<Version, State> sent = new HashMap<>();
    private final Set<Bytes> leaked = new HashSet<>();
    private final Map<ChannelId, List<State>> leakedStates = new HashMap<>();

    Wiretap(World world, Notary notary, Predicate<Account> isHonest) {
        this.world = world;
        this.notary = notary;
        this.isHonest = isHonest;
    }

    static String name(ChannelId id) {
        return id.toString().substring(0, 4);
    }

    static String describe(Message message) {
        String what = message.getClass().getSimpleName()
                + (message instanceof Message.ToMember about ? " " + name(about.channel()) : "");
        if (message instanceof Message.Propose propose) {
            Incoming proposal = propose.proposal();
            return what + " v" + proposal.base() + ">" + proposal.version() + " "
                    + (proposal.objection() != null
                            ? proposal.objection()
                            : proposal.ops().stream()
                                    .map(op -> op instanceof Op.Pay pay
                                            ? pay.reference()
                                            : op.getClass().getSimpleName())
                                    .toList());
        } else if (message instanceof Message.Accept accept) {
            return what + " v" + accept.version();
        } else if (message instanceof Message.Sync sync) {
            return what + " v" + sync.signed().state().version();
        } else if (message instanceof Message.Finality finality) {
            return what + " v" + finality.signed().state().version() + " "
                    + finality.signed().signatures().stream()
                            .map(signature -> signature.isEmpty() ? 0 : 1)
                            .toList();
        }
        return message instanceof Message.Decline decline ? what + " " + decline.text() : what;
    }

    boolean hasLeaked(Bytes signature) {
        return leaked.contains(signature);
    }

    /** The states of a channel for which the adversary holds an honest signature, oldest first. */
    List<State> leakedStates(ChannelId channel) {
        return leakedStates.getOrDefault(channel, List.of());
    }

    @Override
    public Message pass(Account from, Account to, Message message) {
        for (Bytes signature : signaturesIn(message)) {
            Notary.Signed signed = notary.lookUp(signature);
            if (signed == null || !isHonest.test(signed.signer())) {
                continue;
            }
            boolean isNews = !isHonest.test(to) && leaked.add(signature);
            if (signed.statement() instanceof Statement.Agreement agreement) {
                State state = agreement.state();
                State earlier = state.stage() == State.Stage.FINAL
                        ? null
                        : sent.putIfAbsent(new Version(signed.signer(), signed.channel(), state.version()), state);
                world.require(
                        earlier == null || earlier.equals(state),
                        () -> Party.name(signed.signer()) + " has signed two states at version " + state.version());
                if (isNews) {
                    leakedStates
                            .computeIfAbsent(signed.channel(), id -> new ArrayList<>())
                            .add(state);
                }
            }
        }
        return message;
    }

    private static List<Bytes> signaturesIn(Message message) {
        if (message instanceof Message.Propose propose) {
            return List.of(propose.proposal().signature());
        } else if (message instanceof Message.Accept accept) {
            return List.of(accept.signature());
        } else if (message instanceof Message.Finality finality) {
            return finality.signed().signatures();
        } else if (message instanceof Message.Sync sync) {
            return Stream.concat(sync.signed().signatures().stream(), sync.signed().certificates().stream())
                    .toList();
        }
        return message instanceof Message.Certificates certificates ? certificates.certificates() : List.of();
    }
}
