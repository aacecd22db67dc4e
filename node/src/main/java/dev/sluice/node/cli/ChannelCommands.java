package dev.sluice.node.cli;

import com.google.common.util.concurrent.ListenableFuture;
import dev.sluice.node.proto.v1.ChannelInfo;
import dev.sluice.node.proto.v1.ChannelList;
import dev.sluice.node.proto.v1.CloseChannelRequest;
import dev.sluice.node.proto.v1.GetChannelRequest;
import dev.sluice.node.proto.v1.ListChannelsRequest;
import dev.sluice.node.proto.v1.Money;
import dev.sluice.node.proto.v1.MoveFundsRequest;
import dev.sluice.node.proto.v1.NodeGrpc.NodeFutureStub;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that show channels, and move money between a channel and the chain. */
final class ChannelCommands {
    private ChannelCommands() {}

    @Command(name = "channels", description = "Lists the channels that are not closed, or shows one.")
    static final class Channels extends ClientCommand {
        @Parameters(
                arity = "0..1",
                paramLabel = "CHANNEL",
                description = CHANNEL_HELP + " A closed one needs its whole id.")
        private @Nullable String channel;

        @Override
        void run(Connection node) {
            if (channel == null) {
                ChannelList list = ask(node, stub -> stub.listChannels(ListChannelsRequest.getDefaultInstance()));
                print(list, Display.channels(list.getChannelsList()));
            } else {
                GetChannelRequest request =
                        GetChannelRequest.newBuilder().setChannel(channel).build();
                ChannelInfo info = ask(node, stub -> stub.getChannel(request));
                print(info, Display.channels(List.of(info)));
            }
        }
    }

    private abstract static class Change extends ClientCommand {
        @Parameters(index = "0", paramLabel = "CHANNEL", description = CHANNEL_HELP)
        String channel = "";

        abstract ListenableFuture<ChannelInfo> send(NodeFutureStub stub);

        @Override
        void run(Connection node) {
            ChannelInfo info = act(node, channel, this::send);
            print(info, Display.channels(List.of(info)));
        }
    }

    private abstract static class MoveFunds extends Change {
        @Parameters(index = "1", paramLabel = "AMOUNT", description = AMOUNT_HELP)
        private Money amount = Money.getDefaultInstance();

        MoveFundsRequest request() {
            return MoveFundsRequest.newBuilder()
                    .setChannel(channel)
                    .setAmount(amount)
                    .build();
        }
    }

    @Command(name = "topup", description = "Deposits more into a ledger channel.")
    static final class TopUp extends MoveFunds {
        @Override
        ListenableFuture<ChannelInfo> send(NodeFutureStub stub) {
            return stub.topUp(request());
        }
    }

    @Command(name = "withdraw", description = "Takes money out of a ledger channel, which stays open.")
    static final class Withdraw extends MoveFunds {
        @Override
        ListenableFuture<ChannelInfo> send(NodeFutureStub stub) {
            return stub.withdraw(request());
        }
    }

    @Command(name = "close", description = "Closes a channel, and waits until it has paid out.")
    static final class Close extends Change {
        @Option(
                names = "--force",
                description = "Start a dispute without waiting for the peer. It takes the challenge period.")
        private boolean force;

        @Override
        ListenableFuture<ChannelInfo> send(NodeFutureStub stub) {
            return stub.closeChannel(CloseChannelRequest.newBuilder()
                    .setChannel(channel)
                    .setForce(force)
                    .build());
        }
    }
}
