package dev.sluice.postgres;

import dev.sluice.error.StoreException;
import dev.sluice.error.StoreException.Reason;
import dev.sluice.spi.Store;
import java.util.concurrent.CompletionException;

/** A process that counts in the store, printing each number once it is durable, until it is fenced. */
final class Owner {
    private Owner() {}

    public static void main(String[] arguments) {
        try (Store store = Database.open(arguments[0])) {
            for (long count = 1; ; count++) {
                try {
                    Database.set(store, "count", "" + count).join();
                    System.out.println(count);
                } catch (CompletionException e) {
                    if (((StoreException) e.getCause()).reason() == Reason.FENCED) {
                        System.out.println("FENCED");
                        return;
                    }
                }
            }
        }
    }
}
