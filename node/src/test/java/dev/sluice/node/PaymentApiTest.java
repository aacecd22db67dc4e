package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.model.Asset;
import dev.sluice.node.daemon.DevNetwork;
import dev.sluice.node.proto.perun.AddPeerIDReq;
import dev.sluice.node.proto.perun.BalInfo;
import dev.sluice.node.proto.perun.ClosePayChReq;
import dev.sluice.node.proto.perun.CloseSessionReq;
import dev.sluice.node.proto.perun.CloseSessionResp;
import dev.sluice.node.proto.perun.DeployAssetERC20Req;
import dev.sluice.node.proto.perun.ErrorCategory;
import dev.sluice.node.proto.perun.ErrorCode;
import dev.sluice.node.proto.perun.GetConfigReq;
import dev.sluice.node.proto.perun.GetConfigResp;
import dev.sluice.node.proto.perun.GetPayChInfoReq;
import dev.sluice.node.proto.perun.GetPayChsInfoReq;
import dev.sluice.node.proto.perun.GetPeerIDReq;
import dev.sluice.node.proto.perun.HelpReq;
import dev.sluice.node.proto.perun.MsgError;
import dev.sluice.node.proto.perun.OpenPayChReq;
import dev.sluice.node.proto.perun.OpenPayChResp;
import dev.sluice.node.proto.perun.OpenSessionReq;
import dev.sluice.node.proto.perun.OpenSessionResp;
import dev.sluice.node.proto.perun.PayChInfo;
import dev.sluice.node.proto.perun.Payment;
import dev.sluice.node.proto.perun.Payment_APIGrpc;
import dev.sluice.node.proto.perun.PeerID;
import dev.sluice.node.proto.perun.RegisterCurrencyReq;
import dev.sluice.node.proto.perun.RespondPayChProposalReq;
import dev.sluice.node.proto.perun.RespondPayChProposalResp;
import dev.sluice.node.proto.perun.RespondPayChUpdateReq;
import dev.sluice.node.proto.perun.RespondPayChUpdateResp;
import dev.sluice.node.proto.perun.SendPayChUpdateReq;
import dev.sluice.node.proto.perun.SendPayChUpdateResp;
import dev.sluice.node.proto.perun.SubPayChProposalsReq;
import dev.sluice.node.proto.perun.SubPayChProposalsResp;
import dev.sluice.node.proto.perun.SubPayChUpdatesResp;
import dev.sluice.node.proto.perun.SubpayChUpdatesReq;
import dev.sluice.node.proto.perun.TimeReq;
import dev.sluice.node.proto.perun.UnsubPayChProposalsReq;
import dev.sluice.node.proto.perun.UnsubPayChUpdatesReq;
import dev.sluice.node.session.Sessions;
import dev.sluice.sim.SimChain;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Calls the node as perun-node's command line does: in plain text, with no token. */
@Timeout(300)
class PaymentApiTest {
    @TempDir
    Path root;

    private DevNetwork network;
    private Wire wire;
    private Payment_APIGrpc.Payment_APIBlockingStub api;
    private Payment_APIGrpc.Payment_APIFutureStub later;
    private String alice;
    private String bob;
    private Iterator<SubPayChProposalsResp> bobsProposals;

    @BeforeEach
    void start() {
        Map<String, Map<String, ?>> users = Map.of(
                "alice",
                Map.of("listen", NodeProcess.freeAddress()),
                "bob",
                Map.of("listen", NodeProcess.freeAddress()));
        network = new DevNetwork(root, users, Map.of(), true);
        Sessions sessions = network.daemon().sessions();
        sessions.list().forEach(session -> sessions.close(session, false));
        wire = new Wire(network.daemon());
        api = Payment_APIGrpc.newBlockingStub(wire.anonymous);
        later = Payment_APIGrpc.newFutureStub(wire.anonymous);
        alice = openSession("alice").getSessionID();
        bob = openSession("bob").getSessionID();
    }

    @AfterEach
    void stop() {
        wire.close();
        network.close();
    }

