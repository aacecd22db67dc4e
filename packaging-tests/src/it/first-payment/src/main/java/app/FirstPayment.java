package app;

import dev.sluice.api.IncomingOffer;
import dev.sluice.api.Offer;
import dev.sluice.core.Sluice;
import dev.sluice.sim.SimChain;
import java.nio.file.Files;

public class FirstPayment {
    public static void main(String[] args) throws Exception {
        String store = "mapdb:" + Files.createTempDirectory("sluice");
        try (var chain = new SimChain();
                var alice = Sluice.client().backend(chain.newUser("alice")).store(store + "/alice").start();
                var bob = Sluice.client().backend(chain.newUser("bob")).store(store + "/bob")
                        .listen("tcp://127.0.0.1:0").onOffer(IncomingOffer::accept).start()) {
            var coin = alice.nativeAsset();
            var channel = alice.open(Offer.to(bob.asPeer()).deposit(coin.amount("10"))).join();
            channel.pay(coin.amount("3")).join(); // Signed by both and on disk, with no transaction.
            channel.close().join();
            System.out.println("Bob has " + chain.balance(bob.account(), coin));
        }
    }
}
