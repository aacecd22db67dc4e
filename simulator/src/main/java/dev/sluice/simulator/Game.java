package dev.sluice.simulator;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.model.Bytes;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.math.BigInteger;

/** The ends take turns, and each move takes the amount of the first asset that it names from the other end. */
final class Game implements App<Game.Turn> {
    static final Game APP = new Game();
    static final Turn START = new Turn(0, BigInteger.ZERO);

    private static final int MOVES = 4;

    record Turn(int movesMade, BigInteger taken) {
        int mover() {
            return movesMade % 2;
        }
    }

    static Position<Turn> next(Position<Turn> from, int mover, BigInteger taken) {
        return new Position<>(
                new Turn(from.data().movesMade() + 1, taken), from.balances().transfer(0, 1 - mover, taken));
    }

    @Override
    public String name() {
        return "game";
    }

    @Override
    public Bytes encode(Turn turn) {
        return new Encoder().number(turn.movesMade()).integer(turn.taken()).toBytes();
    }

    @Override
    public Turn decode(Bytes bytes) {
        return Decoder.decode(bytes, in -> new Turn(in.number(Byte.MAX_VALUE), in.integer()));
    }

    @Override
    public boolean allows(Position<Turn> from, Position<Turn> to, int mover) {
        BigInteger taken = to.data().taken();
        return !isOver(from)
                && mover == from.data().mover()
                && taken.compareTo(Books.LARGE) < 0
                && to.equals(next(from, mover, taken));
    }

    @Override
    public boolean isOver(Position<Turn> position) {
        return position.data().movesMade() >= MOVES;
    }
}