    @Test
    void aChannelIsOpenedPaidInBothDirectionsAndClosed() throws Exception {
        Future<OpenPayChResp> opening = propose(List.of("bob", "self"), "SIM", "2", "1");
        SubPayChProposalsResp.Notify proposal = nextProposal();
        assertThat(proposal.getOpeningBalInfo()).isEqualTo(table(List.of("alice", "self"), "SIM", "1", "2"));
        assertThat(proposal.getChallengeDurSecs())
                .isEqualTo(Math.max(
                        10, network.session("bob").shortestChallengePeriod().toSeconds()));
        assertThat(proposal.getExpiry()).isGreaterThan(Instant.now().getEpochSecond());
        String id = respond(proposal, true).getMsgSuccess().getOpenedPayChInfo().getChID();
        assertThat(id).matches("[0-9a-f]{64}");
        assertThat(opening.get().getMsgSuccess().getOpenedPayChInfo())
                .isEqualTo(PayChInfo.newBuilder()
                        .setChID(id)
                        .setVersion("0")
                        .setBalInfo(table(List.of("self", "bob"), "SIM", "1", "2"))
                        .build());

        Iterator<SubPayChUpdatesResp> updates = updates(bob, id);
        Future<SendPayChUpdateResp> paying = send(id, "bob", "0.5");
        SubPayChUpdatesResp.Notify update = updates.next().getNotify();
        assertThat(update.getUpdateID())
                .isEqualTo(id + "_" + update.getProposedPayChInfo().getVersion());
        assertThat(row(update.getProposedPayChInfo())).containsExactly("0.5", "2.5");
        assertThat(paying).isNotDone();
        assertThat(respond(id, update, true).getMsgSuccess().getUpdatedPayChInfo())
                .isEqualTo(update.getProposedPayChInfo());
        assertThat(row(paying.get().getMsgSuccess().getUpdatedPayChInfo())).containsExactly("0.5", "2.5");

        Future<SendPayChUpdateResp> asking = send(id, "self", "5e-18");
        respond(id, updates.next().getNotify(), true);
        assertThat(row(asking.get().getMsgSuccess().getUpdatedPayChInfo()))
                .containsExactly("0.500000000000000005", "2.499999999999999995");

        PayChInfo closed = api.closePayCh(ClosePayChReq.newBuilder()
                        .setSessionID(alice)
                        .setChID(id)
                        .build())
                .getMsgSuccess()
                .getClosedPayChInfo();
        SubPayChUpdatesResp.Notify last = updates.next().getNotify();
        assertThat(last.getType()).isEqualTo(SubPayChUpdatesResp.Notify.ChUpdateType.closed);
        assertThat(last.getUpdateID()).isEqualTo(id + "_" + closed.getVersion() + "_closed");
        assertThat(updates.hasNext()).isFalse();
        assertThat(api.getPayChInfo(GetPayChInfoReq.newBuilder()
                                .setSessionID(alice)
                                .setChID(id)
                                .build())
                        .getMsgSuccess()
                        .getPayChInfo())
                .isEqualTo(closed);
        assertThat(send(id, "bob", "0.1").get().getError().getCode()).isEqualTo(ErrorCode.ErrFailedPreCondition);
        assertThat(network.session("bob")
                        .client()
                        .onChainBalance(network.chain().nativeAsset())
                        .toDecimal())
                .isEqualTo("1000.499999999999999995");
    }

    @Test
    void refusalsNameThePeerAndMoveNothing() throws Exception {
        Future<OpenPayChResp> opening = propose(List.of("self", "bob"), "SIM", "1", "1");
        assertThat(respond(nextProposal(), false).hasMsgSuccess()).isTrue();
        MsgError refusal = opening.get().getError();
        assertThat(refusal.getCode()).isEqualTo(ErrorCode.ErrPeerRejected);
        assertThat(refusal.getCategory()).isEqualTo(ErrorCategory.ParticipantError);
        assertThat(refusal.getErrInfoPeerRejected().getPeerAlias()).isEqualTo("bob");

        String id = open("SIM");
        Future<SendPayChUpdateResp> paying = send(id, "bob", "0.5");
        SubPayChUpdatesResp.Notify update = updates(bob, id).next().getNotify();
        assertThat(row(respond(id, update, false).getMsgSuccess().getUpdatedPayChInfo()))
                .containsExactly("1", "1");
        assertThat(paying.get().getError().getErrInfoPeerRejected().getReason()).contains("rejected by user");
        assertThat(respond(id, update, true)
                        .getError()
                        .getErrInfoResourceNotFound()
                        .getType())
                .isEqualTo("update");
    }

