package dev.sluice.fabric.devnet;

import com.google.protobuf.ByteString;
import dev.sluice.codec.Sha256Scheme;
import dev.sluice.fabric.internal.common.P256;
import dev.sluice.model.Bytes;
import io.grpc.Status;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.bouncycastle.crypto.signers.PlainDSAEncoding;
import org.bouncycastle.crypto.signers.StandardDSAEncoding;
import org.hyperledger.fabric.protos.common.ChannelHeader;
import org.hyperledger.fabric.protos.common.Header;
import org.hyperledger.fabric.protos.common.SignatureHeader;
import org.hyperledger.fabric.protos.msp.SerializedIdentity;
import org.hyperledger.fabric.protos.peer.ChaincodeEndorsedAction;

/** The stand-in's checks of who signed what: a certificate from the organisation it names, and a low-S signature. */
final class Membership {
    private record Known(String mspId, boolean isPeer, Bytes key) {}

    private final Map<String, Authority> authorities;
    private final Map<ByteString, Known> known = new ConcurrentHashMap<>();

    Membership(List<Site> sites) {
        authorities = sites.stream().collect(Collectors.toMap(site -> site.authority.mspId(), site -> site.authority));
    }

    /** Requires a member's signature on a message with this header, for the one channel that there is. */
    ChannelHeader admit(Header header, ByteString message, ByteString signature) {
        ChannelHeader channel = Rpc.parse(ChannelHeader.parser(), header.getChannelHeader());
        SignatureHeader sender = Rpc.parse(SignatureHeader.parser(), header.getSignatureHeader());
        admit(channel.getChannelId(), sender.getCreator(), message, signature);
        if (!channel.getTxId().isEmpty()
                && !channel.getTxId()
                        .equals(sha256(sender.getNonce().concat(sender.getCreator()))
                                .toHex())) {
            throw Rpc.refusal(Status.INVALID_ARGUMENT, "the transaction id is not the hash of nonce and creator");
        }
        return channel;
    }

    void admit(String channel, ByteString identity, ByteString message, ByteString signature) {
        if (!channel.equals(Network.CHANNEL)) {
            throw Rpc.refusal(Status.NOT_FOUND, "channel '" + channel + "' not found");
        }
        if (signer(identity, message, signature).isEmpty()) {
            throw Rpc.refusal(Status.PERMISSION_DENIED, "access denied: unknown identity or bad signature");
        }
    }

    /** Whether a peer of every organisation has signed the result. */
    boolean isEndorsed(ChaincodeEndorsedAction action) {
        Set<String> signed = action.getEndorsementsList().stream()
                .flatMap(endorsement -> signer(
                        endorsement.getEndorser(),
                        action.getProposalResponsePayload().concat(endorsement.getEndorser()),
                        endorsement.getSignature())
                        .stream())
                .filter(Known::isPeer)
                .map(Known::mspId)
                .collect(Collectors.toSet());
        return signed.equals(authorities.keySet());
    }

    static Bytes sha256(ByteString message) {
        return Sha256Scheme.sha256(Bytes.of(message.toByteArray()));
    }

    private Optional<Known> signer(ByteString identity, ByteString message, ByteString signature) {
        try {
            Known signer = known.get(identity);
            if (signer == null) {
                signer = examine(SerializedIdentity.parseFrom(identity));
                known.put(identity, signer);
            }
            BigInteger[] rs = StandardDSAEncoding.INSTANCE.decode(P256.ORDER, signature.toByteArray());
            Bytes plain = Bytes.of(PlainDSAEncoding.INSTANCE.encode(P256.ORDER, rs[0], rs[1]));
            return P256.verify(signer.key(), sha256(message), plain) ? Optional.of(signer) : Optional.empty();
        } catch (IOException | GeneralSecurityException | RuntimeException e) {
            return Optional.empty();
        }
    }

    private Known examine(SerializedIdentity identity) throws GeneralSecurityException {
        Authority authority = authorities.get(identity.getMspid());
        if (authority == null) {
            throw new GeneralSecurityException("the organisation is not on the channel");
        }
        // Like Fabric, it skips whatever comes before the first PEM block.
        int block = identity.getIdBytes().toString(StandardCharsets.ISO_8859_1).indexOf("-----BEGIN ");
        X509Certificate certificate = (X509Certificate) CertificateFactory.getInstance("X.509")
                .generateCertificate(identity.getIdBytes().substring(block).newInput());
        certificate.verify(authority.certificate().getPublicKey());
        certificate.checkValidity();
        return new Known(
                identity.getMspid(),
                certificate.getSubjectX500Principal().getName().contains(",OU=peer,"),
                P256.encode(certificate.getPublicKey()));
    }
}
