package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.ConfigException;
import dev.sluice.error.StoreException;
import dev.sluice.node.config.Endpoint;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.Passwords;
import dev.sluice.node.daemon.Daemon;
import dev.sluice.node.daemon.DevNetwork;
import dev.sluice.node.proto.perun.ErrorCode;
import dev.sluice.node.proto.perun.GetPayChsInfoReq;
import dev.sluice.node.proto.perun.OpenSessionReq;
import dev.sluice.node.proto.perun.OpenSessionResp;
import dev.sluice.node.proto.perun.Payment_APIGrpc;
import dev.sluice.node.proto.perun.RegisterCurrencyReq;
import dev.sluice.node.proto.perun.TimeReq;
import dev.sluice.node.proto.v1.Event;
import dev.sluice.node.proto.v1.ListChannelsRequest;
import dev.sluice.node.proto.v1.NodeGrpc;
import dev.sluice.node.proto.v1.OpenSessionRequest;
import dev.sluice.node.proto.v1.WatchRequest;
import dev.sluice.node.session.Session;
import dev.sluice.sim.SimChain;
import io.grpc.Channel;
import io.grpc.health.v1.HealthCheckRequest;
import io.grpc.health.v1.HealthCheckResponse.ServingStatus;
import io.grpc.health.v1.HealthGrpc;
import io.grpc.reflection.v1.ServerReflectionGrpc;
import io.grpc.reflection.v1.ServerReflectionRequest;
import io.grpc.reflection.v1.ServiceResponse;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.security.KeyStore;
import java.util.Base64;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Tokens, TLS, confinement, health and stopping. */
@Timeout(300)
class DaemonTest {
    // The system reads this as 127.0.0.1, but the node does not take it for loopback.
    private static final String NOT_KNOWN_AS_LOOPBACK = "[::ffff:127.0.0.1]:0";

    @TempDir
    Path root;

    private DevNetwork network;
    private Wire wire;

    @AfterEach
    void stop() {
        wire.close();
        network.close();
    }

    @Test
    void bothServicesNeedATokenButHealthAndReflectionDoNot() throws Exception {
        start(Map.of(), false);
        assertThatThrownBy(() -> Payment_APIGrpc.newBlockingStub(wire.anonymous).time(TimeReq.getDefaultInstance()))
                .hasMessageStartingWith("UNAUTHENTICATED");
        assertThatThrownBy(() -> listChannels(wire.anonymous)).hasMessageStartingWith("UNAUTHENTICATED");
        assertThat(health(wire)).isEqualTo(ServingStatus.SERVING);

        var reflection = ServerReflectionGrpc.newBlockingV2Stub(wire.anonymous).serverReflectionInfo();
        reflection.write(
                ServerReflectionRequest.newBuilder().setListServices("").build());
        assertThat(reflection.read().getListServicesResponse().getServiceList())
                .extracting(ServiceResponse::getName)
                .contains("pb.Payment_API", "sluice.v1.Node", "grpc.reflection.v1alpha.ServerReflection");
    }

    @Test
    void noAuthOpensOnlyPerunNodesServiceAndOnlyOnLoopback() {
        start(Map.of(), true);
        assertThat(open(wire.anonymous, "alice/session.yaml").hasMsgSuccess()).isTrue();
        assertThatThrownBy(() -> listChannels(wire.anonymous)).hasMessageStartingWith("UNAUTHENTICATED");

        NodeConfig elsewhere = nodeConfig().withApi(Endpoint.parse(NOT_KNOWN_AS_LOOPBACK));
        assertThatThrownBy(() -> new Daemon(elsewhere, Passwords.NONE, true)).hasMessageContaining("loopback only");
        assertThatThrownBy(() -> new Daemon(elsewhere, Passwords.NONE, false))
                .hasMessageContaining("needs tls.certificate");
    }

    @Test
    void aTokenReachesNothingOfAnotherUser() {
        start(Map.of(), false);
        Channel alice = wire.as(network.sessionFile("alice"));
        var api = Payment_APIGrpc.newBlockingStub(alice);
        assertThat(open(alice, "alice/session.yaml").getMsgSuccess().getSessionID())
                .isEqualTo(network.session("alice").id());
        assertThat(open(alice, "bob/session.yaml").getError().getCode()).isEqualTo(ErrorCode.ErrInvalidArgument);
        GetPayChsInfoReq bobs = GetPayChsInfoReq.newBuilder()
                .setSessionID(network.session("bob").id())
                .build();
        assertThat(api.getPayChsInfo(bobs).getError().getCode()).isEqualTo(ErrorCode.ErrResourceNotFound);

        String token = network.chain().newToken("USD", 2).id().toString();
        api.registerCurrency(
                RegisterCurrencyReq.newBuilder().setTokenAddr(token).build());
        assertThat(network.session("alice").currencies().list()).hasSize(2);
        assertThat(network.session("bob").currencies().list()).hasSize(1);
    }