    @Test
    void paymentsSentTogetherEachGetAVersionOfTheirOwn() throws Exception {
        String id = open("SIM");
        Iterator<SubPayChUpdatesResp> updates = updates(bob, id);
        List<Future<SendPayChUpdateResp>> payments =
                List.of(send(id, "bob", "0.25"), send(id, "bob", "0.25"), send(id, "bob", "0.25"));
        for (String left : List.of("0.75", "0.5", "0.25")) {
            SubPayChUpdatesResp.Notify update = updates.next().getNotify();
            assertThat(row(respond(id, update, true).getMsgSuccess().getUpdatedPayChInfo()))
                    .startsWith(left);
        }
        for (Future<SendPayChUpdateResp> payment : payments) {
            assertThat(payment.get().hasMsgSuccess()).isTrue();
        }
    }

    @Test
    void aLateAnswerIsToldThatItIsLate() throws Exception {
        closeSession(bob, false);
        Files.writeString(network.sessionFile("bob"), "responseTimeout: 3s\n", StandardOpenOption.APPEND);
        bob = openSession("bob").getSessionID();
        bobsProposals = api.subPayChProposals(
                SubPayChProposalsReq.newBuilder().setSessionID(bob).build());
        api.time(TimeReq.getDefaultInstance());
        propose(List.of("self", "bob"), "SIM", "1", "1");
        SubPayChProposalsResp.Notify proposal = nextProposal();

        Shell.patiently().until(() -> Instant.now().getEpochSecond() > proposal.getExpiry());
        MsgError late = respond(proposal, true).getError();
        assertThat(late.getCode()).isEqualTo(ErrorCode.ErrUserResponseTimedOut);
        assertThat(late.getErrInfoUserResponseTimedOut().getExpiry()).isEqualTo(proposal.getExpiry());
    }

    @Test
    void aSilentPeerAnUnfundedChannelAndALostChainHaveTheirCodes() throws Exception {
        closeSession(alice, false);
        Files.writeString(network.sessionFile("alice"), "fundingTimeout: 2s\n", StandardOpenOption.APPEND);
        alice = openSession("alice").getSessionID();
        SimChain chain = (SimChain) network.chain();
        try (SimChain.Fault held =
                chain.holdTransactions(network.session("bob").client().account())) {
            Future<OpenPayChResp> opening = propose(List.of("self", "bob"), "SIM", "1", "1");
            later.respondPayChProposal(answer(nextProposal(), true));
            assertThat(opening.get().getError().getErrInfoPeerNotFunded().getPeerAlias())
                    .isEqualTo("bob");
        }
        Asset token = chain.newToken("USD", 2);
        try (SimChain.Fault outage = chain.outage()) {
            assertThat(api.registerCurrency(register(token.id().toString()))
                            .getError()
                            .getCode())
                    .isEqualTo(ErrorCode.ErrChainNotReachable);
        }
        closeSession(alice, true);
        Files.writeString(network.sessionFile("alice"), "responseTimeout: 1s\n", StandardOpenOption.APPEND);
        alice = openSession("alice").getSessionID();
        MsgError silence =
                propose(List.of("self", "hub"), "SIM", "1", "0").get().getError();
        assertThat(silence.getErrInfoPeerRequestTimedOut().getTimeout()).isEqualTo("1s");
    }

