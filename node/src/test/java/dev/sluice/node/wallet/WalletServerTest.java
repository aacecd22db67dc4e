package dev.sluice.node.wallet;

import static dev.sluice.node.wallet.Http.outcome;
import static dev.sluice.node.wallet.Http.result;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.gson.JsonObject;
import dev.sluice.api.Channel;
import dev.sluice.api.Offer;
import dev.sluice.model.Asset;
import dev.sluice.node.config.Companions;
import dev.sluice.node.daemon.DevNetwork;
import dev.sluice.node.session.Session;
import dev.sluice.node.session.Sessions;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What the node itself enforces, whatever a page does. */
@Timeout(300)
class WalletServerTest {
    private static final String NEWS = "https://news.example";
    private static final String GAME = "http://game.localhost:8080";

    private DevNetwork network;
    private Http http;
    private String login;

    @BeforeEach
    void start(@TempDir Path folder) {
        network = new DevNetwork(
                folder,
                Map.of("alice", Map.of(), "bob", Map.of("acceptFreeOffers", true)),
                Map.of("wallet", "127.0.0.1:0"),
                false);
        http = new Http(network.daemon().wallet().orElseThrow().url());
        login = signIn("alice");
    }

    @AfterEach
    void stop() {
        network.close();
    }

    @Test
    void answersOnlyUnderItsOwnNameAndOnlyToItsOwnPages() {
        String body = "{\"method\":\"overview\"}";
        String key = "Authorization: Bearer " + login + "\r\n";

        assertThat(http.send("GET /", "Host: other.example\r\n", "")).startsWith("HTTP/1.1 421");
        assertThat(http.send("POST /api/user", key + "Host: other.example\r\nOrigin: http://other.example\r\n", body))
                .startsWith("HTTP/1.1 421");
        for (String origin : List.of("", "Origin: null\r\n", "Origin: http://127.0.0.1:1\r\n")) {
            assertThat(http.send("POST /api/user", key + http.host() + origin, body))
                    .startsWith("HTTP/1.1 403");
        }
        assertThat(http.send("OPTIONS /api/user", http.host() + "Origin: " + NEWS + "\r\n", ""))
                .startsWith("HTTP/1.1 405")
                .doesNotContainIgnoringCase("Access-Control");
    }

    @Test
    void onlyTheFrameMayBeEmbeddedAndOnlyItsOwnFilesAreServed() {
        for (String page : List.of("/", "/approve", "/wallet/page.js")) {
            assertThat(http.get(page))
                    .startsWith("HTTP/1.1 200")
                    .contains("default-src 'none'", "frame-ancestors 'none'", "require-trusted-types-for")
                    .doesNotContain("unsafe-");
        }
        assertThat(http.get("/frame")).contains("frame-ancestors *").doesNotContainIgnoringCase("X-Frame-Options");
        for (String path :
                List.of("/wallet/page.html", "/wallet/../shop/shop.js", "/shop/shop.js", "/wallet/none.js")) {
            assertThat(http.get(path)).startsWith("HTTP/1.1 404");
        }
    }

    @Test
    void eachKindOfKeyOpensOnlyItsOwnDoor() {
        String siteKey = approve(NEWS, "1");

        assertThat(outcome(http.asUser(siteKey, "overview", "{}"))).isEqualTo("not-allowed");
        assertThat(outcome(http.asUser(token("alice"), "overview", "{}"))).isEqualTo("not-allowed");
        assertThat(outcome(http.post("sign-in", "", "{'token':'" + login + "'}")))
                .isEqualTo("not-allowed");
        assertThat(outcome(http.asSite(NEWS, login, "getState", "{}"))).isEqualTo("not-allowed");
        assertThat(outcome(http.asSite(GAME, siteKey, "getState", "{}"))).isEqualTo("not-allowed");
        assertThat(outcome(http.asSite(NEWS, siteKey, "grant", "{}"))).isEqualTo("unknown-method");
        assertThat(outcome(http.asSite(NEWS, siteKey, "forceClose", "{}"))).isEqualTo("unknown-method");
        assertThat(result(http.asUser(signIn("bob"), "overview", "{}")).getAsJsonArray("sites"))
                .isEmpty();
    }

    @Test
    void aLoginEndsWithSigningOutOrANewTokenAndALinkWorksOnce() throws Exception {
        String link = network.daemon().wallet().orElseThrow().signInLink(token("alice"), NEWS);
        String request = "{'link':'" + link.substring(link.indexOf('=') + 1) + "'}";
        String second = result(http.post("sign-in", "", request)).get("key").getAsString();
        assertThat(outcome(http.post("sign-in", "", request))).isEqualTo("not-allowed");

        result(http.asUser(login, "signOut", "{}"));
        assertThat(outcome(http.asUser(login, "overview", "{}"))).isEqualTo("not-allowed");
        assertThat(outcome(http.asUser(second, "overview", "{}"))).isEqualTo("ok");

        Files.writeString(Companions.of(network.sessionFile("alice"), Companions.TOKEN), Companions.randomHex(32));
        assertThat(outcome(http.asUser(second, "overview", "{}"))).isEqualTo("not-allowed");
    }