    @Test
    void replacingATokenFileRevokesTheOldTokenAndACopiedTokenServesNobody() throws IOException {
        start(Map.of(), false);
        Channel old = wire.as(network.sessionFile("alice"));
        listChannels(old);
        Files.writeString(root.resolve("dev/alice/session.token"), "n".repeat(40));
        assertThatThrownBy(() -> listChannels(old)).hasMessageStartingWith("UNAUTHENTICATED");
        Shell.patiently().ignoreExceptions().until(() -> listChannels(wire.as(network.sessionFile("alice"))) == 0);

        Files.writeString(root.resolve("dev/alice/session.token"), "m".repeat(40));
        Files.writeString(root.resolve("dev/bob/session.token"), "m".repeat(40));
        Files.writeString(root.resolve("dev/hub/session.token"), "h".repeat(40));
        Shell.patiently()
                .until(() ->
                        network.daemon().sessions().withToken("h".repeat(40)).isPresent());
        assertThat(network.daemon().sessions().withToken("m".repeat(40))).isEmpty();
    }

    @Test
    void aClientsPathCannotLeaveTheSessionFolder() throws IOException {
        start(Map.of(), true);
        Path outside = Files.copy(network.sessionFile("alice"), root.resolve("outside.yaml"));
        Files.createSymbolicLink(root.resolve("dev/link.yaml"), outside);
        Files.createSymbolicLink(root.resolve("dev/up"), root);

        for (String path : List.of(
                "../outside.yaml", outside.toString(), "link.yaml", "up/outside.yaml", "missing.yaml", "a\0b", "")) {
            assertThat(open(wire.anonymous, path)
                            .getError()
                            .getErrInfoInvalidArgument()
                            .getName())
                    .as(path)
                    .isEqualTo("configFile");
        }
        assertThat(network.daemon().sessions().list()).hasSize(3);
    }

    @Test
    void tlsServesAnAddressBeyondLoopbackToClientsThatTrustIt() throws Exception {
        start(Map.of("tls", certificate(), "api", NOT_KNOWN_AS_LOOPBACK, "metrics", NOT_KNOWN_AS_LOOPBACK), false);
        String address = "127.0.0.1:" + network.daemon().apiAddress().port();
        Shell alice = Shell.of(network.sessionFile("alice"));

        assertThat(alice.ok("channels", "--node", address, "--ca", root.resolve("cert.pem")))
                .contains("No channels");
        assertThat(alice.fails(4, "channels", "--node", "tls://" + address)).contains("certification path");
        alice.fails(4, "channels", "--node", address);
        assertThat(network.daemon().statusUrl().orElseThrow()).startsWith("https://");
    }

    @Test
    void metricsCountSessionsChannelsPaymentsAndCalls() throws IOException {
        start(Map.of("metrics", "127.0.0.1:0"), false);
        Shell alice = Shell.of(network.sessionFile("alice"));
        alice.ok("open", "hub", 1);
        alice.ok("pay", "hub", "0.5");

        Shell.patiently()
                .untilAsserted(() -> assertThat(get(network.daemon(), "/metrics"))
                        .contains(
                                "sluice_sessions{state=\"open\"} 3.0",
                                "sluice_channels{phase=\"open\"} 2.0",
                                "sluice_payments_total{direction=\"sent\"} 1.0",
                                "sluice_payments_total{direction=\"received\"} 1.0",
                                "sluice_calls_seconds_count{method=\"sluice.v1.Node/Pay\",status=\"OK\"} 1")
                        .doesNotContain("alice"));
        assertThat(get(network.daemon(), "/readyz")).startsWith("200");
        assertThat(get(network.daemon(), "/other")).startsWith("404");
    }

    @Test
    void aHubOpensAtStartUnlistedAndTheNodeIsNotReadyUntilItsChainAnswers() throws IOException {
        start(Map.of("metrics", "127.0.0.1:0"), false);
        network.daemon().close();
        Path file = root.resolve("dev/node.yaml");
        Files.writeString(file, Files.readString(file).replaceAll("(?m)^(sessions:|- .*)\n", ""));
        String token = network.chain().newToken("USD", 2).id().toString();
        Files.writeString(network.sessionFile("hub"), "tokens: " + token + "\n", StandardOpenOption.APPEND);

        var outage = ((SimChain) network.chain()).outage();
        try (Daemon daemon = new Daemon(nodeConfig().withApi(Endpoint.parse("127.0.0.1:0")), Passwords.NONE, false);
                Wire again = new Wire(daemon)) {
            assertThat(get(daemon, "/healthz")).startsWith("200");
            assertThat(get(daemon, "/readyz")).startsWith("503");
            assertThat(health(again)).isEqualTo(ServingStatus.NOT_SERVING);
            outage.close();
            Shell.patiently().until(() -> health(again) == ServingStatus.SERVING);
            assertThat(daemon.sessions().list()).extracting(Session::alias).containsExactly("hub");
        }
    }

