package dev.sluice.fabric.internal.contract;

import com.google.protobuf.InvalidProtocolBufferException;
import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.fabric.internal.common.Formats;
import dev.sluice.fabric.internal.common.Holder;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.hyperledger.fabric.protos.common.ChannelHeader;
import org.hyperledger.fabric.protos.common.Header;
import org.hyperledger.fabric.protos.msp.SerializedIdentity;
import org.hyperledger.fabric.protos.peer.ChaincodeHeaderExtension;
import org.hyperledger.fabric.protos.peer.Proposal;
import org.hyperledger.fabric.shim.ChaincodeStub;

/** One proposal: its arguments, its sender and the ledger as it sees it. Reads never show its own writes. */
final class Invocation {
    private final ChaincodeStub stub;
    private final List<byte[]> arguments;

    Invocation(ChaincodeStub stub) {
        this.stub = stub;
        this.arguments = stub.getArgs();
    }

    ChaincodeStub stub() {
        return stub;
    }

    boolean has(int index) {
        return index < arguments.size();
    }

    /** The function is argument 0. */
    Bytes bytes(int index) {
        return Bytes.of(argument(index));
    }

    String text(int index) {
        return new String(argument(index), StandardCharsets.UTF_8);
    }

    BigInteger number(int index) {
        String text = text(index);
        if (!text.matches("[0-9]{1,39}")) {
            throw new IllegalArgumentException("argument " + index + " must be a whole number of 1 to 39 digits");
        }
        return new BigInteger(text);
    }

    Account account(int index) {
        return Holder.requireAccount(new Account(Bytes.fromHex(text(index))));
    }

    Account sender() {
        try {
            SerializedIdentity creator = SerializedIdentity.parseFrom(stub.getCreator());
            return Holder.of(creator.getMspid(), creator.getIdBytes().toByteArray())
                    .account();
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException("the proposal's creator does not decode", e);
        }
    }

    /** The chaincode that the sender addressed, which is another one if that one calls this one. */
    String addressee() {
        try {
            Proposal proposal = Proposal.parseFrom(stub.getSignedProposal().getProposalBytes());
            ChannelHeader header = ChannelHeader.parseFrom(
                    Header.parseFrom(proposal.getHeader()).getChannelHeader());
            return ChaincodeHeaderExtension.parseFrom(header.getExtension())
                    .getChaincodeId()
                    .getName();
        } catch (InvalidProtocolBufferException e) {
            throw new IllegalArgumentException("the proposal's header does not decode", e);
        }
    }

    <T> Optional<T> get(String key, Function<Decoder, T> read) {
        byte[] value = stub.getState(key);
        return value == null || value.length == 0
                ? Optional.empty()
                : Optional.of(Formats.decode(Bytes.of(value), read));
    }

    /** Returns the bytes that it wrote. */
    <T> Bytes put(String key, T value, BiConsumer<Encoder, T> write) {
        Bytes encoded = Formats.encode(value, write);
        stub.putState(key, encoded.toArray());
        return encoded;
    }

    private byte[] argument(int index) {
        if (!has(index)) {
            throw new IllegalArgumentException(
                    index == 0 ? "no function is named" : "argument " + index + " is missing");
        }
        return arguments.get(index);
    }
}
