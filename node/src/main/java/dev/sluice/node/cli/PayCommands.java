package dev.sluice.node.cli;

import dev.sluice.node.config.Companions;
import dev.sluice.node.proto.v1.Money;
import dev.sluice.node.proto.v1.PayRequest;
import dev.sluice.node.proto.v1.PayResponse;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that move money inside a channel. */
final class PayCommands {
    private PayCommands() {}

    private abstract static class Transfer extends ClientCommand {
        private static final int ID_BYTES = 12;

        @Parameters(index = "0", paramLabel = "CHANNEL", description = CHANNEL_HELP)
        private String channel = "";

        @Parameters(index = "1..*", arity = "1..*", paramLabel = "AMOUNT", description = AMOUNT_HELP)
        private List<Money> amounts = new ArrayList<>();

        @Option(names = "--reference", paramLabel = "TEXT", description = "Tells the peer what it is for.")
        private String reference = "";

        @Option(
                names = "--id",
                paramLabel = "TEXT",
                description =
                        "With the same id, the command can be repeated and moves the money once. Default: a new one.")
        private @Nullable String id;

        abstract PayRequest.Builder start(List<Money> money);

        @Override
        void run(Connection node) {
            if (id != null && id.isEmpty()) {
                throw new IllegalArgumentException("--id is empty");
            }
            PayRequest request = start(amounts)
                    .setChannel(channel)
                    .setReference(reference)
                    .setId(id == null ? Companions.randomHex(ID_BYTES) : id)
                    .build();
            PayResponse response;
            try {
                response = act(node, channel, stub -> stub.pay(request));
            } catch (Failure e) {
                throw e.exit() != Failure.Exit.IN_DOUBT
                        ? e
                        : new Failure(
                                e.exit(),
                                e.getMessage()
                                        + ". It may still take effect; to find out safely, repeat the command with --id "
                                        + request.getId());
            }
            List<String> lines = new ArrayList<>(List.of(Display.payment(response.getPayment())));
            lines.addAll(Display.channels(List.of(response.getChannel())));
            print(response, lines);
        }
    }

    @Command(name = "pay", description = "Pays the peer of a channel.")
    static final class Pay extends Transfer {
        @Override
        PayRequest.Builder start(List<Money> money) {
            return PayRequest.newBuilder().addAllPay(money);
        }
    }

    @Command(name = "request", description = "Asks the peer of a channel to pay, and waits for its answer.")
    static final class Request extends Transfer {
        @Override
        PayRequest.Builder start(List<Money> money) {
            return PayRequest.newBuilder().addAllRequest(money);
        }
    }
}
