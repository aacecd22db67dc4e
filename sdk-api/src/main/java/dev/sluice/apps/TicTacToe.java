package dev.sluice.apps;

import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tic-tac-toe for a stake: whoever completes a line takes all that the channel holds. A draw moves no money. */
public final class TicTacToe implements App<TicTacToe.Board> {
    private static final int CELLS = 9;
    private static final int[][] LINES = {
        {0, 1, 2}, {3, 4, 5}, {6, 7, 8}, {0, 3, 6}, {1, 4, 7}, {2, 5, 8}, {0, 4, 8}, {2, 4, 6}
    };

    /**
     * A game at one moment.
     *
     * @param cells nine cells, row by row: 0 if empty, 1 for end 0's mark, 2 for end 1's
     * @param turn the end that moves next
     */
    public record Board(List<Integer> cells, int turn) {
        /** The usual start: no marks, and end 0 to move. */
        public static final Board EMPTY = new Board(Collections.nCopies(CELLS, 0), 0);

        /** Checks the ranges. */
        public Board {
            cells = List.copyOf(cells);
            if (cells.size() != CELLS || cells.stream().anyMatch(cell -> cell < 0 || cell > 2)) {
                throw new IllegalArgumentException("a board has nine cells, each 0, 1 or 2");
            }
            if (turn != 0 && turn != 1) {
                throw new IllegalArgumentException("the turn is end 0's or end 1's");
            }
        }

        /** Whether this end has three in a line. */
        public boolean isWonBy(int end) {
            return Stream.of(LINES).anyMatch(line -> IntStream.of(line).allMatch(cell -> cells.get(cell) == end + 1));
        }

        private boolean isPlayable(int cell) {
            return cell >= 0 && cell < CELLS && cells.get(cell) == 0 && !isWonBy(0) && !isWonBy(1);
        }

        /** The rows, such as {@code XO. / .X. / ...}. End 0 is X. */
        @Override
        public String toString() {
            StringBuilder text = new StringBuilder();
            for (int cell = 0; cell < CELLS; cell++) {
                text.append(cell > 0 && cell % 3 == 0 ? " / " : "").append(".XO".charAt(cells.get(cell)));
            }
            return text.toString();
        }
    }

    /** The rules. They keep no state. */
    public TicTacToe() {}

    /**
     * The position after the end whose turn it is has marked a cell, from 0 to 8.
     *
     * @throws IllegalArgumentException if the cell is not free, or the game is won
     */
    public static Position<Board> play(Position<Board> from, int cell) {
        if (!from.data().isPlayable(cell)) {
            throw new IllegalArgumentException("cell " + cell + " cannot be played on " + from.data());
        }
        int mover = from.data().turn();
        List<Integer> cells = new ArrayList<>(from.data().cells());
        cells.set(cell, mover + 1);
        Board board = new Board(cells, 1 - mover);
        Funds stake = from.balances();
        Funds winnerTakesAll =
                Funds.of(stake.assets(), (asset, end) -> end == mover ? stake.total(asset) : BigInteger.ZERO);
        return new Position<>(board, board.isWonBy(mover) ? winnerTakesAll : stake);
    }

    @Override
    public String name() {
        return "tictactoe";
    }

    @Override
    public Bytes encode(Board board) {
        byte[] bytes = new byte[CELLS + 1];
        for (int cell = 0; cell < CELLS; cell++) {
            bytes[cell] = board.cells().get(cell).byteValue();
        }
        bytes[CELLS] = (byte) board.turn();
        return Bytes.of(bytes);
    }

    @Override
    public Board decode(Bytes data) {
        if (data.size() != CELLS + 1) {
            throw new IllegalArgumentException("a board has 10 bytes, not " + data.size());
        }
        byte[] bytes = data.toArray();
        return new Board(
                IntStream.range(0, CELLS).mapToObj(cell -> (int) bytes[cell]).toList(), bytes[CELLS]);
    }

    @Override
    public boolean allows(Position<Board> from, Position<Board> to, int mover) {
        return mover == from.data().turn()
                && freeCells(from).anyMatch(cell -> play(from, cell).equals(to));
    }

    @Override
    public boolean isOver(Position<Board> position) {
        return freeCells(position).findAny().isEmpty();
    }

    private static IntStream freeCells(Position<Board> position) {
        return IntStream.range(0, CELLS).filter(position.data()::isPlayable);
    }
}
