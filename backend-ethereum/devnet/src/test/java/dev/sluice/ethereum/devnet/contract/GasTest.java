package dev.sluice.ethereum.devnet.contract;

import static dev.sluice.ethereum.devnet.contract.Members.funds;
import static dev.sluice.ethereum.devnet.contract.Members.units;
import static dev.sluice.ethereum.internal.contract.EthereumScheme.NATIVE_ASSET;
import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.chain.Call;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Lock;
import dev.sluice.model.Locks;
import dev.sluice.model.Position;
import dev.sluice.model.State;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Holds the table in docs/contracts.md to what the contract costs. With -Dsluice.writeGas it rewrites the table. */
class GasTest {
    private static final Path PAGE = Toolchain.ROOT.resolve("docs/contracts.md");
    private static final String HEADER = "| What | Transactions | Gas | Target |\n|---|--:|--:|--:|\n";
    private static final Pattern TABLE = Pattern.compile(Pattern.quote(HEADER) + "(\\|.*\n)*");
    private static final long NO_TARGET = Long.MAX_VALUE;
    private static final long ETHER = 1_000_000_000_000_000_000L;
    private static final long SPENT = 123_456_789_123_456_789L;
    private static final Funds OPENING = funds(ETHER, ETHER);
    private static final Funds CLOSING = funds(ETHER - SPENT, ETHER + SPENT);

    private record Row(String what, int transactions, long gas, long target) {
        String line() {
            String goal = target == NO_TARGET ? "" : String.format(Locale.ROOT, "%,d", target);
            return String.format(Locale.ROOT, "| %s | %d | %,d | %s |\n", what, transactions, gas, goal);
        }
    }

    @AutoClose
    private final Evm evm = new Evm();

    private final List<Long> spent = new ArrayList<>();
    private final List<Row> rows = new ArrayList<>();

    @Test
    void noFigureMissesItsTargetOrMovesByMoreThanOnePercent() throws IOException {
        cooperativeLife(NATIVE_ASSET);
        row("ETH channel: two deposits and a cooperative close", 165_000);
        cooperativeLife(evm.deployToken("TestToken"));
        row("ERC-20 channel: two approvals, two deposits and a cooperative close", 310_000);
        dispute();
        row("ETH channel: two deposits, register, refute and settle", 280_000);
        virtualExit();
        row("Disputed one-hop virtual channel: register and settle it, then its ledger", 330_000);
        topUpAndWithdrawal();
        forcedMove();

        String page = Files.readString(PAGE);
        if (Boolean.getBoolean("sluice.writeGas")) {
            String table = HEADER + rows.stream().map(Row::line).collect(Collectors.joining());
            page = TABLE.matcher(page).replaceFirst(Matcher.quoteReplacement(table));
            Files.writeString(PAGE, page);
        }
        for (Row row : rows) {
            Matcher line = Pattern.compile(Pattern.quote(row.what() + " | " + row.transactions()) + " \\| ([\\d,]+)")
                    .matcher(page);
            assertThat(line.find()).as("the table has %s", row).isTrue();
            long documented = Long.parseLong(line.group(1).replace(",", ""));
            assertThat(row.gas())
                    .as(row.what())
                    .isLessThanOrEqualTo(row.target())
                    .isBetween(documented - documented / 100, documented + documented / 100);
        }
    }

    private void cooperativeLife(Bytes asset) {
        Members channel = funded(Members.named(evm, "cooperative"), asset);
        send(channel, 0, channel.finalizeAt(channel.state(1000, CLOSING)));
    }

    private void dispute() {
        Members channel = funded(Members.named(evm, "dispute"), NATIVE_ASSET);
        State newest = channel.state(1000, CLOSING);
        send(channel, 0, channel.register(channel.state(999, funds(ETHER + SPENT, ETHER - SPENT))));
        send(channel, 1, channel.refute(newest));
        evm.now += Members.PERIOD;
        send(channel, 1, channel.settle(newest));
    }

    private void virtualExit() {
        Members ledger = funded(Members.named(evm, "ledger"), NATIVE_ASSET);
        spent.clear();
        Members child = Members.named(evm, "child")
                .holding(List.of(NATIVE_ASSET), funds(ETHER / 2, ETHER / 2))
                .child(1, evm.now + 10 * Members.PERIOD)
                .build();
        State outcome = child.state(1000, funds(ETHER / 2 - SPENT, ETHER / 2 + SPENT));
        State locked = ledger.state(
                2, funds(ETHER / 2, ETHER / 2), List.of(new Lock(child.id(), List.of(units(ETHER)), false)));
        send(ledger, 0, child.register(outcome));
        send(ledger, 0, ledger.register(locked));
        evm.now += Members.PERIOD;
        send(ledger, 0, child.settle(outcome));
        send(ledger, 0, ledger.settle(locked, new Call.Outcome(child.params(), outcome)));
    }

    private void topUpAndWithdrawal() {
        Members channel = funded(Members.named(evm, "long-lived"), NATIVE_ASSET);
        spent.clear();
        Call.Deposit topUp = new Call.Deposit(channel.params(), 0, List.of(units(2 * ETHER)));
        spent.add(
                evm.send(channel.account(0), evm.adjudicator, Calldata.of(evm.scheme, topUp), units(ETHER), Evm.MAX_GAS)
                        .succeeded()
                        .gas());
        row("ETH top-up", NO_TARGET);
        for (int round = 1; round <= 2; round++) {
            Funds released = funds(round * SPENT, 0);
            Funds balances = funds(ETHER - round * SPENT, ETHER);
            State state = new State(round, State.Stage.OPEN, balances, Locks.NONE, Bytes.EMPTY, OPENING, released);
            send(channel, 0, channel.withdraw(state, 0, evm.now));
            row(round == 1 ? "First partial withdrawal of ETH" : "Each later one", NO_TARGET);
        }
    }

    private void forcedMove() {
        Members.Builder game = Members.named(evm, "game").app(evm.deploy("TicTacToe"), Bytes.of(new byte[10]));
        Members channel = funded(game, NATIVE_ASSET);
        State standing = channel.state(4, OPENING).withPosition(OPENING, Bytes.fromHex("01010002020000000000"));
        send(channel, 0, channel.register(standing));
        spent.clear();
        evm.now += Members.PERIOD;
        Position<Bytes> won = new Position<>(Bytes.fromHex("01010102020000000001"), funds(2 * ETHER, 0));
        send(channel, 0, channel.move(standing, won, 0));
        row("Forced winning move in tic-tac-toe", NO_TARGET);
    }

    /** Each end has more than it deposits, and sends its own transactions. */
    private Members funded(Members.Builder builder, Bytes asset) {
        Members channel = builder.holding(List.of(asset), OPENING).build();
        for (int end = 0; end < 2; end++) {
            evm.mint(asset, channel.account(end), units(5 * ETHER));
            if (!asset.equals(NATIVE_ASSET)) {
                spent.add(evm.approve(asset, channel.account(end), units(ETHER)).gas());
            }
            send(channel, end, channel.deposit(end));
        }
        return channel;
    }

    private void send(Members channel, int end, Call call) {
        spent.add(
                evm.submit(channel.account(end), call, Evm.MAX_GAS).succeeded().gas());
    }

    private void row(String what, long target) {
        rows.add(new Row(
                what, spent.size(), spent.stream().mapToLong(Long::longValue).sum(), target));
        spent.clear();
    }
}
