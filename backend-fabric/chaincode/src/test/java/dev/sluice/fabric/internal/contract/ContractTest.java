package dev.sluice.fabric.internal.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.model.Account;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import java.lang.reflect.Proxy;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import org.hyperledger.fabric.protos.common.ChannelHeader;
import org.hyperledger.fabric.protos.common.Header;
import org.hyperledger.fabric.protos.peer.ChaincodeHeaderExtension;
import org.hyperledger.fabric.protos.peer.ChaincodeID;
import org.hyperledger.fabric.protos.peer.Proposal;
import org.hyperledger.fabric.protos.peer.SignedProposal;
import org.hyperledger.fabric.shim.Chaincode;
import org.hyperledger.fabric.shim.ChaincodeStub;
import org.junit.jupiter.api.Test;

/** What the development network cannot bring about: it has no second chaincode, and is always set up. */
class ContractTest {
    private static final byte[] DEPLOYMENT = Formats.encode(
                    new Deployment("trade", "sluice", "0123", new Asset(Bytes.utf8("EUR"), "EUR", 2)),
                    Deployment::write)
            .toArray();

    @Test
    void aProposalThatWasAddressedToAnotherChaincodeIsRefused() {
        assertThat(status("sluice", DEPLOYMENT).getStatusCode()).isEqualTo(200);
        assertThat(status("wrapper", DEPLOYMENT).getMessage()).contains("through another chaincode");
    }

    @Test
    void nothingWorksBeforeSetup() {
        assertThat(status("sluice", new byte[0]).getMessage()).contains("has not run setup");
    }

    private static Chaincode.Response status(String addressee, byte[] deployment) {
        ChannelHeader channel = ChannelHeader.newBuilder()
                .setExtension(ChaincodeHeaderExtension.newBuilder()
                        .setChaincodeId(ChaincodeID.newBuilder().setName(addressee))
                        .build()
                        .toByteString())
                .build();
        Header header =
                Header.newBuilder().setChannelHeader(channel.toByteString()).build();
        Proposal proposal =
                Proposal.newBuilder().setHeader(header.toByteString()).build();
        Map<String, Object> answers = Map.of(
                "getArgs", List.of(Bytes.utf8("status").toArray()),
                "getState", deployment,
                "getSignedProposal",
                        SignedProposal.newBuilder()
                                .setProposalBytes(proposal.toByteString())
                                .build());
        ChaincodeStub stub = (ChaincodeStub) Proxy.newProxyInstance(
                ChaincodeStub.class.getClassLoader(),
                new Class<?>[] {ChaincodeStub.class},
                (proxy, method, arguments) -> answers.get(method.getName()));
        return new Contract(new Account(Bytes.utf8("issuer")), Map.of(), InstantSource.system()).invoke(stub);
    }
}
