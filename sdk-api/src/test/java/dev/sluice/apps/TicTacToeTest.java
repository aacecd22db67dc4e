package dev.sluice.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.apps.TicTacToe.Board;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TicTacToeTest {
    private static final TicTacToe RULES = new TicTacToe();
    private static final Funds STAKES = funds(3, 4, 0, 5);

    @Test
    void theRuleYieldsTheKnownNumbersOfPositionsWinsAndDraws() {
        Set<Position<Board>> reached = new HashSet<>();
        Deque<Position<Board>> open = new ArrayDeque<>(List.of(new Position<>(Board.EMPTY, STAKES)));
        while (!open.isEmpty()) {
            Position<Board> from = open.remove();
            if (reached.add(from) && !RULES.isOver(from)) {
                IntStream.range(0, 9)
                        .filter(cell -> from.data().cells().get(cell) == 0)
                        .forEach(cell -> {
                            Position<Board> to = TicTacToe.play(from, cell);
                            assertThat(RULES.allows(from, to, from.data().turn()))
                                    .isTrue();
                            assertThat(RULES.allows(from, to, 1 - from.data().turn()))
                                    .isFalse();
                            open.add(to);
                        });
            }
        }

        assertThat(reached).hasSize(5478);
        assertThat(reached.stream()
                        .filter(RULES::isOver)
                        .collect(Collectors.groupingBy(Position::balances, Collectors.counting())))
                .isEqualTo(Map.of(funds(7, 0, 5, 0), 626L, funds(0, 7, 0, 5), 316L, STAKES, 16L));
    }

    @Test
    void aBoardIsNineCellsAndTheTurn() {
        Board board = new Board(List.of(1, 0, 0, 0, 2, 0, 0, 0, 1), 1);

        assertThat(RULES.encode(board)).isEqualTo(Bytes.fromHex("01000000020000000101"));
        assertThat(RULES.decode(RULES.encode(board))).isEqualTo(board);
        assertThat(board).hasToString("X.. / .O. / ..X");
    }

    @ParameterizedTest
    @CsvSource({
        "no mark,          01000000020000000000, 01000000020000000001",
        "two marks,        01000000020000000000, 01010000020100000001",
        "the other's mark, 01000000020000000000, 01020000020000000001",
        "a taken cell,     01000000020000000000, 01000000010000000001",
        "the turn kept,    01000000020000000000, 01010000020000000000",
        "a won board,      02020201010000000000, 02020201010000000101",
        "an unpaid win,    01010000020200000000, 01010100020200000001",
        "a bad cell,       03000000020000000000, 03010000020000000001",
        "a negative cell,  ff000000020000000000, ff010000020000000001",
        "a bad turn,       01000000020000000000, 01010000020000000003",
        "too long,         01000000020000000000, 0101000002000000000100",
        "too short,        010000000200000000,   01010000020000000001"
    })
    void aBrokenMoveIsRefused(String fault, String from, String to) {
        assertThat(App.allowsEncoded(
                        RULES,
                        new Position<>(Bytes.fromHex(from), STAKES),
                        new Position<>(Bytes.fromHex(to), STAKES),
                        0))
                .as(fault)
                .isFalse();
    }

    @Test
    void onlyAWinMovesMoney() {
        Position<Board> from = new Position<>(Board.EMPTY, STAKES);

        assertThat(RULES.allows(from, new Position<>(TicTacToe.play(from, 4).data(), funds(4, 3, 0, 5)), 0))
                .isFalse();
        assertThatThrownBy(() -> TicTacToe.play(from, 9)).hasMessageContaining("cell 9 cannot be played");
    }

    private static Funds funds(long... cells) {
        return Funds.of(2, (asset, end) -> BigInteger.valueOf(cells[asset * 2 + end]));
    }
}