    @Test
    void badInputIsRefusedWithItsCause() {
        String key = approve(NEWS, "1");
        Map<String, String> causes = Map.of(
                "{'origin':'http://news.example','send':[{'amount':'1'}]}",
                "https origin",
                "{'origin':'null','send':[{'amount':'1'}]}",
                "https origin",
                "{'origin':'%s','send':[{'amount':1}]}",
                "amount must be a string",
                "{'origin':'%s','send':[{'amount':'-1'}]}",
                "is not an amount",
                "{'origin':'%s','send':[{'amount':'1'},{'amount':'2'}]}",
                "twice",
                "{'origin':'%s','send':[{'amount':'1','asset':'GOLD'}]}",
                "no asset",
                "{'origin':'%s','send':[{'amount':'1'}],'until':'2001-01-01T00:00:00Z'}",
                "has passed",
                "{'origin':'%s','send':[{'amount':'1'}],'until':'soon'}",
                "must be a time",
                "[[[",
                "not JSON",
                "'" + "x".repeat(33_000) + "'",
                "32 KiB");

        causes.forEach((params, cause) -> assertThat(
                        http.asUser(login, "grant", params.formatted(NEWS)).toString())
                .contains(cause));

        assertThat(sendLine(NEWS, key).get("most").getAsString()).isEqualTo("1");
    }

    @Test
    void aSiteStaysConnectedWhenTheSessionOpensAgain() {
        String key = approve(NEWS, "1");
        Sessions sessions = network.daemon().sessions();
        Session session = network.session("alice");

        sessions.close(session, false);
        assertThat(outcome(http.asUser(login, "overview", "{}"))).isEqualTo("unavailable");
        sessions.open(session.user(), false);

        assertThat(sendLine(NEWS, key).get("left").getAsString()).isEqualTo("1");
    }

    @Test
    void concurrentOpeningsCannotOverdrawAndARenewalRevivesNeitherMoneyNorKeys() {
        joinHub();
        String key = approve(NEWS, "1");
        ExecutorService tabs = Executors.newCachedThreadPool();
        List<CompletableFuture<JsonObject>> calls = IntStream.range(0, 4)
                .mapToObj(tab -> CompletableFuture.supplyAsync(() -> create(NEWS, key, "", "0.6"), tabs))
                .toList();
        List<JsonObject> answers = calls.stream().map(CompletableFuture::join).toList();
        tabs.shutdown();
        assertThat(answers).map(Http::outcome).containsOnlyOnce("ok").containsOnly("ok", "over-budget");
        Channel channel = siteChannels().get(0);
        String pay = "{'channel':'" + channel.id() + "','pay':{'amount':'0.25','id':'once'}}";
        result(http.asSite(NEWS, key, "updateChannel", pay));
        result(http.asSite(NEWS, key, "updateChannel", pay));

        result(http.asUser(login, "revoke", "{'origin':'" + NEWS + "'}"));
        assertThat(outcome(http.asSite(NEWS, key, "updateChannel", pay.replace("once", "late"))))
                .isNotEqualTo("ok");
        assertThat(outcome(create(NEWS, key, "", "0.1"))).isEqualTo("over-budget");
        channel.whenClosed().join();
        String renewed = approve(NEWS, "0.1");

        assertThat(sendLine(NEWS, renewed).toString()).contains("\"most\":\"0.35\",\"used\":\"0.25\",\"left\":\"0.1\"");
        assertThat(outcome(http.asSite(NEWS, key, "getState", "{}"))).isEqualTo("not-allowed");
    }

    @Test
    void aSiteLearnsNoBalanceFromARefusalAndHasALimitedNumberOfChannels() {
        joinHub();
        String key = approve(NEWS, "100");

        JsonObject tooMuch = create(NEWS, key, "", "50");
        assertThat(outcome(tooMuch)).isEqualTo("insufficient-funds");
        assertThat(tooMuch.getAsJsonObject("error").get("message").getAsString())
                .doesNotContainPattern("[0-9]");
        IntStream.range(0, 16).forEach(count -> result(create(NEWS, key, "", "0.01")));
        assertThat(outcome(create(NEWS, key, "", "0.01"))).isEqualTo("limit");
    }

