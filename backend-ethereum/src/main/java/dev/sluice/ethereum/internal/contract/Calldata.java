package dev.sluice.ethereum.internal.contract;

import dev.sluice.chain.Call;
import dev.sluice.chain.Rules;
import dev.sluice.error.ChainException;
import dev.sluice.model.Bytes;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.model.Position;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Supplier;

/** The data of calls to the adjudicator. A call that cannot be written is a MALFORMED {@link ChainException}. */
public final class Calldata {
    /** The gas that the adjudicator gives an app for one question. */
    public static final long APP_GAS = 1_000_000;

    private static final int NO_MEMBER = 255;

    /**
     * The sender's ERC-2612 permit for the adjudicator.
     *
     * @param token the token's address
     * @param value the allowance that it gives
     * @param deadline the last chain time at which it holds
     * @param v 27 or 28
     * @param signature r and s
     */
    public record Permit(Bytes token, BigInteger value, long deadline, int v, Bytes signature) {}

    private Calldata() {}

    /** The call's data. A deposit also needs its {@link #value}. */
    public static Bytes of(EthereumScheme scheme, Call call) {
        return written(() -> {
            if (call instanceof Call.Deposit deposit) {
                return funding(deposit).toCall("deposit(bytes32,bytes)");
            } else if (call instanceof Call.Settle settle) {
                return settle(settle);
            }
            return signed(call, new Signatures(scheme, call.params()));
        });
    }

    /** The coin to send with a deposit, given what is known to be deposited. The contract returns any surplus. */
    public static BigInteger value(Call.Deposit deposit, Funds deposited) {
        int asset = deposit.params().assets().indexOf(EthereumScheme.NATIVE_ASSET);
        return written(() -> asset < 0
                ? BigInteger.ZERO
                : deposit.totals()
                        .get(asset)
                        .subtract(deposited.get(asset, deposit.end()))
                        .max(BigInteger.ZERO));
    }

    /** A deposit that brings permits in place of approvals. */
    public static Bytes withPermits(Call.Deposit deposit, List<Permit> permits) {
        return written(() -> {
            Abi fields = new Abi();
            permits.forEach(permit -> fields.address(permit.token())
                    .number(permit.value())
                    .number(permit.deadline())
                    .number(permit.v())
                    .words(permit.signature()));
            return funding(deposit)
                    .array(permits.size(), fields)
                    .toCall("depositWithPermits(bytes32,bytes,(address,uint256,uint256,uint8,bytes32,bytes32)[])");
        });
    }

    /** Pays what a failed payout left owing. Only the payee may name another recipient. */
    public static Bytes claim(Bytes asset, Bytes payee, Bytes recipient) {
        return written(() ->
                new Abi().address(asset).address(payee).address(recipient).toCall("claim(address,address,address)"));
    }

    /** Asks what a payee can claim. The answer is one number. */
    public static Bytes owed(Bytes asset, Bytes payee) {
        return written(() -> new Abi().address(asset).address(payee).toCall("owed(address,address)"));
    }

    /** The question that the adjudicator puts to an app. Yes is an answer whose first word is 1. */
    public static Bytes allows(Position<Bytes> from, Position<Bytes> to, int mover) {
        return new Abi()
                .struct(position(from))
                .struct(position(to))
                .number(member(mover))
                .toCall("allows((bytes,uint128[2][]),(bytes,uint128[2][]),uint8)");
    }

    private static Abi funding(Call.Deposit deposit) {
        Packer funding = Packed.header(deposit.params()).number(member(deposit.end()), 1);
        deposit.totals().forEach(total -> funding.number(total.max(BigInteger.ZERO), Packer.AMOUNT));
        return new Abi().words(Keccak.hash(Packed.terms(deposit.params()))).bytes(funding.toBytes());
    }

    private static Bytes settle(Call.Settle settle) {
        Packer children = new Packer();
        for (Call.Outcome child : settle.children()) {
            children.sized(Packed.params(child.params())).sized(Packed.state(child.state()));
        }
        return about(settle.params(), settle.state()).bytes(children.toBytes()).toCall("settle(bytes,bytes,bytes)");
    }

    private static Bytes signed(Call call, Signatures signatures) {
        if (call instanceof Call.Withdraw withdraw) {
            Statement statement =
                    new Statement.Withdrawal(withdraw.signed().state().version(), withdraw.expiry());
            return coSigned(call.params(), withdraw.signed(), signatures)
                    .number(member(withdraw.end()))
                    .number(Math.max(0, withdraw.expiry()))
                    .words(signatures.of(withdraw.end(), statement, withdraw.authorisation()))
                    .toCall("withdraw(bytes,bytes,bytes,uint8,uint64,(bytes32,bytes32))");
        } else if (call instanceof Call.Register register) {
            Statement statement =
                    new Statement.Dispute(register.signed().state().version());
            return coSigned(call.params(), register.signed(), signatures)
                    .number(member(register.member()))
                    .words(signatures.of(register.member(), statement, register.authorisation()))
                    .toCall("register(bytes,bytes,bytes,uint8,(bytes32,bytes32))");
        } else if (call instanceof Call.Refute refute) {
            return coSigned(call.params(), refute.signed(), signatures).toCall("refute(bytes,bytes,bytes)");
        } else if (call instanceof Call.Move move) {
            State next = Rules.afterMove(move.from(), move.to());
            return about(call.params(), move.from())
                    .bytes(Packed.state(next))
                    .bytes(signatures.certificates(move.certificates()))
                    .number(member(move.mover()))
                    .words(signatures.of(move.mover(), new Statement.Move(next), move.signature()))
                    .toCall("move(bytes,bytes,bytes,bytes,uint8,(bytes32,bytes32))");
        }
        SignedState signed = ((Call.Finalize) call).signed();
        return about(call.params(), signed.state())
                .bytes(signatures.allSigned(signed))
                .toCall("finalize(bytes,bytes,bytes)");
    }

    private static Abi coSigned(Params params, SignedState signed, Signatures signatures) {
        return about(params, signed.state()).bytes(signatures.coSigned(signed));
    }

    private static Abi about(Params params, State state) {
        return new Abi().bytes(Packed.params(params)).bytes(Packed.state(state));
    }

    private static Abi position(Position<Bytes> position) {
        Funds balances = position.balances();
        Abi cells = new Abi();
        for (int asset = 0; asset < balances.assets(); asset++) {
            cells.number(balances.get(asset, 0)).number(balances.get(asset, 1));
        }
        return new Abi().bytes(position.data()).array(balances.assets(), cells);
    }

    /** A number that does not fit a byte must not wrap round to a real member. */
    private static int member(int member) {
        return member < 0 ? NO_MEMBER : Math.min(member, NO_MEMBER);
    }

    private static <T> T written(Supplier<T> writer) {
        try {
            return writer.get();
        } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
            throw new ChainException(ChainException.Reason.MALFORMED, "the call is malformed: " + e.getMessage(), e);
        }
    }
}
