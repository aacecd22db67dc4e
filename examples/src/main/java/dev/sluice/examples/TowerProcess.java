package dev.sluice.examples;

import dev.sluice.api.Client;
import dev.sluice.api.ClientBuilder;
import dev.sluice.examples.support.ChildProcess;
import dev.sluice.examples.support.Stage;
import dev.sluice.examples.support.Waits;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.Peer;
import dev.sluice.spi.DevChain;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.concurrent.CompletableFuture;

/** A watchtower in a process of its own. It is an ordinary client that holds no channels. */
public final class TowerProcess {
    private static final int CHANNELS_PER_CLIENT = 100;

    private TowerProcess() {}

    /** Guards the account that the parent process names, until the parent ends. */
    public static void main(String[] args) throws IOException {
        BufferedReader parent = ChildProcess.fromParent();
        ClientBuilder builder = ChildProcess.builderFromParent(parent);
        Account customer = new Account(Bytes.fromHex(parent.readLine()));
        try (Client tower =
                builder.serveAsTower(customer::equals, CHANNELS_PER_CLIENT).start()) {
            System.out.println(tower.asPeer().addresses().get(0));
            parent.transferTo(Writer.nullWriter());
        }
    }

    static Peer start(Stage stage, Account customer) throws IOException {
        DevChain.User user = stage.accounts().newUser("Tower");
        CompletableFuture<String> address = new CompletableFuture<>();
        ChildProcess process =
                new ChildProcess(TowerProcess.class, stage.chain(), user, stage.storeOf(user), address::complete);
        stage.atEnd(process::kill);
        process.tell(customer.toString());
        Waits.until("the tower to start", () -> {
            process.requireAlive();
            return address.isDone();
        });
        stage.say("Alice's watchtower runs in process %d, at %s", process.pid(), address.join());
        return Peer.of(user.account(), address.join());
    }
}
