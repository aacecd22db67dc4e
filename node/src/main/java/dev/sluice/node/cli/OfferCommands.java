package dev.sluice.node.cli;

import dev.sluice.node.proto.v1.AnswerOfferRequest;
import dev.sluice.node.proto.v1.AnswerOfferResponse;
import dev.sluice.node.proto.v1.ListOffersRequest;
import dev.sluice.node.proto.v1.OfferList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands for what waits for the user's answer. */
final class OfferCommands {
    private static final String OFFER_HELP = "The offer's id, or the peer's alias if it has just one waiting.";

    private OfferCommands() {}

    @Command(
            name = "offers",
            description = "Lists the offers of channels and the requests for payment that wait for an answer.")
    static final class Offers extends ClientCommand {
        @Option(names = "--wait", description = "Wait until there is one.")
        private boolean wait;

        @Override
        void run(Connection node) {
            OfferList offers = list(node);
            while (wait && offers.getOffersCount() == 0) {
                pause();
                if (timeLeft().filter(left -> left.toSeconds() < 1).isPresent()) {
                    break;
                }
                offers = list(node);
            }
            print(offers, Display.offers(offers.getOffersList()));
        }

        private OfferList list(Connection node) {
            return ask(node, stub -> stub.listOffers(ListOffersRequest.getDefaultInstance()));
        }
    }

    @Command(name = "accept", description = "Accepts an offer or a request, putting in what it asks for.")
    static final class Accept extends ClientCommand {
        @Parameters(paramLabel = "OFFER", description = OFFER_HELP)
        private String offer = "";

        @Override
        void run(Connection node) {
            String peer =
                    ask(node, stub -> stub.listOffers(ListOffersRequest.getDefaultInstance())).getOffersList().stream()
                            .filter(waiting -> waiting.getId().equals(offer))
                            .map(waiting -> waiting.getPeer())
                            .findFirst()
                            .orElse(offer);
            AnswerOfferRequest request = AnswerOfferRequest.newBuilder()
                    .setOffer(offer)
                    .setAccept(true)
                    .build();
            AnswerOfferResponse response = act(node, peer, stub -> stub.answerOffer(request));
            print(response, Display.channels(List.of(response.getChannel())));
        }
    }

    @Command(name = "refuse", description = "Refuses an offer or a request.")
    static final class Refuse extends ClientCommand {
        @Parameters(paramLabel = "OFFER", description = OFFER_HELP)
        private String offer = "";

        @Option(names = "--reason", paramLabel = "TEXT", description = "What to tell the peer.")
        private String reason = "";

        @Override
        void run(Connection node) {
            AnswerOfferRequest request = AnswerOfferRequest.newBuilder()
                    .setOffer(offer)
                    .setReason(reason)
                    .build();
            AnswerOfferResponse response = ask(node, stub -> stub.answerOffer(request));
            print(response, List.of("Refused " + response.getOffer().getId() + "."));
        }
    }
}
