package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.model.Account;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.Passwords;
import dev.sluice.node.daemon.Daemon;
import dev.sluice.node.proto.perun.DeployAssetERC20Req;
import dev.sluice.node.proto.perun.GetConfigReq;
import dev.sluice.node.proto.perun.OpenSessionReq;
import dev.sluice.node.proto.perun.Payment_APIGrpc;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Plugins;
import dev.sluice.spi.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class PerunFilesTest {
    @TempDir
    Path root;

    @Test
    @Timeout(300)
    void filesLaidOutAsPerunNodeGeneratesThemOpenASessionOnEthereum() throws IOException {
        try (DevChain chain = Plugins.devChain("ethereum").start(Settings.of(Map.of()))) {
            Map<String, String> settings = chain.newUser("unused").settings();
            String url = settings.get("rpc-url").replace("http", "ws");
            String token = chain.newToken("PRN", 18).id().toString();
            Path keys = Files.createDirectories(root.resolve("alice/keystore"));
            Account account = Plugins.backend("ethereum").createKeystore(keys.resolve("new"), "secret".toCharArray());
            Files.move(
                    keys.resolve("new"),
                    keys.resolve("UTC--2026-01-01T00-00-00Z--" + account.bytes().toHex()));
            Files.writeString(keys.resolve("UTC--2025-01-01T00-00-00Z--" + "0".repeat(40)), "{}");
            Files.writeString(root.resolve("node.yaml"), """
                    logfile: ""
                    chainurl: %s
                    adjudicator: %s
                    asseterc20s:
                        %s: %3$s
                    api: 127.0.0.1:0
                    """.formatted(url, settings.get("adjudicator"), token));
            Files.writeString(
                    root.resolve("alice/session.yaml"), """
                    user:
                        alias: alice
                        onchainaddr: %s
                        onchainwallet:
                            keystorepath: alice/keystore
                            password: secret
                        partaddrs: []
                        commaddr: 127.0.0.1:0
                        commtype: tcp
                    idprovidertype: local
                    idproviderurl: alice/idprovider.yaml
                    chainurl: %s
                    chainid: %s
                    databasedir: alice/database
                    """.formatted(account, url, settings.get("chain-id")));

            try (Daemon daemon = new Daemon(
                            NodeConfig.read(root.resolve("node.yaml")).withSessionDir(root), Passwords.NONE, true);
                    Wire wire = new Wire(daemon)) {
                var api = Payment_APIGrpc.newBlockingStub(wire.anonymous);
                var opened = api.openSession(OpenSessionReq.newBuilder()
                        .setConfigFile("alice/session.yaml")
                        .build());
                assertThat(opened.hasMsgSuccess()).as(opened.toString()).isTrue();
                DeployAssetERC20Req deploy = DeployAssetERC20Req.newBuilder()
                        .setSessionID(opened.getMsgSuccess().getSessionID())
                        .setTokenAddr(token)
                        .build();

                assertThat(api.deployAssetERC20(deploy).getMsgSuccess().getAssetAddr())
                        .isEqualTo(
                                api.getConfig(GetConfigReq.getDefaultInstance()).getAssetETH())
                        .isEqualTo(settings.get("adjudicator"));
                assertThat(Shell.of(root.resolve("alice")).ok("session"))
                        .contains(account.toString(), "0 ETH and 0 PRN");
            }
        }
    }
}
