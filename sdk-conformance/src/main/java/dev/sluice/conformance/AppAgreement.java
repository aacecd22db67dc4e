package dev.sluice.conformance;

import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import dev.sluice.spi.DevChain;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Random;
import java.util.function.BiFunction;

/** Checks that an app's Java rule and its on-chain rule give the same answers. Where they differ, money can be lost. */
public final class AppAgreement<T> {
    private final DevChain chain;
    private final App<T> app;
    private final long seed;
    private final Random random;

    private AppAgreement(DevChain chain, App<T> app, long seed) {
        this.chain = chain;
        this.app = app;
        this.seed = seed;
        this.random = new Random(seed);
    }

    /**
     * Plays games of generated moves. Each move is put to both rules for both ends, and again with damaged data and with
     * shifted balances. A move that the rules allow is made; a game that is over starts again.
     *
     * @param chain a chain on which {@link DevChain#deployApp} has installed the app
     * @param opening where each game starts
     * @param generator proposes a move from a position, using only the given randomness. It need not be a legal one,
     *     but it must keep the totals.
     * @param seed the same seed gives the same moves
     * @param moves how many moves to generate
     * @throws AssertionError if the rules differ, naming the move and the seed, or if they allowed no move at all
     */
    public static <T> void check(
            DevChain chain,
            App<T> app,
            Position<T> opening,
            BiFunction<Position<T>, Random, Position<T>> generator,
            long seed,
            int moves) {
        AppAgreement<T> agreement = new AppAgreement<>(chain, app, seed);
        Position<T> position = opening;
        boolean moved = false;
        for (int move = 0; move < moves; move++) {
            Position<T> next = generator.apply(position, agreement.random);
            if (agreement.compareWithNeighbours(position, next)) {
                moved = true;
                position = next;
            }
            if (app.isOver(position)) {
                agreement.compare(agreement.encode(position), agreement.damaged(agreement.encode(position)));
                position = opening;
            }
        }
        if (!moved) {
            throw new AssertionError("none of the " + moves + " generated moves was allowed, so they show nothing");
        }
    }

    private boolean compareWithNeighbours(Position<T> position, Position<T> next) {
        Position<Bytes> from = encode(position);
        Position<Bytes> to = encode(next);
        boolean allowed = compare(from, to);
        compare(from, damaged(to));
        compare(damaged(from), to);
        compare(from, shifted(to));
        return allowed;
    }

    private boolean compare(Position<Bytes> from, Position<Bytes> to) {
        boolean allowed = false;
        for (int mover = 0; mover < 2; mover++) {
            boolean inJava = App.allowsEncoded(app, from, to, mover);
            if (chain.appAllows(app.name(), from, to, mover) != inJava) {
                throw new AssertionError("only the " + (inJava ? "Java" : "on-chain") + " rule of " + app.name()
                        + " lets end " + mover + " move from " + from + " to " + to + " (seed " + seed + ")");
            }
            allowed |= inJava;
        }
        return allowed;
    }

    private Position<Bytes> encode(Position<T> position) {
        return new Position<>(app.encode(position.data()), position.balances());
    }

    private Position<Bytes> damaged(Position<Bytes> position) {
        byte[] data = position.data().toArray();
        int kind = data.length == 0 ? 0 : random.nextInt(6);
        switch (kind) {
            case 0 -> data = Arrays.copyOf(data, Math.min(data.length + 1, Limits.MAX_APP_DATA_BYTES));
            case 1 -> data = Arrays.copyOf(data, data.length - 1);
            case 2 -> data[random.nextInt(data.length)] = (byte) random.nextInt();
            // Small values are the ones that most encodings give a meaning.
            default -> data[random.nextInt(data.length)] = (byte) random.nextInt(4);
        }
        return new Position<>(Bytes.of(data), position.balances());
    }

    private Position<Bytes> shifted(Position<Bytes> position) {
        Funds balances = position.balances();
        int asset = random.nextInt(balances.assets());
        int guess = random.nextInt(2);
        int payer = balances.get(asset, guess).signum() > 0 ? guess : 1 - guess;
        BigInteger all = balances.get(asset, payer);
        return new Position<>(
                position.data(), balances.transfer(asset, payer, random.nextBoolean() ? all : all.min(BigInteger.ONE)));
    }
}
