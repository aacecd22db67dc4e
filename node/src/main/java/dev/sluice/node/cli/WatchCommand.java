package dev.sluice.node.cli;

import dev.sluice.node.proto.v1.Event;
import dev.sluice.node.proto.v1.NodeGrpc.NodeBlockingStub;
import dev.sluice.node.proto.v1.WatchRequest;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import picocli.CommandLine.Command;

@Command(name = "watch", description = "Prints payments, offers and changes of channels as they happen.")
final class WatchCommand extends ClientCommand {
    @Override
    void run(Connection node) {
        NodeBlockingStub stub = timeLeft()
                .map(left -> node.blocking().withDeadlineAfter(left.toMillis(), TimeUnit.MILLISECONDS))
                .orElseGet(node::blocking);
        try {
            Iterator<Event> events = stub.watch(WatchRequest.getDefaultInstance());
            while (events.hasNext()) {
                Event event = events.next();
                if (!print(event, List.of(Display.event(event)))) {
                    return;
                }
            }
            throw new Failure(Failure.Exit.UNAVAILABLE, "the session has closed");
        } catch (StatusRuntimeException e) {
            if (e.getStatus().getCode() != Status.Code.DEADLINE_EXCEEDED) {
                throw Failure.ofCall(e, node.target(), false);
            }
        }
    }
}
