package dev.sluice.ethereum.internal.contract;

import dev.sluice.chain.Scheme;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Locks;
import dev.sluice.model.Params;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.util.function.Function;

/** Channel ids and EIP-712 digests, as the adjudicator at one address on one chain computes them. */
public final class EthereumScheme implements Scheme {
    /** The id of the chain's own coin: the zero address. */
    public static final Bytes NATIVE_ASSET = Bytes.of(new byte[Packer.ADDRESS]);

    private static final Bytes DOMAIN =
            Keccak.ofText("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)");
    private static final String STATE_TYPE = "State(bytes32 channel,uint48 version,uint8 stage,"
            + "uint256[] balances,uint256[] credited,uint256[] released,bytes appData,bytes locks)";
    private static final Bytes STATE = Keccak.ofText(STATE_TYPE);
    private static final Bytes MOVE = Keccak.ofText("Move(State state)" + STATE_TYPE);
    private static final Bytes CERTIFICATE = Keccak.ofText("Certificate(bytes32 channel)");
    private static final Bytes DISPUTE = Keccak.ofText("Dispute(bytes32 channel,uint64 version)");
    private static final Bytes WITHDRAWAL = Keccak.ofText("Withdrawal(bytes32 channel,uint64 version,uint64 expiry)");
    private static final Bytes HASH_OF_NOTHING = Keccak.hash(Bytes.EMPTY);
    private static final Function<Locks, Bytes> HASH_OF_LOCKS = locks -> Keccak.hash(Packed.locks(locks));
    private static final int TYPED_DATA_PREFIX = 0x1901;

    private final Bytes separator;

    /** The scheme of the adjudicator at this 20-byte address. */
    public EthereumScheme(long chainId, Bytes adjudicator) {
        separator = new Packer()
                .raw(DOMAIN)
                .raw(Keccak.ofText("Sluice"))
                .raw(Keccak.ofText("1"))
                .number(chainId, Packer.WORD)
                .zeros(Packer.WORD - Packer.ADDRESS)
                .address(adjudicator, "the adjudicator's address")
                .hashFrom(0)
                .toBytes();
    }

    @Override
    public ChannelId channelId(Params params) {
        return new ChannelId(new Packer()
                .raw(separator)
                .raw(Keccak.hash(Packed.terms(params)))
                .raw(Packed.header(params).toBytes())
                .hashFrom(0)
                .toBytes());
    }

    @Override
    public Bytes digest(ChannelId channel, Statement statement) {
        Packer out = new Packer().number(TYPED_DATA_PREFIX, 2).raw(separator);
        return writeStructHash(out, channel, statement).hashFrom(0).toBytes();
    }

    @Override
    public boolean verify(Bytes key, Bytes digest, Bytes signature) {
        return Secp256k1.verify(key, digest, signature);
    }

    /** The hash by which the adjudicator remembers a state. */
    static Bytes stateHash(ChannelId channel, State state) {
        return writeStructHash(new Packer(), channel, new Statement.Agreement(state))
                .toBytes();
    }

    private static Packer writeStructHash(Packer out, ChannelId channel, Statement statement) {
        int start = out.size();
        if (statement instanceof Statement.Agreement agreement) {
            writeState(out.raw(STATE).raw(channel.bytes()), agreement.state());
        } else if (statement instanceof Statement.Move move) {
            writeStructHash(out.raw(MOVE), channel, new Statement.Agreement(move.state()));
        } else if (statement instanceof Statement.Dispute dispute) {
            out.raw(DISPUTE).raw(channel.bytes()).number(dispute.version(), Packer.WORD);
        } else if (statement instanceof Statement.Withdrawal withdrawal) {
            out.raw(WITHDRAWAL)
                    .raw(channel.bytes())
                    .number(withdrawal.version(), Packer.WORD)
                    .number(withdrawal.expiry(), Packer.WORD);
        } else {
            out.raw(CERTIFICATE).raw(channel.bytes());
        }
        return out.hashFrom(start);
    }

    private static void writeState(Packer out, State state) {
        out.number(state.version(), Packer.WORD).number(Packed.stage(state), Packer.WORD);
        writeHash(out, state.balances());
        writeHash(out, state.credited());
        writeHash(out, state.released());
        out.raw(state.appData().isEmpty() ? HASH_OF_NOTHING : Keccak.hash(state.appData()));
        // All channels share the empty list, and other schemes may be remembering their own digest of it.
        out.raw(state.locks().isEmpty() ? HASH_OF_NOTHING : state.locks().digest(HASH_OF_LOCKS));
    }

    private static void writeHash(Packer out, Funds funds) {
        int start = out.size();
        out.pairs(funds).hashFrom(start);
    }
}
