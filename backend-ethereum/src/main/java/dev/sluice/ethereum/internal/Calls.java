package dev.sluice.ethereum.internal;

import dev.sluice.chain.Call;
import dev.sluice.error.ChainException;
import dev.sluice.ethereum.internal.contract.Calldata;
import dev.sluice.ethereum.internal.contract.EthereumScheme;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.send.Intent;
import dev.sluice.ethereum.internal.send.Sender;
import dev.sluice.ethereum.internal.token.DepositPlan;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Hands the adjudicator's calls to the sender. */
record Calls(Sender sender, EthereumScheme scheme, Binding binding, AccountKey key) {
    CompletableFuture<Void> submit(Call call, long deadline) {
        CompletableFuture<Void> done = new CompletableFuture<>();
        try {
            sender.submit(intent(call), deadline).whenComplete((nonce, failure) -> {
                if (failure == null) {
                    done.complete(null);
                } else {
                    done.completeExceptionally(failure);
                }
            });
        } catch (ChainException e) {
            done.completeExceptionally(e);
        } catch (IllegalArgumentException e) {
            done.completeExceptionally(malformed(String.valueOf(e.getMessage())));
        }
        return done;
    }

    private Intent intent(Call call) {
        ChannelId id = scheme.channelId(call.params());
        Bytes data = Calldata.of(scheme, call);
        if (!(call instanceof Call.Deposit deposit)) {
            return Intent.single(Keccak.hash(data), id, new Message(binding.adjudicator(), data));
        }
        if (deposit.totals().size() != call.params().assets().size() || deposit.end() < 0 || deposit.end() > 1) {
            throw malformed("a deposit names one end, and a total for each asset");
        }
        // A token has one allowance and one permit nonce, so deposits of it cannot overlap.
        Set<Bytes> lanes = new HashSet<>(Set.of(id.bytes()));
        for (int asset = 0; asset < deposit.totals().size(); asset++) {
            if (deposit.totals().get(asset).signum() > 0) {
                lanes.add(call.params().assets().get(asset));
            }
        }
        lanes.remove(EthereumScheme.NATIVE_ASSET);
        return new Intent(
                Keccak.hash(data),
                id,
                lanes,
                new DepositPlan(deposit, id, data, binding.adjudicator(), key, binding.chainId()));
    }

    private static ChainException malformed(String why) {
        return new ChainException(ChainException.Reason.MALFORMED, "the call is malformed: " + why);
    }
}
