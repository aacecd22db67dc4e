package dev.sluice.ethereum.devnet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.error.ChainException.Reason;
import dev.sluice.error.ConfigException;
import dev.sluice.error.StoreException;
import dev.sluice.ethereum.EthereumProvider;
import dev.sluice.ethereum.devnet.FaultyProxy.Reply;
import dev.sluice.ethereum.internal.rpc.Hex;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.BackendProvider;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.DevChainProvider;
import dev.sluice.spi.Settings;
import dev.sluice.spi.Signer;
import dev.sluice.spi.Store;
import dev.sluice.spi.Wallet;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingUpTest extends Lab {
    @Test
    void aNewKeystoreDeploysAnAdjudicatorThatAClientThenUses(@TempDir Path folder) {
        Path keyFile = folder.resolve("key.json");
        String password = "correct horse";
        BackendProvider ethereum = new EthereumProvider();
        Account account = ethereum.createKeystore(keyFile, password.toCharArray());
        rpc("anvil_setBalance", account.toString(), Hex.of(BigInteger.TEN.pow(18)));
        mine(1);

        Map<String, String> settings = new HashMap<>();
        settings.put("rpc-url", url);
        settings.put("keystore", keyFile.toString());
        settings.put("password", password);
        settings.putAll(ethereum.deploy(Settings.of(settings)));

        assertThat(settings).containsEntry("chain-id", "31337").containsKeys("adjudicator", "first-block");
        Party alice = closing(new Party(account, settings)).start();
        assertThat(alice.backend.identity().account()).isEqualTo(account);
        done(alice.deposit(new Deal(alice, party(), eth).deposit()));
    }

    @Test
    void deployingFromAnEmptyAccountSaysWhatIsMissing() {
        Settings settings = Settings.of(Map.of("rpc-url", url, "private-key", "11".repeat(32)));

        assertThatThrownBy(() -> new EthereumProvider().deploy(settings))
                .hasMessageContaining("the account has 0 ETH")
                .extracting("reason")
                .isEqualTo(Reason.INSUFFICIENT_FUNDS);
    }

    @Test
    void anExternalSignerStandsInForTheKeyAndItsFaultsAreNamed() {
        Party alice = party();
        Wallet vault = alice.open().wallet();
        AtomicReference<UnaryOperator<Bytes>> service = new AtomicReference<>();
        alice.settings.remove("private-key");
        alice.wallet = Optional.of(new Wallet() {
            @Override
            public Signer accountKey() {
                return new Signer() {
                    @Override
                    public Bytes publicKey() {
                        return vault.accountKey().publicKey();
                    }

                    @Override
                    public Bytes sign(Bytes digest) {
                        return service.get().apply(digest);
                    }
                };
            }

            @Override
            public Signer channelKey(Bytes seed) {
                return vault.channelKey(seed);
            }
        });
        Deal deal = new Deal(alice.start(), party(), eth);

        service.set(digest -> {
            throw new IllegalStateException("the vault is sealed");
        });
        assertThat(failure(alice.deposit(deal.deposit()))).hasMessageContaining("the vault is sealed");
        service.set(vault.channelKey(Bytes.EMPTY)::sign);
        assertThat(failure(alice.deposit(deal.deposit())).reason()).isEqualTo(Reason.BAD_SIGNATURE);
        service.set(vault.accountKey()::sign);
        done(alice.deposit(deal.deposit()));

        assertThat(transactionsOf(alice.account)).isEqualTo(1);
    }

    @Test
    void anAppIsKnownByItsSettingAndAMistypedSettingIsNamed() {
        Party alice = party("app.chess", "0x" + "12".repeat(20));

        assertThat(alice.open().appId("chess")).isEqualTo(Bytes.fromHex("12".repeat(20)));
        assertThatThrownBy(() -> alice.backend.appId("go")).hasMessageContaining("\"app.go\"");
        assertThatThrownBy(party("finalty", "3")::open).hasMessageContaining("unknown setting \"finalty\"");
    }

    @Test
    void aBindingAndAnAssetInFormatOneAreReadAndALaterFormatIsRefused() {
        FaultyProxy proxy = proxy();
        proxy.goDown();
        String adjudicator = "5fbdb2315678afecb367f032d93f642f64180aa3";
        String token = "9fe46736679d2d9a65f0992f2272de9f3c7fa6e0";
        Party alice = party("rpc-url", proxy.url(), "adjudicator", adjudicator);
        String binding = "e9f401" + adjudicator + alice.account.bytes().toHex();
        alice.store.write(List.of(
                new Store.Change("binding", Bytes.fromHex("01" + binding)),
                new Store.Change("asset/" + token, Bytes.fromHex("0104474f4c4406"))));

        assertThat(alice.open().funder().asset(token))
                .hasToString("GOLD")
                .extracting("decimals")
                .isEqualTo(6);

        alice.store.write(List.of(new Store.Change("binding", Bytes.fromHex("02" + binding))));
        assertThatThrownBy(alice::open).isInstanceOf(StoreException.class).hasMessageContaining("it has format 2");
    }

    @Test
    void aDevChainAttachesToARunningChainAndCountsOnlyItsOwnUsers() {
        DevChainProvider provider =
                ServiceLoader.load(DevChainProvider.class).findFirst().orElseThrow();
        DevChain attached = closing(provider.start(Settings.of(Map.of("rpc-url", url))));
        Party alice = closing(new Party(attached.newUser("alice"))).start();
        Party stranger = party().start();

        done(alice.deposit(new Deal(alice, stranger, eth).deposit()));
        done(stranger.deposit(new Deal(stranger, alice, eth).deposit()));

        assertThat(attached.usage().transactions()).isEqualTo(1);
        assertThat(attached.balance(alice.account, eth)
                        .units()
                        .add(attached.feesPaid(alice.account).units()))
                .isEqualTo(eth.amount("200").units().subtract(Deal.STAKE));
    }

    @Test
    void aDevChainRefusesAPublicChain() {
        FaultyProxy proxy = proxy();
        proxy.on("eth_chainId", request -> Reply.result("0x1"));

        assertThatThrownBy(() -> new EthereumDevChainProvider().start(Settings.of(Map.of("rpc-url", proxy.url()))))
                .isInstanceOf(ConfigException.class)
                .hasMessageContaining("must name a development chain");
    }
}
