package dev.sluice.node.perun;

import static java.util.concurrent.CompletableFuture.completedFuture;

import dev.sluice.model.Asset;
import dev.sluice.node.config.Aliases;
import dev.sluice.node.config.ChainConfig;
import dev.sluice.node.proto.perun.AddPeerIDReq;
import dev.sluice.node.proto.perun.AddPeerIDResp;
import dev.sluice.node.proto.perun.CloseSessionReq;
import dev.sluice.node.proto.perun.CloseSessionResp;
import dev.sluice.node.proto.perun.DeployAssetERC20Req;
import dev.sluice.node.proto.perun.DeployAssetERC20Resp;
import dev.sluice.node.proto.perun.GetConfigReq;
import dev.sluice.node.proto.perun.GetConfigResp;
import dev.sluice.node.proto.perun.GetPeerIDReq;
import dev.sluice.node.proto.perun.GetPeerIDResp;
import dev.sluice.node.proto.perun.HelpReq;
import dev.sluice.node.proto.perun.HelpResp;
import dev.sluice.node.proto.perun.OpenSessionReq;
import dev.sluice.node.proto.perun.OpenSessionResp;
import dev.sluice.node.proto.perun.PayChInfo;
import dev.sluice.node.proto.perun.PeerID;
import dev.sluice.node.proto.perun.RegisterCurrencyReq;
import dev.sluice.node.proto.perun.RegisterCurrencyResp;
import dev.sluice.node.proto.perun.TimeReq;
import dev.sluice.node.proto.perun.TimeResp;
import dev.sluice.node.rpc.Callers;
import dev.sluice.node.session.Contact;
import dev.sluice.node.session.ContactsFile;
import dev.sluice.node.session.NodeException;
import dev.sluice.node.session.Session;
import dev.sluice.node.session.Sessions;
import dev.sluice.node.session.User;
import dev.sluice.node.session.Users;
import io.grpc.stub.StreamObserver;
import java.time.Instant;
import java.util.List;

/** {@code pb.Payment_API} of perun-node v0.6.2. One adjudicator holds every asset, so it stands in for asset holders. */
public final class PaymentApi extends ChannelCalls {
    private static final String TCP = "tcp";

    private final Sessions sessions;
    private final ChainConfig chain;

    /** Serves these sessions, on a node with these settings. */
    public PaymentApi(Sessions sessions, ChainConfig chain) {
        super(new Calls(sessions, chain));
        this.sessions = sessions;
        this.chain = chain;
    }

    @Override
    public void getConfig(GetConfigReq request, StreamObserver<GetConfigResp> reply) {
        answer(
                reply,
                GetConfigResp.newBuilder()
                        .setChainAddress(Errors.publicUrl(chain))
                        .setAdjudicator(adjudicator(chain))
                        .setAssetETH(adjudicator(chain))
                        .addCommTypes(TCP)
                        .addIdProviderTypes("local")
                        .build());
    }

    @Override
    public void time(TimeReq request, StreamObserver<TimeResp> reply) {
        answer(
                reply,
                TimeResp.newBuilder().setTime(Instant.now().getEpochSecond()).build());
    }

    @Override
    public void help(HelpReq request, StreamObserver<HelpResp> reply) {
        answer(reply, HelpResp.newBuilder().addApis("payment").build());
    }

    @Override
    public void registerCurrency(RegisterCurrencyReq request, StreamObserver<RegisterCurrencyResp> reply) {
        calls.onNode(reply, RegisterCurrencyResp.getDefaultInstance(), errors -> {
            errors.aboutToken(checkAddress(request.getTokenAddr()));
            Asset token = sessions.registerCurrency(Callers.current(), request.getTokenAddr());
            return completedFuture(RegisterCurrencyResp.MsgSuccess.newBuilder().setSymbol(token.symbol()));
        });
    }

