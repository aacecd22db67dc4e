package dev.sluice.node.shop;

import dev.sluice.error.SluiceException;
import dev.sluice.node.config.Companions;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.logging.Logger;

/** {@code ./run shop}: runs the demonstration until the process is told to stop. */
public final class Main {
    private static final int BAD_INPUT = 2;

    private Main() {}

    /** The one argument, which is optional, is a folder for the users' files. */
    public static void main(String[] args) {
        if (args.length > 1 || (args.length == 1 && args[0].startsWith("-"))) {
            System.out.println("""
                    usage: ./run shop [FOLDER]

                    Runs a sim chain, a hub, a reader's wallet and a pay-per-article site.
                    FOLDER holds their files, and each run starts it afresh. Default: node/target/shop.""");
            System.exit(args[0].matches("-h|--help") ? 0 : BAD_INPUT);
        }
        Logger.getLogger("").setLevel(Level.WARNING);
        Path fallback = Path.of(System.getProperty("sluice.root", ""), "node", "target", "shop");
        try {
            run(new Demo(args.length == 1 ? Path.of(args[0]) : fallback));
        } catch (SluiceException e) {
            System.err.println("error: " + e.getMessage());
            System.exit(BAD_INPUT);
        }
    }

    private static void run(Demo demo) {
        Runtime.getRuntime().addShutdownHook(new Thread(demo::close, "sluice-shop-shutdown"));
        Path token = Companions.of(demo.network().sessionFile(Demo.READER), Companions.TOKEN);
        System.out.printf("""
                The shop is at %s, and alice's wallet at %s.
                She has play money on a sim chain. Her token is in %s.

                Open this address. It signs her in, once, and goes on to the shop. Ctrl-C ends it all.

                  %s
                """, demo.shopUrl(), demo.walletUrl(), token, demo.newLink());
        new CompletableFuture<Void>().join();
    }
}
