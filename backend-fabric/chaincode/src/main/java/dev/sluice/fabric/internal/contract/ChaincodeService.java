package dev.sluice.fabric.internal.contract;

import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Properties;
import org.hyperledger.fabric.metrics.Metrics;
import org.hyperledger.fabric.protos.peer.ChaincodeGrpc;
import org.hyperledger.fabric.protos.peer.ChaincodeID;
import org.hyperledger.fabric.protos.peer.ChaincodeMessage;
import org.hyperledger.fabric.shim.Chaincode;
import org.hyperledger.fabric.shim.ChaincodeBase;
import org.hyperledger.fabric.shim.ChaincodeStub;
import org.hyperledger.fabric.shim.impl.InvocationTaskManager;
import org.hyperledger.fabric.traces.Traces;

/**
 * Serves a chaincode to the peers that connect. The shim's own server keeps one handshake state for all peers, so one
 * that connects disturbs the others; here each connection gets a shim of its own.
 */
public final class ChaincodeService extends ChaincodeGrpc.ChaincodeImplBase {
    static {
        Metrics.initialize(new Properties());
        Traces.initialize(new Properties());
    }

    private final Chaincode chaincode;
    private final ChaincodeID id;

    /** A service for the chaincode package with this id. */
    public ChaincodeService(Chaincode chaincode, String packageId) {
        this.chaincode = chaincode;
        this.id = ChaincodeID.newBuilder().setName(packageId).build();
    }

    @Override
    public StreamObserver<ChaincodeMessage> connect(StreamObserver<ChaincodeMessage> peer) {
        // With a handler, gRPC drops an answer to a peer that has gone rather than throwing.
        ((ServerCallStreamObserver<ChaincodeMessage>) peer).setOnCancelHandler(() -> {});
        InvocationTaskManager tasks = InvocationTaskManager.getManager(new Shim(), id);
        tasks.setResponseConsumer(message -> {
            synchronized (peer) {
                peer.onNext(message);
            }
        });
        tasks.register();
        return new StreamObserver<>() {
            @Override
            public void onNext(ChaincodeMessage message) {
                tasks.onChaincodeMessage(message);
            }

            @Override
            public void onError(Throwable cause) {
                abandon(tasks);
            }

            @Override
            public void onCompleted() {
                abandon(tasks);
                synchronized (peer) {
                    peer.onCompleted();
                }
            }
        };
    }

    /** Unless it is interrupted, the shim waits a minute for invocations that the lost peer will never answer. */
    private static void abandon(InvocationTaskManager tasks) {
        Thread.currentThread().interrupt();
        tasks.shutdown();
        Thread.interrupted();
    }

    private final class Shim extends ChaincodeBase {
        @Override
        public Response init(ChaincodeStub stub) {
            return chaincode.init(stub);
        }

        @Override
        public Response invoke(ChaincodeStub stub) {
            return chaincode.invoke(stub);
        }

        @Override
        public Properties getChaincodeConfig() {
            return new Properties();
        }
    }
}
