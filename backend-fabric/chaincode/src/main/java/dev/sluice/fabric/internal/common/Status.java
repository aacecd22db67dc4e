package dev.sluice.fabric.internal.common;

import dev.sluice.codec.Decoder;
import dev.sluice.codec.Encoder;

/**
 * What one endorser says of itself.
 *
 * @param deployment the adjudicator that it serves
 * @param millis its clock, in Unix milliseconds
 */
public record Status(Deployment deployment, long millis) {
    /** Writes a status. */
    public static void write(Encoder out, Status value) {
        out.value(value.deployment, Deployment::write).number(value.millis);
    }

    /** Reads a status. */
    public static Status read(Decoder in) {
        return new Status(Deployment.read(in), in.number());
    }
}