    @Test
    void aSessionWithChannelsClosesOnlyByForceAndGetsThemBack() throws Exception {
        String id = open("SIM");
        MsgError refusal = closeSession(bob, false).getError();
        assertThat(refusal.getCode()).isEqualTo(ErrorCode.ErrFailedPreCondition);
        assertThat(refusal.getErrInfoFailedPreCondUnclosedChs().getChs(0).getChID())
                .isEqualTo(id);

        List<PayChInfo> open = closeSession(bob, true).getMsgSuccess().getOpenPayChsInfoList();
        assertThat(bobsProposals.hasNext()).isFalse();
        GetPayChsInfoReq.Builder list = GetPayChsInfoReq.newBuilder();
        assertThat(api.getPayChsInfo(list.setSessionID(bob).build())
                        .getError()
                        .getErrInfoResourceNotFound()
                        .getType())
                .isEqualTo("session");

        OpenSessionResp.MsgSuccess reopened = openSession("bob");
        assertThat(reopened.getSessionID()).isNotEqualTo(bob);
        assertThat(reopened.getRestoredChsList()).hasSize(1).isEqualTo(open);
        assertThat(api.getPayChsInfo(list.setSessionID(reopened.getSessionID()).build())
                        .getMsgSuccess()
                        .getOpenPayChsInfoList())
                .isEqualTo(open);
    }

    @Test
    void aSessionAndAChannelHaveOneSubscriberEach() throws Exception {
        String id = open("SIM");
        assertThatThrownBy(() -> api.subPayChProposals(SubPayChProposalsReq.newBuilder()
                                .setSessionID(bob)
                                .build())
                        .next())
                .hasMessageContaining("has a subscriber already");
        UnsubPayChProposalsReq noProposals =
                UnsubPayChProposalsReq.newBuilder().setSessionID(bob).build();
        assertThat(api.unsubPayChProposals(noProposals).getMsgSuccess().getSuccess())
                .isTrue();
        assertThat(bobsProposals.hasNext()).isFalse();
        assertThat(api.unsubPayChProposals(noProposals)
                        .getError()
                        .getErrInfoResourceNotFound()
                        .getType())
                .isEqualTo("proposalsSub");

        send(id, "bob", "0.5");
        Shell.patiently().until(() -> !network.session("bob").payments().list().isEmpty());
        Iterator<SubPayChUpdatesResp> first = updates(bob, id);
        SubPayChUpdatesResp queued = first.next();
        assertThatThrownBy(() -> updates(bob, id).next()).hasMessageContaining("has a subscriber already");
        UnsubPayChUpdatesReq noUpdates =
                UnsubPayChUpdatesReq.newBuilder().setSessionID(bob).setChID(id).build();
        assertThat(api.unsubPayChUpdates(noUpdates).getMsgSuccess().getSuccess())
                .isTrue();
        assertThat(first.hasNext()).isFalse();
        assertThat(api.unsubPayChUpdates(noUpdates)
                        .getError()
                        .getErrInfoResourceNotFound()
                        .getType())
                .isEqualTo("updatesSub");
        assertThat(updates(bob, id).next()).isEqualTo(queued);
    }

    @Test
    void aTokenIsRegisteredBeforeAnySessionAndUsedByItsSymbol() throws Exception {
        String token = network.chain().newToken("USD", 2).id().toString();
        closeSession(alice, false);
        closeSession(bob, false);
        assertThat(api.registerCurrency(register(token)).getMsgSuccess().getSymbol())
                .isEqualTo("USD");
        alice = openSession("alice").getSessionID();
        bob = openSession("bob").getSessionID();

        assertThat(api.registerCurrency(register(token))
                        .getError()
                        .getErrInfoResourceExists()
                        .getId())
                .isEqualTo("USD");
        assertThat(api.registerCurrency(register("0x77")).getError().getCode())
                .isEqualTo(ErrorCode.ErrInvalidContracts);
        assertThat(api.registerCurrency(register("USD!"))
                        .getError()
                        .getErrInfoInvalidArgument()
                        .getName())
                .isEqualTo("token");
        DeployAssetERC20Req.Builder deploy = DeployAssetERC20Req.newBuilder().setSessionID(alice);
        assertThat(api.deployAssetERC20(deploy.setTokenAddr(token).build()).hasMsgSuccess())
                .isTrue();
        assertThat(api.deployAssetERC20(deploy.setTokenAddr("0x77").build())
                        .getError()
                        .getCode())
                .isEqualTo(ErrorCode.ErrInvalidContracts);
        assertThat(network.session("bob")
                        .channel(open("USD"))
                        .terms()
                        .assets()
                        .get(0)
                        .id())
                .hasToString(token);
    }

