package dev.sluice.core.internal.record;

import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A channel's params before the other members have added their keys.
 *
 * @param path the intermediaries' accounts
 * @param parent the ledger of a sub-channel
 */
public record Draft(
        End opener,
        Account acceptor,
        List<Account> path,
        @Nullable ChannelId parent,
        List<Bytes> assets,
        Funds opening,
        Bytes app,
        Bytes appData,
        long challengeSeconds,
        long loanEnd) {

    public boolean isLedger() {
        return parent == null && path.isEmpty();
    }

    /** The opener's fresh key also names the offer. */
    public Bytes offerId() {
        return opener.key();
    }

    /** All accounts, from the opener to the acceptor. */
    public List<Account> route() {
        return Stream.of(List.of(opener.account()), path, List.of(acceptor))
                .flatMap(List::stream)
                .toList();
    }

    public Draft withLoanEnd(long time) {
        return new Draft(opener, acceptor, path, parent, assets, opening, app, appData, challengeSeconds, time);
    }

    public Params params(List<Bytes> intermediaries, Bytes acceptorKey) {
        return new Params(
                isLedger() ? Params.Kind.LEDGER : Params.Kind.CHILD,
                List.of(opener, new End(acceptorKey, acceptor)),
                intermediaries,
                assets,
                opening,
                app,
                appData,
                challengeSeconds,
                loanEnd);
    }

    /** The params with stand-ins for the missing keys, to check and show the terms. */
    public Params preview() {
        return params(
                IntStream.range(0, path.size())
                        .mapToObj(i -> Bytes.of((byte) (i + 1)))
                        .toList(),
                Bytes.of((byte) 0));
    }

    public List<BigInteger> noFee() {
        return Collections.nCopies(assets.size(), BigInteger.ZERO);
    }
}
