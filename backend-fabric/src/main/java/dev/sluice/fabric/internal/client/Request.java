package dev.sluice.fabric.internal.client;

import dev.sluice.model.Bytes;
import java.util.Arrays;
import java.util.List;

/**
 * Something to ask of the chaincode.
 *
 * @param what names it in errors, such as "the deposit"
 * @param function the chaincode's function
 * @param arguments its arguments
 */
public record Request(String what, String function, List<Bytes> arguments) {
    /** A request whose arguments are bytes, or anything else as its text. */
    public static Request of(String what, String function, Object... arguments) {
        return new Request(
                what,
                function,
                Arrays.stream(arguments)
                        .map(argument -> argument instanceof Bytes bytes ? bytes : Bytes.utf8(argument.toString()))
                        .toList());
    }
}