    @Test
    void badArgumentsAreNamed() throws Exception {
        assertThat(propose(List.of("self", "eve"), "SIM", "1", "1")
                        .get()
                        .getError()
                        .getErrInfoResourceNotFound()
                        .getType())
                .isEqualTo("peerID");
        assertThat(propose(List.of("self", "bob"), "EUR", "1", "1")
                        .get()
                        .getError()
                        .getErrInfoResourceNotFound()
                        .getType())
                .isEqualTo("currency");
        assertThat(argument(
                        propose(List.of("bob", "hub"), "SIM", "1", "1").get().getError()))
                .isEqualTo("peerAlias");
        assertThat(argument(propose(List.of("self", "bob"), "SIM", "1").get().getError()))
                .isEqualTo("amount");
        assertThat(send("zz", "bob", "1")
                        .get()
                        .getError()
                        .getErrInfoResourceNotFound()
                        .getType())
                .isEqualTo("channel");
        String id = open("SIM");
        for (String amount : List.of("0", "-1", "1e-19", "1e999", "lots", "1.5")) {
            assertThat(argument(send(id, "bob", amount).get().getError()))
                    .as(amount)
                    .isEqualTo("amount");
        }
        assertThat(argument(send(id, "hub", "1").get().getError())).isEqualTo("payee");

        Files.writeString(root.resolve("bad.yaml"), "alias: x\nresponseTimeout: soon\n");
        MsgError config = api.openSession(
                        OpenSessionReq.newBuilder().setConfigFile("bad.yaml").build())
                .getError();
        assertThat(config.getCode()).isEqualTo(ErrorCode.ErrInvalidConfig);
        assertThat(config.getMessage()).contains("bad.yaml:2: responseTimeout");
    }

    @Test
    void peersAreAddedOnceAndTheNodeDescribesItself() {
        PeerID carol = PeerID.newBuilder()
                .setAlias("carol")
                .setOffChainAddress("0x" + "ab".repeat(20))
                .setCommAddress("127.0.0.1:1")
                .setCommType("tcp")
                .build();
        AddPeerIDReq.Builder add = AddPeerIDReq.newBuilder().setSessionID(alice);
        GetPeerIDReq.Builder get = GetPeerIDReq.newBuilder().setAlias("carol");
        assertThat(api.addPeerID(add.setPeerID(carol).build()).getMsgSuccess().getSuccess())
                .isTrue();
        assertThat(api.addPeerID(add.build()).getError().getCode()).isEqualTo(ErrorCode.ErrResourceExists);
        assertThat(argument(api.addPeerID(add.setPeerID(carol.toBuilder().setCommAddress("127.0.0.1:2"))
                                .build())
                        .getError()))
                .isEqualTo("peerAlias");
        assertThat(argument(api.addPeerID(add.setPeerID(carol.toBuilder().setOffChainAddress("carol"))
                                .build())
                        .getError()))
                .isEqualTo("offChainAddress");
        assertThat(api.getPeerID(get.setSessionID(alice).build())
                        .getMsgSuccess()
                        .getPeerID())
                .isEqualTo(carol);
        assertThat(api.getPeerID(get.setSessionID(bob).build()).getError().getCode())
                .isEqualTo(ErrorCode.ErrResourceNotFound);
        assertThat(api.getPeerID(get.setAlias("self").build())
                        .getMsgSuccess()
                        .getPeerID()
                        .getOffChainAddress())
                .isEqualTo(network.session("bob").client().account().toString());

        long before = Instant.now().getEpochSecond();
        assertThat(api.time(TimeReq.getDefaultInstance()).getTime())
                .isBetween(before, Instant.now().getEpochSecond() + 1);
        assertThat(api.help(HelpReq.getDefaultInstance()).getApisList()).containsExactly("payment");
        GetConfigResp config = api.getConfig(GetConfigReq.getDefaultInstance());
        assertThat(config.getChainAddress()).startsWith("sim://127.0.0.1:");
        assertThat(config.getCommTypesList()).containsExactly("tcp");
    }

