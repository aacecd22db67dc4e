package dev.sluice.ethereum.internal.contract;

import dev.sluice.chain.Scheme;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.State;
import dev.sluice.model.Statement;
import java.util.List;

/**
 * Puts one channel's signatures into the ERC-2098 form that Evidence.sol reads. What is wrong off chain becomes
 * something that is wrong on chain, and the contract says so if it needs that signature.
 */
final class Signatures {
    private static final Bytes INVALID = Bytes.of(new byte[Secp256k1.SIGNATURE_SIZE]);
    private static final int ENDS = 2;

    private final Scheme scheme;
    private final Params params;
    private final ChannelId id;

    Signatures(Scheme scheme, Params params) {
        this.scheme = scheme;
        this.params = params;
        this.id = scheme.channelId(params);
    }

    Bytes of(int member, Statement statement, Bytes signature) {
        int recoveryId = member >= 0 && member < params.members()
                ? Secp256k1.recoveryId(params.key(member), scheme.digest(id, statement), signature)
                : -1;
        if (recoveryId < 0) {
            return INVALID;
        }
        byte[] compact = signature.toArray();
        compact[Packer.WORD] |= (byte) (recoveryId << 7);
        return Bytes.of(compact);
    }

    /** Both ends' signatures, then the certificates. */
    Bytes coSigned(SignedState signed) {
        Bytes ends = agreements(signed.state(), signed.signatures(), ENDS);
        return ends.isEmpty()
                ? ends
                : new Packer()
                        .raw(ends)
                        .raw(certificates(signed.certificates()))
                        .toBytes();
    }

    Bytes allSigned(SignedState signed) {
        return agreements(signed.state(), signed.signatures(), params.members());
    }

    Bytes certificates(List<Bytes> certificates) {
        return each(ENDS, params.members(), new Statement.Certificate(), certificates);
    }

    private Bytes agreements(State state, List<Bytes> signatures, int signers) {
        return each(0, signers, new Statement.Agreement(state), signatures);
    }

    private Bytes each(int firstMember, int memberLimit, Statement statement, List<Bytes> signatures) {
        Packer out = new Packer();
        if (signatures.size() == memberLimit - firstMember) {
            for (int member = firstMember; member < memberLimit; member++) {
                out.raw(of(member, statement, signatures.get(member - firstMember)));
            }
        }
        return out.toBytes();
    }
}
