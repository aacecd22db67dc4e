package dev.sluice.examples;

import dev.sluice.api.Channel;
import dev.sluice.api.Client;
import dev.sluice.api.Payment;
import dev.sluice.examples.support.ChildProcess;
import dev.sluice.model.Amount;
import dev.sluice.model.Peer;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** One end of the crash test's channel. It makes the payments that its parent asks for, and reports on each. */
public final class PayerProcess {
    static final String END_OF_REPORT = " .";
    private static final long RETRY_MILLIS = 100;

    private PayerProcess() {}

    /** Obeys the lines {@code pay NUMBER} and {@code dial ADDRESS}. */
    public static void main(String[] args) throws IOException {
        BufferedReader parent = ChildProcess.fromParent();
        try (Client client = ChildProcess.builderFromParent(parent).start()) {
            Channel channel = client.channels().get(0);
            client.connect(Peer.of(channel.peer()));
            report("listening " + client.asPeer().addresses().get(0));
            for (String line = parent.readLine(); line != null; line = parent.readLine()) {
                String[] words = line.split(" ", -1);
                if (words[0].equals("pay")) {
                    pay(channel, Long.parseLong(words[1]));
                } else {
                    client.connect(words[1].isEmpty() ? Peer.of(channel.peer()) : Peer.of(channel.peer(), words[1]));
                }
            }
        }
    }

    /** Each payment has an amount of its own, so that a lost one and a repeated one do not cancel out. */
    static long unitsOf(long number) {
        return new SplittableRandom(number).nextLong(1, 1_000_000_000);
    }

    private static void pay(Channel channel, long number) {
        Amount amount = channel.terms().assets().get(channel.end()).units(unitsOf(number));
        channel.pay(Payment.of(amount).id("payment " + number)).whenComplete((receipt, failure) -> {
            if (failure == null) {
                report("done " + number);
            } else {
                CompletableFuture.delayedExecutor(RETRY_MILLIS, TimeUnit.MILLISECONDS)
                        .execute(() -> report("failed " + number));
            }
        });
    }

    private static void report(String line) {
        System.out.println(line + END_OF_REPORT);
    }
}
