package dev.sluice.fabric.devnet;

import dev.sluice.fabric.internal.client.Transport;
import io.grpc.Context;
import io.grpc.stub.StreamObserver;
import java.net.URI;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.hyperledger.fabric.protos.peer.ChaincodeGrpc;
import org.hyperledger.fabric.protos.peer.ChaincodeMessage;
import org.hyperledger.fabric.protos.peer.ChaincodeMessage.Type;
import org.jspecify.annotations.Nullable;

/** A stand-in peer's side of the shim's protocol. Like a peer, it connects again when it next needs the service. */
final class ChaincodeLink implements AutoCloseable {
    static final String PACKAGE_ID = Network.CHAINCODE + ":stand-in";

    private static final long PATIENCE_SECONDS = 30;

    private final Transport transport;
    private @Nullable Session session;

    ChaincodeLink(Site site) {
        transport = new Transport(
                URI.create("grpcs://" + Ports.address(site.chaincodePort)), site.tlsCa(), Optional.empty());
    }

    /** Runs a transaction, and returns the chaincode's last message. */
    ChaincodeMessage execute(ChaincodeMessage transaction, Simulation simulation)
            throws InterruptedException, ExecutionException, TimeoutException {
        Session current = session();
        current.ready.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        if (current.running.putIfAbsent(transaction.getTxid(), simulation) != null) {
            throw new ExecutionException(new IllegalStateException("that transaction id is running already"));
        }
        try {
            current.send(transaction);
            return simulation.outcome.applyToEither(current.lost, last -> last).get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } finally {
            current.running.remove(transaction.getTxid());
        }
    }

    @Override
    public void close() {
        transport.close();
    }

    private synchronized Session session() {
        if (session == null || session.lost.isDone()) {
            transport.channel().resetConnectBackoff();
            // The stream must outlive the call that needs it first.
            Context caller = Context.ROOT.attach();
            try {
                session = new Session();
            } finally {
                Context.ROOT.detach(caller);
            }
        }
        return session;
    }

    private final class Session implements StreamObserver<ChaincodeMessage> {
        private final CompletableFuture<Void> ready = new CompletableFuture<>();
        private final CompletableFuture<ChaincodeMessage> lost = new CompletableFuture<>();
        private final Map<String, Simulation> running = new ConcurrentHashMap<>();
        private final StreamObserver<ChaincodeMessage> chaincode;

        Session() {
            // The service speaks first, and the answer must wait for this field.
            synchronized (this) {
                chaincode = ChaincodeGrpc.newStub(transport.channel()).connect(this);
            }
        }

        synchronized void send(ChaincodeMessage message) {
            chaincode.onNext(message);
        }

        @Override
        public void onNext(ChaincodeMessage message) {
            Simulation simulation = running.get(message.getTxid());
            if (message.getType() == Type.REGISTER) {
                send(ChaincodeMessage.newBuilder().setType(Type.REGISTERED).build());
                send(ChaincodeMessage.newBuilder().setType(Type.READY).build());
                ready.complete(null);
            } else if (message.getType() == Type.COMPLETED || message.getType() == Type.ERROR) {
                if (simulation != null) {
                    simulation.outcome.complete(message);
                }
            } else {
                // A run that was given up still needs its answers, or it would hold one of the shim's threads.
                send((simulation == null ? new Simulation(new WorldState()) : simulation).answer(message));
            }
        }

        @Override
        public void onError(Throwable cause) {
            lost.completeExceptionally(cause);
            ready.completeExceptionally(cause);
        }

        @Override
        public void onCompleted() {
            onError(new IllegalStateException("the chaincode ended the stream"));
        }
    }
}