    @Override
    public void openSession(OpenSessionReq request, StreamObserver<OpenSessionResp> reply) {
        calls.onNode(reply, OpenSessionResp.getDefaultInstance(), errors -> {
            errors.reading(request.getConfigFile());
            User user = sessions.users().atPath(request.getConfigFile());
            if (!Callers.current().map(user::equals).orElse(true)) {
                throw Users.noSuchFile(request.getConfigFile());
            }
            Session session = sessions.open(user, true);
            return completedFuture(OpenSessionResp.MsgSuccess.newBuilder()
                    .setSessionID(session.id())
                    .addAllRestoredChs(new Translator(session).channels()));
        });
    }

    @Override
    public void closeSession(CloseSessionReq request, StreamObserver<CloseSessionResp> reply) {
        calls.onSession(request.getSessionID(), reply, CloseSessionResp.getDefaultInstance(), (scope, errors) -> {
            List<PayChInfo> open = scope.translator().channels();
            errors.leavingOpen(open);
            sessions.close(scope.session(), request.getForce());
            return completedFuture(CloseSessionResp.MsgSuccess.newBuilder().addAllOpenPayChsInfo(open));
        });
    }

    @Override
    public void addPeerID(AddPeerIDReq request, StreamObserver<AddPeerIDResp> reply) {
        calls.onSession(request.getSessionID(), reply, AddPeerIDResp.getDefaultInstance(), (scope, errors) -> {
            PeerID peer = request.getPeerID();
            if (!peer.getCommType().isEmpty() && !peer.getCommType().equalsIgnoreCase(TCP)) {
                throw new NodeException(
                        NodeException.Kind.INVALID, "commType", peer.getCommType(), "the only supported type is tcp");
            }
            scope.session().addContact(peer.getAlias(), peer.getOffChainAddress(), peer.getCommAddress(), false);
            return completedFuture(AddPeerIDResp.MsgSuccess.newBuilder().setSuccess(true));
        });
    }

    @Override
    public void getPeerID(GetPeerIDReq request, StreamObserver<GetPeerIDResp> reply) {
        calls.onSession(request.getSessionID(), reply, GetPeerIDResp.getDefaultInstance(), (scope, errors) -> {
            Session session = scope.session();
            Contact contact = request.getAlias().equals(Aliases.SELF)
                    ? new Contact(
                            Aliases.SELF,
                            session.client().account().toString(),
                            session.client().asPeer())
                    : session.contacts().get(request.getAlias());
            return completedFuture(GetPeerIDResp.MsgSuccess.newBuilder()
                    .setPeerID(PeerID.newBuilder()
                            .setAlias(contact.alias())
                            .setOffChainAddress(contact.account())
                            .setCommAddress(ContactsFile.formatAddresses(contact.peer()))
                            .setCommType(TCP)));
        });
    }

    @Override
    public void deployAssetERC20(DeployAssetERC20Req request, StreamObserver<DeployAssetERC20Resp> reply) {
        calls.onSession(request.getSessionID(), reply, DeployAssetERC20Resp.getDefaultInstance(), (scope, errors) -> {
            errors.aboutToken(checkAddress(request.getTokenAddr()));
            scope.session().currencies().lookUp(request.getTokenAddr());
            return completedFuture(DeployAssetERC20Resp.MsgSuccess.newBuilder()
                    .setAssetAddr(adjudicator(scope.session().config().chain())));
        });
    }

    private static String checkAddress(String token) {
        if (!token.matches("(0[xX])?([0-9a-fA-F]{2}){1,128}")) {
            throw new NodeException(NodeException.Kind.INVALID, "token", token, "a token's address is hexadecimal");
        }
        return token;
    }

    private static String adjudicator(ChainConfig chain) {
        return chain.settings().getOrDefault("adjudicator", "");
    }

    private static <R> void answer(StreamObserver<R> reply, R response) {
        reply.onNext(response);
        reply.onCompleted();
    }
}
