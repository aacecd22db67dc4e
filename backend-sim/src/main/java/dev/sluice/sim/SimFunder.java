package dev.sluice.sim;

import dev.sluice.chain.Call;
import dev.sluice.codec.Encoder;
import dev.sluice.error.ChainException;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import dev.sluice.spi.Funder;
import java.util.concurrent.CompletableFuture;

/** Deposits, assets and balances on a sim chain. */
final class SimFunder implements Funder {
    private final Connection connection;
    private final Memo memo;

    SimFunder(Connection connection, Memo memo) {
        this.connection = connection;
        this.memo = memo;
    }

    @Override
    public Asset nativeAsset() {
        return Accounts.NATIVE;
    }

    @Override
    public Asset asset(Bytes id) {
        if (id.size() > Limits.MAX_ID_BYTES) {
            throw new ChainException(ChainException.Reason.BAD_ASSET, "an asset id has at most 128 bytes");
        }
        return id.equals(Accounts.NATIVE.id())
                ? Accounts.NATIVE
                : memo.asset(id).orElseGet(() -> fetch(id));
    }

    @Override
    public Amount balance(Asset asset) {
        Frame answer = connection.askAndWait(Frame.Kind.BALANCE, new Encoder().bytes(asset.id()));
        return answer.read(in -> asset.units(in.integer()));
    }

    @Override
    public CompletableFuture<Void> deposit(Call.Deposit deposit) {
        return connection.submit(deposit);
    }

    private Asset fetch(Bytes id) {
        Asset asset =
                connection.askAndWait(Frame.Kind.ASSET, new Encoder().bytes(id)).read(Frame::asset);
        memo.save(asset);
        return asset;
    }
}
