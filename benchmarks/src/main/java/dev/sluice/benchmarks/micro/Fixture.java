package dev.sluice.benchmarks.micro;

import dev.sluice.chain.Scheme;
import dev.sluice.ethereum.internal.contract.EthereumScheme;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.contract.Secp256k1;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.model.End;
import dev.sluice.model.Funds;
import dev.sluice.model.Params;
import dev.sluice.spi.Signer;
import java.math.BigInteger;
import java.util.List;

/** A payment channel with one asset. */
final class Fixture {
    static final Scheme SCHEME = new EthereumScheme(1, Bytes.fromHex("0x" + "ad".repeat(20)));
    static final Signer PAYER = Secp256k1.signer(Keccak.hash(Bytes.utf8("payer")));
    static final Signer PAYEE = Secp256k1.signer(Keccak.hash(Bytes.utf8("payee")));
    static final Params PARAMS = new Params(
            Params.Kind.LEDGER,
            List.of(end(PAYER), end(PAYEE)),
            List.of(),
            List.of(EthereumScheme.NATIVE_ASSET),
            Funds.of(1, (asset, end) -> BigInteger.TEN.pow(18)),
            Bytes.EMPTY,
            Bytes.EMPTY,
            86_400,
            0);

    private Fixture() {}

    private static End end(Signer key) {
        return new End(key.publicKey(), new Account(Secp256k1.address(key.publicKey())));
    }
}
