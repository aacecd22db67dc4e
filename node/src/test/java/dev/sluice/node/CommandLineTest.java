package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.api.Offer;
import dev.sluice.apps.TicTacToe;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.node.daemon.DevNetwork;
import dev.sluice.node.proto.v1.ChannelInfo;
import dev.sluice.node.proto.v1.OfferInfo;
import dev.sluice.node.proto.v1.PayResponse;
import dev.sluice.node.proto.v1.SessionInfo;
import dev.sluice.node.session.Session;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(300)
class CommandLineTest {
    @TempDir
    Path root;

    private DevNetwork network;
    private Shell alice;
    private Shell bob;

    @BeforeEach
    void start() {
        network = new DevNetwork(root, Map.of("alice", Map.of(), "bob", Map.of()), Map.of(), false);
        alice = Shell.of(root.resolve("alice"));
        bob = Shell.of(root.resolve("bob"));
    }

    @AfterEach
    void stop() {
        network.close();
    }

    @Test
    void topUpsAndWithdrawalsMoveMoneyBetweenChannelAndChainExactly() {
        String id = alice.json(ChannelInfo.newBuilder(), "open", "hub", 1).getId();
        alice.ok("topup", "hub", "2.000000000000000005");
        alice.ok("pay", id.substring(0, 6), "5e-18");
        alice.ok("withdraw", "HUB", "0.5");

        assertThat(alice.ok("channels").lines())
                .containsExactly(
                        "CHANNEL   PEER  KIND    PHASE  MINE  THEIRS                CURRENCY",
                        id.substring(0, 8) + "  hub   ledger  open   2.5   0.000000000000000005  SIM");
        assertThat(alice.ok("session")).contains("On chain:  997.499999999999999995 SIM");
    }

    @Test
    void aRequestWaitsForThePayersAnswer() {
        alice.openAcceptedBy(bob, "bob", 1);
        CompletableFuture<Shell.Result> refused = bob.start("request", "alice", "0.9");
        alice.ok("refuse", alice.nextOffer().getId(), "--reason", "too dear");
        assertThat(refused.join().code()).isEqualTo(3);
        assertThat(refused.join().err()).contains("too dear");

        CompletableFuture<Shell.Result> paid =
                bob.start("request", "alice", "0.25", "--reference", "tea\u001b[2J\nnow");
        OfferInfo request = alice.nextOffer();
        assertThat(request.getMine(0).getAmount()).isEqualTo("0.25");
        assertThat(alice.ok("offers")).contains("request", "tea?[2J?now");
        alice.ok("accept", "bob");
        assertThat(paid.join().out()).startsWith("Received 0.25 SIM from alice");
        assertThat(bob.balances("alice")).isEqualTo("0.25/0.75");
    }

    @Test
    void aPaymentInDoubtSaysHowToRepeatItAndIsMadeOnce() {
        alice.openAcceptedBy(bob, "bob", 1);
        assertThat(bob.fails(3, "session", "close")).contains("1 open channel");
        bob.ok("session", "close", "--force");
        assertThat(bob.fails(4, "channels")).contains("not open on this node");

        assertThat(alice.fails(5, "pay", "bob", "0.25", "--id", "first", "--timeout", "3s"))
                .contains("--id first");
        bob.ok("session", "open");
        PayResponse again = alice.json(PayResponse.newBuilder(), "pay", "bob", "0.25", "--id", "first")
                .build();

        assertThat(again.getPayment().getId()).isEqualTo("first");
        bob.awaitBalances("alice", "0.25/0.75");
    }

    @Test
    void aForcedCloseReportsItsProgressAndPaysOutAfterTheChallengePeriod() {
        alice.ok("open", "hub", 1);
        alice.ok("pay", "hub", "0.25");
        Shell.Result impatient = alice.run("close", "hub", "--force", "--timeout", "4s");
        assertThat(impatient.code()).isEqualTo(5);
        assertThat(impatient.err()).startsWith("Waiting for ");
        Shell.patiently().until(() -> alice.ok("channels").contains("disputed"));

        network.chain().passTime(network.chain().challengePeriod().multipliedBy(2));

        Shell.patiently().until(() -> alice.channels().isEmpty());
        assertThat(alice.ok("session")).contains("999.75 SIM");
    }