    @Test
    void aSecondNodeOnTheSameEmbeddedStoreOrPortDoesNotStart() throws IOException {
        start(Map.of(), false);
        assertThatThrownBy(() -> new Daemon(nodeConfig(), Passwords.NONE, false))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("cannot serve the API");
        NodeConfig otherPort = nodeConfig().withApi(Endpoint.parse("127.0.0.1:0"));
        assertThatThrownBy(() -> new Daemon(otherPort, Passwords.NONE, false)).isInstanceOf(StoreException.class);
        assertThat(Shell.of(network.sessionFile("alice")).ok("channels")).contains("No channels");
    }

    @Test
    void aUserHasALimitedNumberOfWatchesThatCostsOtherUsersNothing() {
        start(Map.of(), false);
        for (int i = 0; i < 32; i++) {
            assertThat(watch("alice").next().hasSession()).isTrue();
        }
        assertThatThrownBy(() -> watch("alice").next()).hasMessageStartingWith("RESOURCE_EXHAUSTED");
        assertThat(watch("bob").next().hasSession()).isTrue();
    }

    @Test
    void oneUsersStuckCallsHoldUpNoOtherUser() throws IOException {
        start(Map.of(), false);
        network.daemon().close();
        Path stuck = Files.writeString(root.resolve("dev/stuck.yaml"), "keystore: node.yaml");
        CompletableFuture<Optional<String>> password = new CompletableFuture<>();
        try (Daemon daemon = new Daemon(
                        nodeConfig().withApi(Endpoint.parse("127.0.0.1:0")), alias -> password.join(), false);
                Wire again = new Wire(daemon)) {
            try {
                var calls = NodeGrpc.newFutureStub(again.as(stuck));
                for (int i = 0; i < 100; i++) {
                    calls.openSession(OpenSessionRequest.getDefaultInstance());
                }
                Shell.patiently().until(() -> password.getNumberOfDependents() > 0);
                assertThat(Shell.of(network.sessionFile("bob")).ok("channels")).contains("No channels");
            } finally {
                password.complete(Optional.empty());
            }
        }
    }

    @Test
    void stoppingEndsStreamsAndLeavesNoThread() {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        start(Map.of("metrics", "127.0.0.1:0"), false);
        Iterator<Event> events = watch("alice");
        events.next();

        network.close();

        assertThat(events.hasNext()).isFalse();
        wire.close();
        Shell.patiently()
                .untilAsserted(() -> assertThat(Thread.getAllStackTraces().keySet())
                        .filteredOn(thread -> !before.contains(thread))
                        .extracting(Thread::getName)
                        .noneMatch(name -> name.matches("(?i).*(sluice|http-dispatcher|grpc-.*elg).*")));
    }

    private void start(Map<String, ?> nodeKeys, boolean noAuth) {
        network = new DevNetwork(root.resolve("dev"), Map.of("alice", Map.of(), "bob", Map.of()), nodeKeys, noAuth);
        wire = new Wire(network.daemon());
    }

    private NodeConfig nodeConfig() {
        return NodeConfig.read(root.resolve("dev/node.yaml"));
    }

    private Iterator<Event> watch(String user) {
        return NodeGrpc.newBlockingStub(wire.as(network.sessionFile(user))).watch(WatchRequest.getDefaultInstance());
    }

    private static int listChannels(Channel channel) {
        return NodeGrpc.newBlockingStub(channel)
                .listChannels(ListChannelsRequest.getDefaultInstance())
                .getChannelsCount();
    }

    private static OpenSessionResp open(Channel channel, String path) {
        return Payment_APIGrpc.newBlockingStub(channel)
                .openSession(OpenSessionReq.newBuilder().setConfigFile(path).build());
    }

    private static ServingStatus health(Wire wire) {
        return HealthGrpc.newBlockingStub(wire.anonymous)
                .check(HealthCheckRequest.getDefaultInstance())
                .getStatus();
    }

    private static String get(Daemon daemon, String path) throws IOException {
        HttpURLConnection call = (HttpURLConnection)
                URI.create(daemon.statusUrl().orElseThrow() + path).toURL().openConnection();
        try (InputStream body = call.getResponseCode() < 400 ? call.getInputStream() : call.getErrorStream()) {
            return call.getResponseCode() + " " + new String(body.readAllBytes(), StandardCharsets.UTF_8);
        } finally {
            call.disconnect();
        }
    }

    private Map<String, String> certificate() throws Exception {
        Path store = root.resolve("store.p12");
        String keytool =
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
        Process making = new ProcessBuilder(
                        keytool,
                        "-genkeypair",
                        "-alias",
                        "node",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=node",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-storepass",
                        "secret",
                        "-keystore",
                        store.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(making.waitFor()).isZero();
        KeyStore keys = KeyStore.getInstance(store.toFile(), "secret".toCharArray());
        return Map.of(
                "certificate",
                        pem(
                                "cert.pem",
                                "CERTIFICATE",
                                keys.getCertificate("node").getEncoded()),
                "key",
                        pem(
                                "key.pem",
                                "PRIVATE KEY",
                                keys.getKey("node", "secret".toCharArray()).getEncoded()));
    }

    private String pem(String file, String label, byte[] content) throws IOException {
        String text = "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(content));
        return Files.writeString(root.resolve(file), text).toString();
    }
}