    @Test
    void aSiteCannotSteerTheNodeToLocalAddressesOrAwayFromAContact() {
        joinHub();
        String bobs = network.session("bob").client().asPeer().addresses().get(0);
        String notBobs = network.session("hub").client().asPeer().addresses().get(0);
        String localKey = approve(GAME, "1");

        assertThat(create(NEWS, approve(NEWS, "1"), bobs, "0.1").toString()).contains("must be a public one");
        assertThat(create(GAME, localKey, bobs.replace("tcp:", "unix:"), "0.1").toString())
                .contains("tcp://host:port");
        assertThat(outcome(create(GAME, localKey, notBobs, "0.1"))).isEqualTo("ok");
    }

    @Test
    void anOfferReachesASiteOnlyIfNobodyElseCanBeMeant() {
        joinHub();
        Session alice = network.session("alice");
        String expectBob = "{'peer':'" + network.session("bob").client().account() + "'}";
        String news = approve(NEWS, "1");
        String game = approve(GAME, "1");
        result(http.asSite(NEWS, news, "expectChannel", expectBob));

        CompletableFuture<Channel> fromContact = offerFromBob();
        await().atMost(Duration.ofMinutes(1)).until(() -> alice.offers().list().size() == 1);
        result(http.asUser(login, "grant", "{'origin':'" + GAME + "','receive':[{'amount':'0.1'}]}"));
        String id = alice.offers().list().get(0).id();
        result(http.asUser(login, "acceptOffer", "{'id':'" + id + "','origin':'" + GAME + "'}"));
        Channel handedOver = alice.client().channel(fromContact.join().id()).orElseThrow();
        assertThat(handedOver.budget()).contains(GAME);
        assertThat(state(NEWS, news).getAsJsonArray("channels")).isEmpty();
        handedOver.close().join();

        alice.contacts().remove("bob");
        CompletableFuture<Channel> expected = offerFromBob();
        String proposal = await().atMost(Duration.ofMinutes(1))
                .until(() -> state(NEWS, news).getAsJsonArray("proposals"), list -> !list.isEmpty())
                .get(0)
                .getAsJsonObject()
                .get("id")
                .getAsString();
        String join = "{'proposal':'" + proposal + "'}";
        assertThat(state(GAME, game).getAsJsonArray("proposals")).isEmpty();
        assertThat(outcome(http.asSite(GAME, game, "joinChannel", join))).isEqualTo("not-found");
        assertThat(outcome(http.asSite(NEWS, news, "joinChannel", join))).isEqualTo("over-budget");
        assertThat(expected).failsWithin(Duration.ofMinutes(1));

        result(http.asSite(GAME, game, "expectChannel", expectBob));
        assertThatThrownBy(offerFromBob()::join).hasMessageContaining("not among this user's contacts");
    }

    private CompletableFuture<Channel> offerFromBob() {
        Session bob = network.session("bob");
        return bob.client()
                .open(bob.withDefaults(
                                Offer.to(network.session("alice").client().asPeer()))
                        .via(network.session("hub").client().account())
                        .deposit(bob.client().nativeAsset().amount("0.1")));
    }

    private List<Channel> siteChannels() {
        return network.session("alice").client().channels().stream()
                .filter(channel -> channel.budget().isPresent())
                .toList();
    }

    private JsonObject create(String site, String key, String address, String deposit) {
        String params = "{'peer':{'account':'%s','addresses':[%s]},'deposit':[{'amount':'%s'}]}"
                .formatted(
                        network.session("bob").client().account(),
                        address.isEmpty() ? "" : "'" + address + "'",
                        deposit);
        return http.asSite(site, key, "createChannel", params);
    }

    private JsonObject state(String site, String key) {
        return result(http.asSite(site, key, "getState", "{}"));
    }

    private JsonObject sendLine(String site, String key) {
        return state(site, key)
                .getAsJsonObject("budget")
                .getAsJsonArray("send")
                .get(0)
                .getAsJsonObject();
    }

    private void joinHub() {
        for (String alias : List.of("alice", "bob")) {
            Session session = network.session(alias);
            Asset coin = session.client().nativeAsset();
            session.client()
                    .open(session.withDefaults(
                                    Offer.to(session.hub().orElseThrow().peer()))
                            .deposit(coin.amount("5"))
                            .peerDeposit(coin.amount("5")))
                    .join();
        }
    }

    private String approve(String site, String amount) {
        String params = "{'origin':'" + site + "','send':[{'amount':'" + amount + "'}]}";
        result(http.asUser(login, "grant", params));
        return result(http.asUser(login, "connect", params)).get("key").getAsString();
    }

    private String signIn(String alias) {
        return result(http.post("sign-in", "", "{'token':'" + token(alias) + "'}"))
                .get("key")
                .getAsString();
    }

    private String token(String alias) {
        return Companions.ensureToken(network.sessionFile(alias));
    }
}