    @Test
    void watchShowsOffersChannelsAndPaymentsUntilTheSessionCloses() {
        StringWriter screen = new StringWriter();
        CompletableFuture<Shell.Result> watching =
                CompletableFuture.supplyAsync(() -> bob.run(screen, "watch"), task -> new Thread(task).start());
        Shell.patiently().until(() -> screen.toString().contains("Watching as bob."));
        alice.openAcceptedBy(bob, "bob", 1);
        alice.ok("pay", "bob", "0.5", "--reference", "lunch");
        Shell.patiently().until(() -> screen.toString().contains("Received 0.5 SIM from alice for \"lunch\"."));
        bob.ok("session", "close", "--force");

        assertThat(watching.join().code()).isEqualTo(4);
        assertThat(screen.toString()).contains("(ledger) from alice", "with alice is open");
    }

    @Test
    void aSubChannelIsToldFromItsLedgerById() {
        alice.openAcceptedBy(bob, "bob", 2);
        String sub = alice.openAcceptedBy(bob, "bob", 1, "--sub");
        assertThat(alice.fails(2, "pay", "bob", "0.5")).contains("fits 2 channels");
        alice.ok("pay", sub, "0.5");
        alice.ok("close", sub);
        assertThat(alice.balances("bob")).isEqualTo("1.5/0.5");
    }

    @Test
    void aTokenThatPosesAsTheCoinIsShownByItsAddress() {
        Asset fake = network.chain().newToken("SIM", 6);
        alice.start("open", "bob", "5:" + fake.id());
        assertThat(bob.nextOffer().getTheirs(0).getCurrency())
                .isEqualTo(fake.id().toString());
        bob.ok("accept", "alice");
        assertThat(alice.fails(2, "pay", "bob", "1:SIM")).contains("the channel holds no SIM");
        assertThat(alice.fails(2, "pay", "bob", "0.0000001")).contains("6 decimals");
        alice.ok("pay", "bob", "0.000001");
        assertThat(alice.balances("bob")).isEqualTo("4.999999/0.000001");
    }

    @Test
    void aHubDepositsUpToItsCapAndOnceForEachPeerAndAUserRefusesStrangers() {
        Shell hub = Shell.of(root.resolve("hub"));
        hub.ok("contacts", "remove", "alice");
        assertThat(alice.fails(3, "open", "hub", 1, "--peer-deposit", 101)).contains("at most 100 SIM");
        alice.ok("open", "hub", 1, "--peer-deposit", 100);
        assertThat(alice.fails(3, "open", "hub", 1, "--peer-deposit", 1)).contains("one channel with each");

        bob.ok("contacts", "remove", "alice");
        assertThat(alice.fails(3, "open", "bob", 1)).contains("not among this user's contacts");
    }

    @Test
    void aStakeInAGameIsShownAsOneAndAHubNeverPutsOneUp() {
        Session session = network.session("alice");
        Amount stake = network.chain().nativeAsset().amount("1");
        session.client()
                .open(Offer.to(session.hub().orElseThrow().peer())
                        .deposit(stake)
                        .peerDeposit(stake)
                        .app(new TicTacToe(), TicTacToe.Board.EMPTY));

        assertThat(Shell.of(root.resolve("hub")).ok("offers", "--wait", "--timeout", "1m"))
                .contains("ledger, app tictactoe");
    }

    @Test
    void aHubsAmountWithAThousandsCommaIsRefused() throws IOException {
        Files.writeString(network.sessionFile("bob"), "intermediary: {lend: [1,000]}\n", StandardOpenOption.APPEND);
        bob.ok("session", "close");
        assertThat(bob.fails(2, "session", "open")).contains("session.yaml:", "two amounts of SIM");
    }

