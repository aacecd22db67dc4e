package dev.sluice.node.cli;

import dev.sluice.node.proto.v1.ChannelList;
import dev.sluice.node.proto.v1.CloseSessionRequest;
import dev.sluice.node.proto.v1.GetSessionRequest;
import dev.sluice.node.proto.v1.OpenSessionRequest;
import dev.sluice.node.proto.v1.SessionInfo;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "session",
        description = "Shows the user's account, addresses and balances on chain; opens or closes the session.",
        subcommands = {SessionCommand.Open.class, SessionCommand.Close.class})
final class SessionCommand extends ClientCommand {
    @Override
    void run(Connection node) {
        SessionInfo info = ask(
                node,
                stub -> stub.getSession(
                        GetSessionRequest.newBuilder().setWithBalances(true).build()));
        print(info, Display.session(info));
    }

    @Command(name = "open", description = "Opens the session. Its channels come back.")
    static final class Open extends ClientCommand {
        @Override
        boolean needsSession() {
            return false;
        }

        @Override
        void run(Connection node) {
            SessionInfo info = ask(node, stub -> stub.openSession(OpenSessionRequest.getDefaultInstance()));
            print(info, Display.session(info));
        }
    }

    @Command(name = "close", description = "Closes the session.")
    static final class Close extends ClientCommand {
        @Option(names = "--force", description = "Even with open channels. Only watchtowers defend those meanwhile.")
        private boolean force;

        @Override
        void run(Connection node) {
            ChannelList open = ask(
                    node,
                    stub -> stub.closeSession(
                            CloseSessionRequest.newBuilder().setForce(force).build()));
            print(open, List.of("The session is closed, with " + open.getChannelsCount() + " open channel(s)."));
        }
    }
}
