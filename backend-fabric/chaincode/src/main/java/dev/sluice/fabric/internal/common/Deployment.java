package dev.sluice.fabric.internal.common;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;
import dev.sluice.model.Asset;

/**
 * One adjudicator. The issuer's {@code setup} transaction fixes it for good.
 *
 * @param channel the Fabric channel
 * @param chaincode the chaincode's name on it
 * @param instance the id of that transaction, which tells apart networks that use the same names
 * @param nativeAsset the default asset
 */
public record Deployment(String channel, String chaincode, String instance, Asset nativeAsset) {
    private static final int MAX_NAME_BYTES = 256;

    /** Writes a deployment. */
    public static void write(Encoder out, Deployment value) {
        out.text(value.channel).text(value.chaincode).text(value.instance).value(value.nativeAsset, Formats::write);
    }

    /** Reads a deployment. */
    public static Deployment read(Decoder in) {
        return new Deployment(
                in.text(MAX_NAME_BYTES), in.text(MAX_NAME_BYTES), in.text(MAX_NAME_BYTES), Formats.asset(in));
    }
}