    @Test
    void aWatchtowerSetUpInFilesHoldsItsClientsNewestState() throws IOException {
        Files.writeString(network.sessionFile("bob"), "watchtower:\n", StandardOpenOption.APPEND);
        bob.ok("session", "close");
        bob.ok("session", "open");
        SessionInfo tower = bob.session();
        alice.ok("contacts", "add", "bob", tower.getAccount(), tower.getAddresses(0), "--replace");
        Files.writeString(network.sessionFile("alice"), "towers: [bob]\n", StandardOpenOption.APPEND);
        alice.ok("session", "close");
        alice.ok("session", "open");

        alice.ok("open", "hub", 1);
        long version = alice.json(PayResponse.newBuilder(), "pay", "hub", "0.5")
                .getPayment()
                .getVersion();

        Shell.patiently()
                .untilAsserted(() -> assertThat(
                                network.session("alice").channel("hub").status().towerVersions())
                        .containsEntry(network.session("bob").client().account(), version));
    }

    @Test
    void initAddsAUserToARunningNodeAndOverwritesNothing() throws IOException {
        Path password = Files.writeString(root.resolve("password"), "\uFEFFsesame\r\n");
        Shell zoe = Shell.of(root.resolve("zoe"));
        Object[] init = {
            "init",
            root.resolve("zoe"),
            "--join",
            root,
            "--alias",
            "Zoë",
            "--listen",
            "127.0.0.1:0",
            "--password-file",
            password
        };
        String account = zoe.ok(init).lines().findFirst().orElseThrow().replace("Account: ", "");
        String key = Files.readString(root.resolve("zoe/keystore.json"));

        assertThat(zoe.fails(2, init)).contains("exists already");
        assertThat(root.resolve("zoe/keystore.json")).hasContent(key);
        assertThat(Files.getPosixFilePermissions(root.resolve("zoe/session.token")))
                .isEqualTo(PosixFilePermissions.fromString("rw-------"));
        assertThat(zoe.ok("session", "open")).contains("Zoë", account);
        zoe.ok("session", "close");
        Files.writeString(password, "wrong");
        assertThat(zoe.fails(2, "session", "open")).contains("password");
    }

    @Test
    void badInputGetsItsCauseAndAnExitCode() {
        alice.ok("open", "hub", 1);
        assertThat(alice.fails(2, "pay", "hub", "1,5")).contains("is not an amount");
        assertThat(alice.fails(2, "pay", "hub", "-1")).contains("is not an amount");
        assertThat(alice.fails(2, "pay", "hub", "0")).contains("more than zero");
        assertThat(alice.fails(2, "pay", "hub", "0.1", "0.2")).contains("named twice");
        assertThat(alice.fails(2, "pay", "carol", "1")).contains("no channel fits \"carol\"");
        assertThat(alice.fails(2, "open", "hub", "1", "--challenge", "10")).contains("with its unit");
        assertThat(alice.fails(2, "open", "hub", "1:DOGE")).contains("\"DOGE\" is neither");
        assertThat(alice.fails(2, "accept", "bob")).contains("nothing is waiting");
        assertThat(alice.fails(2, "contacts", "add", "bob", "ab".repeat(20))).contains("already named");
        assertThat(alice.fails(2, "chanels")).contains("sluice channels");
        assertThat(alice.fails(2)).contains("subcommand");
        assertThat(alice.fails(3, "pay", "hub", "2", "--json"))
                .startsWith("{\"error\":")
                .contains("\"exitCode\":3");
        assertThat(alice.with("SLUICE_TOKEN", "x".repeat(64)).fails(6, "channels"))
                .contains("no user has this token");
        assertThat(alice.balances("hub")).isEqualTo("1/0");
    }

    @Test
    void helpAndCompletionCoverEveryCommand() {
        String[] commands =
                "init serve deploy contacts open offers accept pay request channels topup withdraw close watch dev"
                        .split(" ");
        assertThat(alice.ok("--help")).contains(commands).contains("Exit codes");
        assertThat(alice.ok("completion")).contains("complete -F _complete_sluice", "--peer-deposit");
        for (String command : commands) {
            assertThat(alice.ok(command, "--help")).contains("Usage: sluice " + command);
        }
    }

    @Test
    void devRefusesAFolderThatHoldsOtherFilesOrARunningNetwork() {
        assertThat(alice.fails(2, "dev", root.resolve("alice"))).contains("holds other files");
        assertThat(alice.fails(2, "dev", root)).contains("is running in");
        assertThat(network.sessionFile("alice")).exists();
    }
}