    private OpenSessionResp.MsgSuccess openSession(String user) {
        OpenSessionResp response = api.openSession(OpenSessionReq.newBuilder()
                .setConfigFile(user + "/session.yaml")
                .build());
        assertThat(response.hasMsgSuccess()).as(response.toString()).isTrue();
        return response.getMsgSuccess();
    }

    private CloseSessionResp closeSession(String session, boolean force) {
        return api.closeSession(CloseSessionReq.newBuilder()
                .setSessionID(session)
                .setForce(force)
                .build());
    }

    private String open(String currency) throws Exception {
        Future<OpenPayChResp> opening = propose(List.of("self", "bob"), currency, "1", "1");
        respond(nextProposal(), true);
        return opening.get().getMsgSuccess().getOpenedPayChInfo().getChID();
    }

    private Future<OpenPayChResp> propose(List<String> parts, String currency, String... balances) {
        return later.openPayCh(OpenPayChReq.newBuilder()
                .setSessionID(alice)
                .setOpeningBalInfo(table(parts, currency, balances))
                .setChallengeDurSecs(10)
                .build());
    }

    private SubPayChProposalsResp.Notify nextProposal() {
        if (bobsProposals == null) {
            bobsProposals = api.subPayChProposals(
                    SubPayChProposalsReq.newBuilder().setSessionID(bob).build());
        }
        return bobsProposals.next().getNotify();
    }

    private RespondPayChProposalResp respond(SubPayChProposalsResp.Notify proposal, boolean accept) {
        return api.respondPayChProposal(answer(proposal, accept));
    }

    private RespondPayChProposalReq answer(SubPayChProposalsResp.Notify proposal, boolean accept) {
        return RespondPayChProposalReq.newBuilder()
                .setSessionID(bob)
                .setProposalID(proposal.getProposalID())
                .setAccept(accept)
                .build();
    }

    private Iterator<SubPayChUpdatesResp> updates(String session, String channel) {
        return api.subPayChUpdates(SubpayChUpdatesReq.newBuilder()
                .setSessionID(session)
                .setChID(channel)
                .build());
    }

    private Future<SendPayChUpdateResp> send(String channel, String payee, String amount) {
        return later.sendPayChUpdate(SendPayChUpdateReq.newBuilder()
                .setSessionID(alice)
                .setChID(channel)
                .addPayments(
                        Payment.newBuilder().setCurrency("SIM").setPayee(payee).setAmount(amount))
                .build());
    }

    private RespondPayChUpdateResp respond(String channel, SubPayChUpdatesResp.Notify update, boolean accept) {
        return api.respondPayChUpdate(RespondPayChUpdateReq.newBuilder()
                .setSessionID(bob)
                .setChID(channel)
                .setUpdateID(update.getUpdateID())
                .setAccept(accept)
                .build());
    }

    private static RegisterCurrencyReq register(String token) {
        return RegisterCurrencyReq.newBuilder().setTokenAddr(token).build();
    }

    private static BalInfo table(List<String> parts, String currency, String... balances) {
        return BalInfo.newBuilder()
                .addAllParts(parts)
                .addCurrencies(currency)
                .addBals(BalInfo.bal.newBuilder().addAllBal(List.of(balances)))
                .build();
    }

    private static List<String> row(PayChInfo channel) {
        return channel.getBalInfo().getBals(0).getBalList();
    }

    private static String argument(MsgError error) {
        assertThat(error.getCode()).as(error.toString()).isEqualTo(ErrorCode.ErrInvalidArgument);
        assertThat(error.getCategory()).isEqualTo(ErrorCategory.ClientError);
        return error.getErrInfoInvalidArgument().getName();
    }
}
