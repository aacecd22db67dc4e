package dev.sluice.sim;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.sluice.conformance.AppAgreement;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import java.math.BigInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Also the app that the manual shows. */
class AppAgreementTest {
    /** The ends take turns to add one or two to a count. Whoever reaches ten takes everything. */
    static class RaceToTen implements App<RaceToTen.Race> {
        record Race(int count, int turn) {}

        @Override
        public String name() {
            return "race-to-ten";
        }

        @Override
        public Bytes encode(Race race) {
            return Bytes.of((byte) race.count(), (byte) race.turn());
        }

        @Override
        public Race decode(Bytes bytes) {
            byte[] data = bytes.toArray();
            if (data.length != 2 || data[0] < 0 || data[0] > 10 || data[1] < 0 || data[1] > 1) {
                throw new IllegalArgumentException("not a race");
            }
            return new Race(data[0], data[1]);
        }

        @Override
        public boolean allows(Position<Race> from, Position<Race> to, int mover) {
            return mover == from.data().turn() && (to.equals(add(from, 1)) || to.equals(add(from, 2)));
        }

        @Override
        public boolean isOver(Position<Race> position) {
            return position.data().count() == 10;
        }

        static Position<Race> add(Position<Race> from, int step) {
            int mover = from.data().turn();
            Race next = new Race(from.data().count() + step, 1 - mover);
            Funds pot = from.balances();
            Funds won = Funds.of(pot.assets(), (asset, end) -> end == mover ? pot.total(asset) : BigInteger.ZERO);
            return new Position<>(next, next.count() == 10 ? won : pot);
        }
    }

    private final SimChain chain = new SimChain();

    @AfterEach
    void close() {
        chain.close();
    }

    @Test
    void equalRulesAgree() {
        chain.deployApp(new RaceToTen());

        assertThatCode(this::check).doesNotThrowAnyException();
    }

    @Test
    void anOnChainRuleThatIgnoresTheBalancesIsCaught() {
        chain.deployApp(new RaceToTen() {
            @Override
            public boolean allows(Position<Race> from, Position<Race> to, int mover) {
                return super.allows(from, to, mover)
                        || super.allows(from, new Position<>(to.data(), from.balances()), mover);
            }
        });

        assertThatThrownBy(this::check)
                .hasMessageContaining("only the on-chain rule")
                .hasMessageContaining("seed 42");
    }

    @Test
    void anOnChainRuleThatReadsOverlongDataIsCaught() {
        chain.deployApp(new RaceToTen() {
            @Override
            public Race decode(Bytes bytes) {
                return super.decode(Bytes.of(bytes.toArray(), 0, 2));
            }
        });

        assertThatThrownBy(this::check).hasMessageContaining("only the on-chain rule");
    }

    @Test
    void aMissingOnChainRuleIsCaught() {
        assertThatThrownBy(this::check).hasMessageContaining("only the Java rule");
    }

    @Test
    void aGeneratorWithNoLegalMoveIsCaught() {
        Position<RaceToTen.Race> opening = new Position<>(new RaceToTen.Race(0, 0), Funds.zero(1));
        chain.deployApp(new RaceToTen());

        assertThatThrownBy(() -> AppAgreement.check(
                        chain, new RaceToTen(), opening, (from, random) -> RaceToTen.add(from, 9), 1, 5))
                .hasMessageContaining("none of the 5");
    }

    private void check() {
        Funds stakes = Funds.of(1, (asset, end) -> BigInteger.TEN);
        Position<RaceToTen.Race> opening = new Position<>(new RaceToTen.Race(0, 0), stakes);
        AppAgreement.check(
                chain, new RaceToTen(), opening, (from, random) -> RaceToTen.add(from, random.nextInt(4)), 42, 200);
    }
}
