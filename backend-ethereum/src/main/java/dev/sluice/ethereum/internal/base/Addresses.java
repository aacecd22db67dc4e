package dev.sluice.ethereum.internal.base;

import dev.sluice.error.ConfigException;
import dev.sluice.model.Bytes;
import java.util.Locale;
import org.web3j.crypto.Keys;

/** Addresses as people write them, with the mixed-case checksum of EIP-55. */
public final class Addresses {
    public static final int SIZE = 20;

    private Addresses() {}

    /** The text is left out of errors, since it may be a key that was pasted in the wrong place. */
    public static Bytes parse(String text) {
        if (!text.matches("(0[xX])?[0-9a-fA-F]{40}")) {
            throw new IllegalArgumentException("an Ethereum address is 0x and 40 hexadecimal digits");
        }
        Bytes address = Bytes.fromHex(text);
        String digits = text.substring(text.length() - 2 * SIZE);
        boolean oneCase = digits.equals(address.toHex()) || digits.equals(digits.toUpperCase(Locale.ROOT));
        if (!oneCase && !format(address).endsWith(digits)) {
            throw new IllegalArgumentException("the address has a wrong checksum: look for a typing mistake");
        }
        return address;
    }

    public static Bytes parseSetting(String name, String text) {
        try {
            return parse(text);
        } catch (IllegalArgumentException e) {
            throw new ConfigException("the setting \"" + name + "\" is wrong: " + e.getMessage());
        }
    }

    public static String format(Bytes address) {
        return Keys.toChecksumAddress(address.toString());
    }
}
