package dev.sluice.node.cli;

import dev.sluice.node.proto.v1.ChannelInfo;
import dev.sluice.node.proto.v1.Money;
import dev.sluice.node.proto.v1.OpenChannelRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "open", description = "Offers a channel, and waits until it is open.")
final class OpenCommand extends ClientCommand {
    @Parameters(index = "0", paramLabel = "PEER", description = "The contact's alias.")
    private String peer = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "AMOUNT", description = "What you put in. " + AMOUNT_HELP)
    private List<Money> deposits = new ArrayList<>();

    @Option(names = "--peer-deposit", paramLabel = "AMOUNT", description = "What the peer is asked to put in.")
    private List<Money> peerDeposits = new ArrayList<>();

    @Option(
            names = "--challenge",
            paramLabel = "DURATION",
            description = "How long either end has to answer a dispute. Default: the session's setting, or 24h.")
    private @Nullable Duration challenge;

    @Option(
            names = "--via",
            paramLabel = "HUB",
            description = "Make it a virtual channel through this contact. Repeat it for a longer path.")
    private List<String> via = new ArrayList<>();

    @Option(names = "--max-fee", paramLabel = "AMOUNT", description = "The most to pay the hubs. Default: nothing.")
    private List<Money> maxFees = new ArrayList<>();

    @Option(
            names = "--loan",
            paramLabel = "DURATION",
            description = "How long a virtual channel may last. Default: 7d.")
    private @Nullable Duration loan;

    @Option(names = "--sub", description = "Make it a sub-channel of your ledger channel with the peer.")
    private boolean sub;

    @Override
    void run(Connection node) {
        OpenChannelRequest request = OpenChannelRequest.newBuilder()
                .setPeer(peer)
                .addAllDeposits(deposits)
                .addAllPeerDeposits(peerDeposits)
                .setChallengeSeconds(seconds(challenge))
                .addAllVia(via)
                .addAllMaxFees(maxFees)
                .setLoanSeconds(seconds(loan))
                .setSubChannel(sub)
                .build();
        ChannelInfo channel = act(node, peer, stub -> stub.openChannel(request));
        print(channel, Display.channels(List.of(channel)));
    }

    /** Zero means the default, so less than a second counts as one. */
    private static long seconds(@Nullable Duration duration) {
        return duration == null ? 0 : Math.max(1, duration.toSeconds());
    }
}
