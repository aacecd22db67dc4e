package dev.sluice.ethereum.internal.contract;

import dev.sluice.model.Bytes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

/** The compiled adjudicator. */
public final class Artifacts {
    private Artifacts() {}

    /** The data of a transaction that deploys it. */
    public static Bytes creationCode() {
        return read(Artifacts.class, "Adjudicator");
    }

    /** Whether the code at an address is exactly the adjudicator's. */
    public static boolean isAdjudicator(Bytes runtimeCode) {
        return runtimeCode.equals(read(Artifacts.class, "Adjudicator.runtime"));
    }

    /** The code in the resource {@code name.hex} that lies beside a class. */
    public static Bytes read(Class<?> neighbour, String name) {
        try (InputStream in = neighbour.getResourceAsStream(name + ".hex")) {
            if (in == null) {
                throw new IllegalStateException(name + ".hex is missing from " + neighbour.getPackageName());
            }
            return Bytes.fromHex(new String(in.readAllBytes(), StandardCharsets.US_ASCII).strip());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
