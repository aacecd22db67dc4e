package dev.sluice.sim;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.model.Bytes;
import dev.sluice.model.Limits;
import java.util.List;

/**
 * What the chain says of itself on each connection.
 *
 * @param chainId tells this chain from every other
 * @param nonce what the client must sign to log in
 * @param apps the names of the deployed apps
 */
record Greeting(String chainId, Bytes nonce, List<String> apps) {
    static Greeting read(Decoder in) {
        return new Greeting(
                in.text(Limits.MAX_TEXT_BYTES),
                ModelCodec.id(in),
                in.list(Integer.MAX_VALUE, name -> name.text(Limits.MAX_ID_BYTES)));
    }

    Encoder write() {
        return new Encoder().text(chainId).bytes(nonce).list(apps, Encoder::text);
    }

    Bytes challenge() {
        return new Encoder().text("sim log-in").text(chainId).bytes(nonce).toBytes();
    }
}
