package dev.sluice.benchmarks.micro;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Params;
import dev.sluice.model.SignedState;
import dev.sluice.model.Statement;
import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Hashing, encoding and signing. No field is final, so that the compiler cannot take an input for a constant. */
@State(Scope.Thread)
public class Pieces {
    private Params params = Fixture.PARAMS;
    private ChannelId id = Fixture.SCHEME.channelId(params);
    private Statement.Agreement agreement =
            new Statement.Agreement(params.openingState().withVersion(1_000_000));
    private Bytes digest = Fixture.SCHEME.digest(id, agreement);
    private Bytes signature = Fixture.PAYER.sign(digest);
    private SignedState signed =
            new SignedState(agreement.state(), List.of(signature, Fixture.PAYEE.sign(digest)), List.of());
    private Bytes encoded = new Encoder().value(signed, ModelCodec::write).toBytes();

    @Benchmark
    public Bytes hashOneBlock() {
        return Keccak.hash(signature);
    }

    @Benchmark
    public Bytes hashState() {
        return Fixture.SCHEME.digest(id, agreement);
    }

    @Benchmark
    public ChannelId hashParams() {
        return Fixture.SCHEME.channelId(params);
    }

    @Benchmark
    public Bytes encodeSignedState() {
        return new Encoder().value(signed, ModelCodec::write).toBytes();
    }

    @Benchmark
    public SignedState decodeSignedState() {
        return Decoder.decode(encoded, ModelCodec::signedState);
    }

    @Benchmark
    public Bytes sign() {
        return Fixture.PAYER.sign(digest);
    }

    @Benchmark
    public boolean verify() {
        return Fixture.SCHEME.verify(Fixture.PAYER.publicKey(), digest, signature);
    }
}
