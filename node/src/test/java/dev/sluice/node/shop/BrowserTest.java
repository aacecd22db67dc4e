package dev.sluice.node.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.sluice.api.Channel;
import dev.sluice.api.ChannelStatus;
import dev.sluice.api.Client;
import dev.sluice.api.Offer;
import dev.sluice.api.Payment;
import dev.sluice.model.Amount;
import dev.sluice.node.config.Companions;
import dev.sluice.node.daemon.DevNetwork;
import dev.sluice.spi.DevChain;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The scripts in node/web/test drive Chromium and check the screens; this checks the money afterwards. */
class BrowserTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private String chromium;
    private WebTools tools;
    private Demo demo;
    private DevChain chain;
    private Client alice;
    private Client shop;
    private Client hub;

    @TempDir
    private Path scratch;

    @BeforeEach
    void start() throws Exception {
        chromium = WebTools.chromium();
        tools = WebTools.in(scratch);
        demo = new Demo(scratch.resolve("users"));
        chain = demo.network().chain();
        alice = demo.network().session(Demo.READER).client();
        shop = demo.network().session(Demo.SHOP).client();
        hub = demo.network().session(DevNetwork.HUB).client();
    }

    @AfterEach
    void stop() {
        if (demo != null) {
            demo.close();
        }
    }

    @Test
    void aReaderBuysTwentyArticlesOnOneApprovalTopsUpRevokesAndSettles() throws Exception {
        drive("reader.js");

        for (Channel channel : shop.channels()) {
            channel.close().get(1, TimeUnit.MINUTES);
        }
        await().atMost(PATIENCE).until(() -> hub.channels().isEmpty());
        assertThat(alice.channels()).isEmpty();
        assertThat(wealth(alice)).isEqualTo(coins("999.77"));
        assertThat(wealth(shop)).isEqualTo(coins("1000.23"));
        assertThat(wealth(hub)).isEqualTo(coins("1000"));
    }

    @Test
    void aSecondSiteNeitherSeesNorSpendsTheFirstOnesMoneyAndSitesCostNoTransaction() throws Exception {
        long transactions = chain.usage().transactions();

        drive("two-sites.js");

        assertThat(alice.budgets().list())
                .extracting(budget -> budget.spent(alice.nativeAsset()))
                .containsExactly(coins("0.02"), coins("0.02"));
        assertThat(chain.usage().transactions()).isEqualTo(transactions);
    }

    @Test
    void strangersPlayThroughASiteAndAChallengeShowsItsDeadline() throws Exception {
        demo.network().session(Demo.READER).contacts().remove(Demo.SHOP);
        demo.network().session(Demo.SHOP).contacts().remove(Demo.READER);

        drive("game.js");

        assertThat(shop.budgets().list().get(0).received(shop.nativeAsset())).isEqualTo(coins("0.1"));
        await().atMost(PATIENCE).until(() -> {
            chain.passTime(chain.challengePeriod());
            return alice.channels().stream().allMatch(each -> each.budget().isEmpty());
        });
        assertThat(alice.budgets().list().get(0).spent(alice.nativeAsset())).isEqualTo(coins("0.1"));
    }

    @Test
    void theUserAnswersOffersAndManagesChannelsOnTheWalletPage() throws Exception {
        Channel withHub = alice.channels().get(0);
        CompletableFuture<?> request = hub.channel(withHub.id())
                .orElseThrow()
                .pay(Payment.requesting(coins("0.5")).reference("<i>rent</i>"));
        CompletableFuture<Channel> accepted = shop.open(Offer.to(alice.asPeer()).deposit(coins("2")));
        CompletableFuture<Channel> refused = shop.open(Offer.to(alice.asPeer()).deposit(coins("3")));

        drive("page.js");

        assertThat(request).succeedsWithin(PATIENCE);
        assertThat(accepted.get(1, TimeUnit.MINUTES).status().phase()).isEqualTo(ChannelStatus.Phase.OPEN);
        assertThatThrownBy(refused::join).hasMessageContaining("the user refused");
        assertThat(withHub.balance(alice.nativeAsset())).isEqualTo(coins("4.5"));
        assertThat(wealth(alice)).isEqualTo(coins("995"));
    }

    private void drive(String script) throws Exception {
        Map<String, String> variables = Map.of(
                "CHROMIUM", chromium,
                "WALLET", demo.walletUrl(),
                "SHOP", demo.shopUrl(),
                "LINK", demo.newLink(),
                "TOKEN", Companions.ensureToken(demo.network().sessionFile(Demo.READER)),
                "SHOP_TOKEN", Companions.ensureToken(demo.network().sessionFile(Demo.SHOP)));
        tools.run(variables, "node", "test/" + script);
    }

    private Amount wealth(Client client) {
        return chain.balance(client.account(), chain.nativeAsset()).plus(chain.feesPaid(client.account()));
    }

    private Amount coins(String amount) {
        return chain.nativeAsset().amount(amount);
    }
}
