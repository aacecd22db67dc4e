package dev.sluice.fabric.devnet;

import com.google.protobuf.Any;
import com.google.rpc.Code;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.protobuf.StatusProto;
import io.grpc.stub.StreamObserver;
import java.util.List;
import org.hyperledger.fabric.protos.common.Envelope;
import org.hyperledger.fabric.protos.common.Header;
import org.hyperledger.fabric.protos.common.Payload;
import org.hyperledger.fabric.protos.gateway.CommitStatusRequest;
import org.hyperledger.fabric.protos.gateway.CommitStatusResponse;
import org.hyperledger.fabric.protos.gateway.EndorseRequest;
import org.hyperledger.fabric.protos.gateway.EndorseResponse;
import org.hyperledger.fabric.protos.gateway.ErrorDetail;
import org.hyperledger.fabric.protos.gateway.EvaluateRequest;
import org.hyperledger.fabric.protos.gateway.EvaluateResponse;
import org.hyperledger.fabric.protos.gateway.GatewayGrpc;
import org.hyperledger.fabric.protos.gateway.SignedCommitStatusRequest;
import org.hyperledger.fabric.protos.gateway.SubmitRequest;
import org.hyperledger.fabric.protos.gateway.SubmitResponse;
import org.hyperledger.fabric.protos.peer.ChaincodeActionPayload;
import org.hyperledger.fabric.protos.peer.ChaincodeEndorsedAction;
import org.hyperledger.fabric.protos.peer.Proposal;
import org.hyperledger.fabric.protos.peer.ProposalResponse;
import org.hyperledger.fabric.protos.peer.Response;
import org.hyperledger.fabric.protos.peer.SignedProposal;
import org.hyperledger.fabric.protos.peer.Transaction;
import org.hyperledger.fabric.protos.peer.TransactionAction;

/** A stand-in peer's gateway. A transaction needs the same result from every organisation. */
final class StandInGateway extends GatewayGrpc.GatewayImplBase {
    private final List<StandInEndorser> endorsers;
    private final Membership membership;
    private final StandInLedger ledger;

    StandInGateway(List<StandInEndorser> endorsers, Membership membership, StandInLedger ledger) {
        this.endorsers = endorsers;
        this.membership = membership;
        this.ledger = ledger;
    }

    @Override
    public void evaluate(EvaluateRequest request, StreamObserver<EvaluateResponse> caller) {
        Rpc.answer(caller, () -> {
            StandInEndorser endorser = of(request.getTargetOrganizationsList()).get(0);
            return EvaluateResponse.newBuilder()
                    .setResult(ask(endorser, request.getProposedTransaction()).getResponse())
                    .build();
        });
    }

    @Override
    public void endorse(EndorseRequest request, StreamObserver<EndorseResponse> caller) {
        Rpc.answer(caller, () -> {
            ChaincodeEndorsedAction.Builder action = ChaincodeEndorsedAction.newBuilder();
            for (StandInEndorser endorser : of(request.getEndorsingOrganizationsList())) {
                ProposalResponse response = ask(endorser, request.getProposedTransaction());
                if (action.getEndorsementsCount() > 0
                        && !action.getProposalResponsePayload().equals(response.getPayload())) {
                    throw aborted(endorser, "ProposalResponsePayloads do not match");
                }
                action.setProposalResponsePayload(response.getPayload()).addEndorsements(response.getEndorsement());
            }
            return EndorseResponse.newBuilder()
                    .setPreparedTransaction(assemble(request.getProposedTransaction(), action.build()))
                    .build();
        });
    }

    @Override
    public void submit(SubmitRequest request, StreamObserver<SubmitResponse> caller) {
        Rpc.answer(caller, () -> {
            ledger.order(request.getPreparedTransaction());
            return SubmitResponse.getDefaultInstance();
        });
    }

    @Override
    public void commitStatus(SignedCommitStatusRequest signed, StreamObserver<CommitStatusResponse> caller) {
        Rpc.answerLater(caller, () -> {
            CommitStatusRequest request = Rpc.parse(CommitStatusRequest.parser(), signed.getRequest());
            membership.admit(request.getChannelId(), request.getIdentity(), signed.getRequest(), signed.getSignature());
            return ledger.status(request.getTransactionId());
        });
    }

    private List<StandInEndorser> of(List<String> organisations) {
        List<StandInEndorser> chosen = endorsers.stream()
                .filter(endorser -> organisations.isEmpty() || organisations.contains(endorser.mspId()))
                .toList();
        if (chosen.isEmpty()) {
            throw Rpc.refusal(Status.FAILED_PRECONDITION, "no peers available in " + organisations);
        }
        return chosen;
    }

    private static ProposalResponse ask(StandInEndorser endorser, SignedProposal proposal) {
        ProposalResponse answer = endorser.process(proposal);
        Response response = answer.getResponse();
        if (response.getStatus() >= StandInEndorser.FIRST_ERROR_STATUS) {
            throw aborted(endorser, "chaincode response " + response.getStatus() + ", " + response.getMessage());
        }
        return answer;
    }

    private static StatusRuntimeException aborted(StandInEndorser endorser, String why) {
        return StatusProto.toStatusRuntimeException(com.google.rpc.Status.newBuilder()
                .setCode(Code.ABORTED_VALUE)
                .setMessage("an endorser did not go along")
                .addDetails(Any.pack(ErrorDetail.newBuilder()
                        .setMspId(endorser.mspId())
                        .setMessage(why)
                        .build()))
                .build());
    }

    private static Envelope assemble(SignedProposal signed, ChaincodeEndorsedAction endorsed) {
        Proposal proposal = Rpc.parse(Proposal.parser(), signed.getProposalBytes());
        Header header = Rpc.parse(Header.parser(), proposal.getHeader());
        ChaincodeActionPayload action = ChaincodeActionPayload.newBuilder()
                .setChaincodeProposalPayload(proposal.getPayload())
                .setAction(endorsed)
                .build();
        Transaction transaction = Transaction.newBuilder()
                .addActions(TransactionAction.newBuilder()
                        .setHeader(header.getSignatureHeader())
                        .setPayload(action.toByteString()))
                .build();
        return Envelope.newBuilder()
                .setPayload(Payload.newBuilder()
                        .setHeader(header)
                        .setData(transaction.toByteString())
                        .build()
                        .toByteString())
                .build();
    }
}
