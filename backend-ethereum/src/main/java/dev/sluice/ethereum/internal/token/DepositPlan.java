package dev.sluice.ethereum.internal.token;

import dev.sluice.chain.Call;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.contract.Calldata.Permit;
import dev.sluice.ethereum.internal.contract.EthereumScheme;
import dev.sluice.ethereum.internal.contract.RecordView;
import dev.sluice.ethereum.internal.contract.Reverts;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.ethereum.internal.send.Intent.Step;
import dev.sluice.ethereum.internal.send.Round;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Works out a deposit's next transaction from the chain alone, so it can be taken up again at any point. */
public final class DepositPlan implements Function<Round, Step> {
    private record Need(Erc20 token, BigInteger units, BigInteger allowance) {}

    private static final long PERMIT_SECONDS = 24 * 60 * 60;
    /** A reset, an approval, and both again after a cancellation. */
    private static final int MAX_APPROVALS_PER_TOKEN = 4;

    private static final int WORD = 32;
    private static final int FIRST_DEPOSIT_WORD = 5;

    private final Call.Deposit deposit;
    private final ChannelId id;
    private final Bytes data;
    private final Bytes adjudicator;
    private final Bytes account;
    private final Permits permits;
    private final Map<Bytes, List<String>> approvedAt = new HashMap<>();

    public DepositPlan(
            Call.Deposit deposit, ChannelId id, Bytes data, Bytes adjudicator, AccountKey key, long chainId) {
        this.deposit = deposit;
        this.id = id;
        this.data = data;
        this.adjudicator = adjudicator;
        this.account = key.address();
        this.permits = new Permits(key, chainId, adjudicator);
    }

    @Override
    public Step apply(Round round) {
        Funds deposited = deposited(round);
        Message plain = new Message(adjudicator, Calldata.value(deposit, deposited), data);
        List<Need> needs = needs(round, deposited);
        if (needs.isEmpty()) {
            return new Step(plain, true);
        }
        // No approval is paid for if the deposit would fail anyway.
        Optional<ChainException> refusal = refusal(round, plain);
        if (refusal.isEmpty()) {
            return new Step(plain, true);
        }
        if (refusal.get().reason() != Reason.BAD_ASSET && refusal.get().reason() != Reason.INSUFFICIENT_FUNDS) {
            throw refusal.get();
        }
        needs.forEach(this::requireBalance);
        List<Permit> signed = new ArrayList<>();
        for (Need need : needs) {
            Optional<Permit> permit = permits.sign(need.token(), need.units(), round.now() + PERMIT_SECONDS);
            if (permit.isEmpty()) {
                return approve(round, need);
            }
            signed.add(permit.get());
        }
        Message permitted = new Message(adjudicator, plain.value(), Calldata.withPermits(deposit, signed));
        return refusal(round, permitted).isEmpty() ? new Step(permitted, true) : approve(round, needs.get(0));
    }

    private Funds deposited(Round round) {
        byte[] record = round.node()
                .view(adjudicator, RecordView.query(id), round.block())
                .toArray();
        int assets = deposit.params().assets().size();
        if (record.length < (FIRST_DEPOSIT_WORD + assets) * WORD) {
            throw round.node().behind("has no adjudicator in its newest block");
        }
        return Funds.of(
                assets,
                (asset, end) ->
                        new BigInteger(1, record, (FIRST_DEPOSIT_WORD + asset) * WORD + end * WORD / 2, WORD / 2));
    }

    /** The tokens whose allowance falls short. */
    private List<Need> needs(Round round, Funds deposited) {
        List<Need> needs = new ArrayList<>();
        for (int asset = 0; asset < deposited.assets(); asset++) {
            Bytes address = deposit.params().assets().get(asset);
            BigInteger units = deposit.totals().get(asset).subtract(deposited.get(asset, deposit.end()));
            if (units.signum() > 0 && !address.equals(EthereumScheme.NATIVE_ASSET)) {
                Erc20 token = new Erc20(round.node(), address, round.block());
                BigInteger allowance = token.allowance(account, adjudicator);
                if (allowance.compareTo(units) < 0) {
                    needs.add(new Need(token, units, allowance));
                }
            }
        }
        return needs;
    }

    private void requireBalance(Need need) {
        BigInteger balance = need.token().balanceOf(account);
        if (balance.compareTo(need.units()) < 0) {
            throw new ChainException(
                    Reason.INSUFFICIENT_FUNDS,
                    "the account has " + balance + " base units of the token "
                            + Addresses.format(need.token().address()) + ", and the deposit needs " + need.units());
        }
    }

    private Step approve(Round round, Need need) {
        Erc20 token = need.token();
        List<String> blocks = approvedAt.computeIfAbsent(token.address(), key -> new ArrayList<>());
        if (!blocks.contains(round.block())) {
            blocks.add(round.block());
        }
        if (blocks.size() > MAX_APPROVALS_PER_TOKEN) {
            throw token.bad("takes approvals but does not raise the allowance");
        }
        Message exact = token.approval(adjudicator, need.units());
        if (token.accepts(account, exact)) {
            return new Step(exact, false);
        }
        Message reset = token.approval(adjudicator, BigInteger.ZERO);
        if (need.allowance().signum() > 0 && token.accepts(account, reset)) {
            return new Step(reset, false);
        }
        throw token.bad("refuses to let the adjudicator take the deposit");
    }

    private Optional<ChainException> refusal(Round round, Message message) {
        try {
            round.node().simulate(account, message, round.block());
            return Optional.empty();
        } catch (RpcException e) {
            if (e.kind() != RpcException.Kind.REVERTED) {
                throw e;
            }
            return Optional.of(Reverts.explain(e.revertData()));
        }
    }
}
