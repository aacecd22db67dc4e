package dev.sluice.fabric.internal.client;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.fabric.internal.common.Functions;
import dev.sluice.fabric.internal.common.P256;
import dev.sluice.model.Bytes;
import io.grpc.CallOptions;
import io.grpc.ClientInterceptor;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.hyperledger.fabric.client.FilteredBlockEventsRequest;
import org.hyperledger.fabric.client.Gateway;
import org.hyperledger.fabric.client.GatewayException;
import org.hyperledger.fabric.client.Network;
import org.hyperledger.fabric.client.Proposal;
import org.hyperledger.fabric.client.identity.Identity;
import org.hyperledger.fabric.protos.common.BlockchainInfo;
import org.hyperledger.fabric.protos.common.Envelope;
import org.hyperledger.fabric.protos.gateway.ProposedTransaction;
import org.hyperledger.fabric.protos.peer.DeliverGrpc;
import org.hyperledger.fabric.protos.peer.DeliverResponse;
import org.hyperledger.fabric.protos.peer.EndorserGrpc;
import org.hyperledger.fabric.protos.peer.Response;
import org.hyperledger.fabric.protos.peer.SignedProposal;
import org.jspecify.annotations.Nullable;

/**
 * One member's link to one peer. Transactions go through the peer's gateway. Queries go to its endorser, because the
 * gateway may pass them on to a peer that lags, or that belongs to someone else.
 */
public final class Connection implements AutoCloseable {
    /** How long the peer may take over any one answer. */
    static final long CALL_SECONDS = 15;

    private static final int OK = 200;
    private static final int MAX_QUOTED_LENGTH = 600;

    private final Config config;
    private final Member member;
    private final Transport transport;
    private final Gateway gateway;
    private final Network network;

    /** A link that connects when it is first used. */
    public Connection(Config config, Member member, ClientInterceptor... interceptors) {
        this.config = config;
        this.member = member;
        this.transport = new Transport(config.peer(), config.tlsCa(), config.tlsName(), interceptors);
        this.gateway = Gateway.newInstance()
                .connection(transport.channel())
                .identity(new Identity() {
                    @Override
                    public String getMspId() {
                        return member.holder().mspId();
                    }

                    @Override
                    public byte[] getCredentials() {
                        return member.certificate().toArray();
                    }
                })
                .signer(this::sign)
                .evaluateOptions(Connection::limited)
                .endorseOptions(Connection::limited)
                .submitOptions(Connection::limited)
                .commitStatusOptions(Connection::limited)
                .connect();
        this.network = gateway.getNetwork(config.channel());
    }

    /** The settings. */
    public Config config() {
        return config;
    }

    /** The gateway. */
    public Gateway gateway() {
        return gateway;
    }

    /** A new proposal, with a transaction id of its own. */
    public Proposal propose(Request request) {
        return network.getContract(config.chaincode())
                .newProposal(request.function())
                .addArguments(request.arguments().stream().map(Bytes::toArray).toArray(byte[][]::new))
                .build();
    }

    /** The peer's answer, with nothing put on the ledger. Throws {@link ChainException}. */
    public Bytes query(Request request) {
        return Bytes.of(ask(request.what(), propose(request)));
    }

    /** The number of blocks that the peer has committed. Throws {@link ChainException}. */
    public long height() {
        return heightIn(ask("the query of the ledger's height", chainInfo().build()));
    }

    /** The same, at a peer of another organisation. */
    long heightAt(String mspId) {
        try {
            return heightIn(chainInfo().setEndorsingOrganizations(mspId).build().evaluate());
        } catch (GatewayException e) {
            throw unavailable("the cross-check with " + mspId + " failed: " + explain(e), e);
        }
    }

    /** Streams filtered blocks from this number on, until the returned action is run. */
    Runnable blocks(long first, StreamObserver<DeliverResponse> observer) {
        FilteredBlockEventsRequest request =
                network.newFilteredBlockEventsRequest().startBlock(first).build();
        Envelope signed;
        try {
            signed = Envelope.parseFrom(request.getBytes()).toBuilder()
                    .setSignature(ByteString.copyFrom(sign(request.getDigest())))
                    .build();
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("the gateway library made a request that does not decode", e);
        }
        ClientCallStreamObserver<Envelope> call = (ClientCallStreamObserver<Envelope>)
                DeliverGrpc.newStub(transport.channel()).deliverFiltered(observer);
        call.onNext(signed);
        return () -> call.cancel("no longer needed", null);
    }

    @Override
    public void close() {
        gateway.close();
        transport.close();
    }

    static ChainException unavailable(String message, @Nullable Throwable cause) {
        return new ChainException(Reason.UNAVAILABLE, message, cause);
    }

    /** The gateway's words, and those of each peer or orderer behind it. */
    static String explain(GatewayException failure) {
        return quote(explain(failure.getStatus())
                + failure.getDetails().stream()
                        .map(detail -> "; " + detail.getMspId() + ": " + detail.getMessage())
                        .collect(Collectors.joining()));
    }

    static String explain(Status status) {
        Throwable cause = status.getCause();
        return quote(status.getCode()
                + (status.getDescription() == null ? "" : ", " + status.getDescription())
                + (cause == null ? "" : ", " + cause.getMessage()));
    }

    private static String quote(String foreign) {
        return foreign.substring(0, Math.min(foreign.length(), MAX_QUOTED_LENGTH))
                .replaceAll("\\p{C}", " ");
    }

    private Proposal.Builder chainInfo() {
        return network.getContract("qscc").newProposal("GetChainInfo").addArguments(config.channel());
    }

    private static long heightIn(byte[] answer) {
        try {
            return BlockchainInfo.parseFrom(answer).getHeight();
        } catch (InvalidProtocolBufferException e) {
            throw unavailable("the peer's answer about the ledger's height does not decode", e);
        }
    }

    private byte[] ask(String what, Proposal proposal) {
        String failed = what + " failed at the peer " + config.peer().getAuthority() + ": ";
        Response response;
        try {
            SignedProposal signed = ProposedTransaction.parseFrom(proposal.getBytes()).getProposal().toBuilder()
                    .setSignature(ByteString.copyFrom(sign(proposal.getDigest())))
                    .build();
            response = EndorserGrpc.newBlockingStub(transport.channel())
                    .withDeadlineAfter(CALL_SECONDS, TimeUnit.SECONDS)
                    .processProposal(signed)
                    .getResponse();
        } catch (StatusRuntimeException e) {
            reconnectAfter(e.getStatus());
            throw unavailable(failed + explain(e.getStatus()), e);
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalStateException("the gateway library made a proposal that does not decode", e);
        }
        if (response.getStatus() == OK) {
            return response.getPayload().toByteArray();
        }
        String message = quote(response.getMessage());
        throw Functions.refusal("the chaincode refused " + what, message)
                .filter(refusal -> response.getStatus() == Functions.REFUSED)
                .orElseGet(() -> unavailable(failed + message, null));
    }

    /** Left alone, gRPC waits up to two minutes between attempts, and keeps a connection that has gone silent. */
    private void reconnectAfter(Status status) {
        if (status.getCode() == Status.Code.DEADLINE_EXCEEDED) {
            transport.channel().enterIdle();
        } else {
            transport.channel().resetConnectBackoff();
        }
    }

    private byte[] sign(byte[] digest) {
        return P256.toDer(member.wallet().accountKey().sign(Bytes.of(digest)));
    }

    private static CallOptions limited(CallOptions options) {
        return options.withDeadlineAfter(CALL_SECONDS, TimeUnit.SECONDS);
    }
}
