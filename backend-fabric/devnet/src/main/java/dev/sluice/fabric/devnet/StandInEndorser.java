package dev.sluice.fabric.devnet;

import com.google.protobuf.ByteString;
import dev.sluice.fabric.internal.client.Member;
import dev.sluice.fabric.internal.common.P256;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import org.hyperledger.fabric.protos.common.BlockchainInfo;
import org.hyperledger.fabric.protos.common.ChannelHeader;
import org.hyperledger.fabric.protos.common.Header;
import org.hyperledger.fabric.protos.msp.SerializedIdentity;
import org.hyperledger.fabric.protos.peer.ChaincodeAction;
import org.hyperledger.fabric.protos.peer.ChaincodeHeaderExtension;
import org.hyperledger.fabric.protos.peer.ChaincodeInput;
import org.hyperledger.fabric.protos.peer.ChaincodeInvocationSpec;
import org.hyperledger.fabric.protos.peer.ChaincodeMessage;
import org.hyperledger.fabric.protos.peer.ChaincodeProposalPayload;
import org.hyperledger.fabric.protos.peer.Endorsement;
import org.hyperledger.fabric.protos.peer.EndorserGrpc;
import org.hyperledger.fabric.protos.peer.Proposal;
import org.hyperledger.fabric.protos.peer.ProposalResponse;
import org.hyperledger.fabric.protos.peer.ProposalResponsePayload;
import org.hyperledger.fabric.protos.peer.Response;
import org.hyperledger.fabric.protos.peer.SignedProposal;
import org.jspecify.annotations.Nullable;

/** One stand-in peer's endorser. Like Fabric 2.5, it takes a proposal with any timestamp. */
final class StandInEndorser extends EndorserGrpc.EndorserImplBase {
    static final int FIRST_ERROR_STATUS = 400;

    private static final int OK = 200;
    private static final int FAULT = 500;

    private final Site site;
    private final Member peer;
    private final Membership membership;
    private final StandInLedger ledger;
    private volatile @Nullable ChaincodeLink link;

    StandInEndorser(Site site, Membership membership, StandInLedger ledger) {
        this.site = site;
        this.peer = site.member(site.folder.resolve("msp"));
        this.membership = membership;
        this.ledger = ledger;
    }

    /** The hash that ties an endorsement to its proposal. */
    static ByteString proposalHash(Header header, ByteString payload) {
        return ByteString.copyFrom(Membership.sha256(header.getChannelHeader()
                        .concat(header.getSignatureHeader())
                        .concat(payload))
                .toArray());
    }

    String mspId() {
        return site.authority.mspId();
    }

    void start() {
        link = new ChaincodeLink(site);
    }

    void stop() {
        ChaincodeLink old = link;
        link = null;
        if (old != null) {
            old.close();
        }
    }

    @Override
    public void processProposal(SignedProposal request, StreamObserver<ProposalResponse> caller) {
        Rpc.answer(caller, () -> process(request));
    }

    ProposalResponse process(SignedProposal signed) {
        Proposal proposal = Rpc.parse(Proposal.parser(), signed.getProposalBytes());
        Header header = Rpc.parse(Header.parser(), proposal.getHeader());
        ChannelHeader channel = membership.admit(header, signed.getProposalBytes(), signed.getSignature());
        String name = Rpc.parse(ChaincodeHeaderExtension.parser(), channel.getExtension())
                .getChaincodeId()
                .getName();
        ChaincodeProposalPayload payload = Rpc.parse(ChaincodeProposalPayload.parser(), proposal.getPayload());
        ChaincodeInput input = Rpc.parse(ChaincodeInvocationSpec.parser(), payload.getInput())
                .getChaincodeSpec()
                .getInput();
        ChaincodeLink running = link;
        if (running == null) {
            return unendorsed(FAULT, "the peer is down");
        } else if (name.equals("qscc") && input.getArgsList().contains(ByteString.copyFromUtf8("GetChainInfo"))) {
            BlockchainInfo info =
                    BlockchainInfo.newBuilder().setHeight(ledger.height()).build();
            return ProposalResponse.newBuilder()
                    .setResponse(Response.newBuilder().setStatus(OK).setPayload(info.toByteString()))
                    .build();
        } else if (!name.equals(Network.CHAINCODE)) {
            return unendorsed(FAULT, "chaincode " + name + " not found");
        }
        Simulation simulation = new Simulation(ledger.state());
        ChaincodeMessage transaction = ChaincodeMessage.newBuilder()
                .setType(ChaincodeMessage.Type.TRANSACTION)
                .setChannelId(channel.getChannelId())
                .setTxid(channel.getTxId())
                .setPayload(input.toByteString())
                .setProposal(signed)
                .build();
        try {
            return endorse(
                    running.execute(transaction, simulation), simulation, proposalHash(header, proposal.getPayload()));
        } catch (ExecutionException | TimeoutException e) {
            return unendorsed(FAULT, "error in simulation: " + e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return unendorsed(FAULT, "the peer is stopping");
        }
    }

    private ProposalResponse endorse(ChaincodeMessage last, Simulation simulation, ByteString proposalHash) {
        if (last.getType() == ChaincodeMessage.Type.ERROR) {
            return unendorsed(FAULT, "error in simulation: " + last.getPayload().toStringUtf8());
        }
        Response response = Rpc.parse(Response.parser(), last.getPayload());
        if (response.getStatus() >= FIRST_ERROR_STATUS) {
            return unendorsed(response.getStatus(), response.getMessage());
        }
        ChaincodeAction.Builder action =
                ChaincodeAction.newBuilder().setResponse(response).setResults(simulation.readWriteSet());
        if (last.hasChaincodeEvent()) {
            action.setEvents(last.getChaincodeEvent().toBuilder()
                    .setChaincodeId(Network.CHAINCODE)
                    .setTxId(last.getTxid())
                    .build()
                    .toByteString());
        }
        ByteString result = ProposalResponsePayload.newBuilder()
                .setProposalHash(proposalHash)
                .setExtension(action.build().toByteString())
                .build()
                .toByteString();
        ByteString endorser = SerializedIdentity.newBuilder()
                .setMspid(mspId())
                .setIdBytes(ByteString.copyFrom(peer.certificate().toArray()))
                .build()
                .toByteString();
        byte[] signature = P256.toDer(peer.wallet().accountKey().sign(Membership.sha256(result.concat(endorser))));
        return ProposalResponse.newBuilder()
                .setResponse(response)
                .setPayload(result)
                .setEndorsement(
                        Endorsement.newBuilder().setEndorser(endorser).setSignature(ByteString.copyFrom(signature)))
                .build();
    }

    private static ProposalResponse unendorsed(int status, String message) {
        return ProposalResponse.newBuilder()
                .setResponse(Response.newBuilder().setStatus(status).setMessage(message))
                .build();
    }
}
