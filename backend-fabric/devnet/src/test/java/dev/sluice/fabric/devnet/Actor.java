package dev.sluice.fabric.devnet;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.sluice.chain.Call;
import dev.sluice.fabric.internal.client.Config;
import dev.sluice.fabric.internal.client.Connection;
import dev.sluice.fabric.internal.client.Ledger;
import dev.sluice.fabric.internal.client.Member;
import dev.sluice.fabric.internal.client.Request;
import dev.sluice.fabric.internal.client.Submitter;
import dev.sluice.fabric.internal.common.Deployment;
import dev.sluice.fabric.internal.common.Entry;
import dev.sluice.spi.Settings;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.hyperledger.fabric.client.EndorseException;
import org.hyperledger.fabric.client.GatewayException;
import org.hyperledger.fabric.client.Proposal;
import org.hyperledger.fabric.client.Transaction;
import org.hyperledger.fabric.protos.common.ChannelHeader;
import org.hyperledger.fabric.protos.common.Header;
import org.hyperledger.fabric.protos.gateway.ProposedTransaction;
import org.hyperledger.fabric.protos.peer.TxValidationCode;

/** A member that makes its transactions step by step, watches nothing and starts no period by itself. */
final class Actor implements AutoCloseable {
    final DevUser user;
    final Member member;
    final Connection connection;
    final Deployment deployment;
    final Ledger ledger;

    Actor(DevUser user) {
        Settings settings = Settings.of(user.settings());
        this.user = user;
        this.member = Member.load(settings, Optional.empty());
        this.connection = new Connection(Config.of(settings), member);
        this.deployment = Ledger.status(connection).deployment();
        this.ledger = new Ledger(connection, deployment);
    }

    static TxValidationCode commit(Transaction transaction) throws GatewayException {
        return transaction.submitAsync().getStatus().getCode();
    }

    void send(Call call) {
        send(ledger.request(call));
    }

    void send(Request request) {
        new Submitter(connection).submit(request);
    }

    Transaction endorse(Call call) {
        return endorse(ledger.request(call));
    }

    Transaction endorse(Request request) {
        return endorse(() -> connection.propose(request));
    }

    /** It tries again while the second peer is a block behind. */
    static Transaction endorse(Supplier<Proposal> proposal) {
        return OnNetwork.await()
                .ignoreException(EndorseException.class)
                .until(() -> proposal.get().endorse(), transaction -> true);
    }

    /** A proposal that claims to have been made at another time. */
    Proposal misdated(Request request, long offSeconds) throws InvalidProtocolBufferException {
        ProposedTransaction.Builder outer =
                ProposedTransaction.parseFrom(connection.propose(request).getBytes()).toBuilder();
        var proposal =
                org.hyperledger.fabric.protos.peer.Proposal.parseFrom(
                        outer.getProposal().getProposalBytes())
                        .toBuilder();
        Header.Builder header = Header.parseFrom(proposal.getHeader()).toBuilder();
        ChannelHeader.Builder channel = ChannelHeader.parseFrom(header.getChannelHeader()).toBuilder();
        channel.getTimestampBuilder().setSeconds(channel.getTimestamp().getSeconds() + offSeconds);
        proposal.setHeader(
                header.setChannelHeader(channel.build().toByteString()).build().toByteString());
        outer.getProposalBuilder().setProposalBytes(proposal.build().toByteString());
        return connection.gateway().newProposal(outer.build().toByteArray());
    }

    Entry entry(Deal deal) {
        return ledger.entries(List.of(deal.id)).getOrDefault(deal.id, Entry.untouched(deal.params));
    }

    long now() {
        return ledger.millis() / 1000;
    }

    /** Base units of the native asset, less the 1000 whole ones that it began with. */
    long gain() {
        return ledger.balance(user.account(), deployment.nativeAsset())
                .units()
                .subtract(deployment.nativeAsset().amount("1000").units())
                .longValueExact();
    }

    @Override
    public void close() {
        connection.close();
    }
}
