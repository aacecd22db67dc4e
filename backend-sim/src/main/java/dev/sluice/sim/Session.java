package dev.sluice.sim;

import dev.sluice.chain.Call;
import dev.sluice.codec.ChainCodec;
import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.error.ChainException;
import dev.sluice.error.ChainException.Reason;
import dev.sluice.error.FormatException;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.sim.Frame.Kind;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The chain's side of one client's connection. Guarded by the {@link Node}'s lock. */
final class Session implements Pipe, Node.Follower {
    private static final int MAX_WATCHED_CHANNELS = 2_000_000;
    private static final int MAX_PROOF_BYTES = 8192;

    private final Node node;
    private final Pipe client;
    private final Greeting greeting;
    private final Set<ChannelId> watched = new HashSet<>();
    private @Nullable Account account;
    private boolean following;
    private boolean closed;

    Session(Node node, Pipe client) {
        this.node = node;
        this.client = client;
        this.greeting = new Greeting(node.chainId(), SimWallet.random(16), node.read(Ledger::appNames));
    }

    @Override
    public void send(Bytes bytes) {
        synchronized (node) {
            try {
                if (!closed) {
                    serve(Frame.decode(bytes));
                }
            } catch (FormatException e) {
                close();
            }
        }
    }

    @Override
    public void close() {
        synchronized (node) {
            if (!closed) {
                closed = true;
                node.leave(this);
                client.close();
            }
        }
    }

    @Override
    public Account account() {
        if (account == null) {
            throw new FormatException("the client has not logged in");
        }
        return account;
    }

    @Override
    public void report(List<ChannelId> changed, long now) {
        changed.stream().filter(watched::contains).forEach(this::report);
        if (following) {
            tell(Kind.TIME, 0, new Encoder().number(now));
        }
    }

    private void serve(Frame request) {
        try {
            switch (request.kind()) {
                case GREET -> answer(request, greet(request.read(Decoder::number)));
                case LOG_IN -> answer(request, logIn(request.read(in -> in.bytes(MAX_PROOF_BYTES))));
                default -> serve(account(), request);
            }
        } catch (ChainException e) {
            refuse(request, e);
        }
    }

    private void serve(Account sender, Frame request) {
        switch (request.kind()) {
            case WATCH -> watch(request.read(ModelCodec::channelId));
            case UNWATCH -> watched.remove(request.read(ModelCodec::channelId));
            case FOLLOW -> {
                following = true;
                report(List.of(), node.read(Ledger::readClock));
            }
            case SUBMIT ->
                node.submit(new Node.Transaction(
                        sender, call(request), () -> answer(request, new Encoder()), e -> refuse(request, e)));
            case ASSET -> {
                Asset asset = node.onAccounts(accounts -> accounts.asset(request.read(ModelCodec::id)));
                answer(request, new Encoder().value(asset, Frame::write));
            }
            case BALANCE -> {
                Amount balance = node.onAccounts(accounts -> accounts.balance(sender, request.read(ModelCodec::id)));
                answer(request, new Encoder().integer(balance.units()));
            }
            default -> throw new FormatException("a client cannot send " + request.kind());
        }
    }

    private Encoder greet(long version) {
        if (version != Frame.VERSION) {
            throw new ChainException(
                    Reason.MALFORMED, "the sim chain speaks version " + Frame.VERSION + ", not " + version);
        }
        return greeting.write();
    }

    private Encoder logIn(Bytes proof) {
        account = SimIdentity.prover(greeting.challenge(), proof)
                .orElseThrow(
                        () -> new ChainException(Reason.BAD_SIGNATURE, "the account's key must sign with Ed25519"));
        try {
            node.join(this);
        } catch (ChainException e) {
            account = null;
            node.leave(this);
            throw e;
        }
        return new Encoder();
    }

    private void watch(ChannelId id) {
        if (watched.size() >= MAX_WATCHED_CHANNELS) {
            throw new FormatException("the client watches too many channels");
        }
        watched.add(id);
        report(id);
    }

    private void report(ChannelId id) {
        Encoder body = new Encoder().value(id, ModelCodec::write);
        body.optional(node.read(ledger -> ledger.latest(id)).orElse(null), ChainCodec::write);
        body.optional(node.read(ledger -> ledger.settled(id)).orElse(null), ChainCodec::write);
        tell(Kind.RECORD, 0, body);
    }

    private static Call call(Frame request) {
        try {
            return request.read(ChainCodec::call);
        } catch (FormatException e) {
            throw new ChainException(Reason.MALFORMED, "the call is malformed " + e.getMessage(), e);
        }
    }

    private void answer(Frame request, Encoder body) {
        tell(Kind.ANSWER, request.number(), body);
    }

    private void refuse(Frame request, ChainException cause) {
        tell(
                Kind.REFUSAL,
                request.number(),
                new Encoder().choice(cause.reason()).text(String.valueOf(cause.getMessage())));
    }

    private void tell(Kind kind, long number, Encoder body) {
        if (!closed) {
            client.send(Frame.encode(kind, number, body));
        }
    }
}
