package dev.sluice.ethereum.internal.keys;

import dev.sluice.error.ConfigException;
import java.text.Normalizer;
import java.util.Locale;
import org.web3j.crypto.Bip32ECKeyPair;
import org.web3j.crypto.MnemonicUtils;
import org.web3j.utils.Numeric;

/** Keys from a BIP-39 phrase, on the path that wallets use for Ethereum: {@code m/44'/60'/0'/0/index}. */
public final class Phrase {
    private Phrase() {}

    public static byte[] secret(String phrase, String passphrase, int index) {
        String words = String.join(" ", phrase.strip().toLowerCase(Locale.ROOT).split("\\s+"));
        if (!MnemonicUtils.validateMnemonic(words)) {
            throw new ConfigException(
                    "the setting \"mnemonic\" is not an English BIP-39 phrase: a word is wrong, missing or out of order");
        }
        byte[] seed = MnemonicUtils.generateSeed(words, Normalizer.normalize(passphrase, Normalizer.Form.NFKD));
        int hardened = Bip32ECKeyPair.HARDENED_BIT;
        int[] path = {44 | hardened, 60 | hardened, hardened, 0, index};
        Bip32ECKeyPair key = Bip32ECKeyPair.deriveKeyPair(Bip32ECKeyPair.generateKeyPair(seed), path);
        return Numeric.toBytesPadded(key.getPrivateKey(), 32);
    }
}
