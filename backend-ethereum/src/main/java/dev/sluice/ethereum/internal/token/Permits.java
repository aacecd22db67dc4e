package dev.sluice.ethereum.internal.token;

import dev.sluice.codec.Encoder;
import dev.sluice.ethereum.internal.contract.Calldata.Permit;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.Optional;
import java.util.stream.Stream;
import org.web3j.abi.datatypes.Address;
import org.web3j.utils.Numeric;

/** Signs ERC-2612 permits, which save an approval's transaction. */
record Permits(AccountKey owner, long chainId, Bytes spender) {
    private static final Bytes TYPED_DATA = Bytes.of((byte) 0x19, (byte) 1);
    private static final BigInteger DOMAIN =
            hash(Bytes.utf8("EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"));
    private static final BigInteger PERMIT =
            hash(Bytes.utf8("Permit(address owner,address spender,uint256 value,uint256 nonce,uint256 deadline)"));

    /** A permit, if the token seems to take them. Whether it does shows when the deposit is tried. */
    Optional<Permit> sign(Erc20 token, BigInteger units, long deadline) {
        Optional<BigInteger> domain = token.number("DOMAIN_SEPARATOR").filter(claimed -> isOwnDomain(token, claimed));
        return domain.flatMap(separator -> token.number(
                        "nonces", new Address(owner.address().toString()))
                .map(nonce -> {
                    BigInteger permit = hash(words(
                            PERMIT,
                            number(owner.address()),
                            number(spender),
                            units,
                            nonce,
                            BigInteger.valueOf(deadline)));
                    AccountKey.Signature signature = owner.sign(Keccak.hash(new Encoder()
                            .raw(TYPED_DATA)
                            .raw(words(separator, permit))
                            .toBytes()));
                    return new Permit(token.address(), units, deadline, signature.v(), signature.rs());
                }));
    }

    /** A token that named another's domain would get a signature that is good on that other token. */
    private boolean isOwnDomain(Erc20 token, BigInteger claimed) {
        BigInteger name = hash(token.text("name").map(Bytes::of).orElse(Bytes.EMPTY));
        return Stream.concat(Stream.of(Bytes.utf8("1"), Bytes.utf8("2")), token.text("version").map(Bytes::of).stream())
                .map(version ->
                        hash(words(DOMAIN, name, hash(version), BigInteger.valueOf(chainId), number(token.address()))))
                .anyMatch(claimed::equals);
    }

    private static Bytes words(BigInteger... numbers) {
        Encoder out = new Encoder();
        Stream.of(numbers).forEach(number -> out.raw(Bytes.of(Numeric.toBytesPadded(number, 32))));
        return out.toBytes();
    }

    private static BigInteger hash(Bytes bytes) {
        return number(Keccak.hash(bytes));
    }

    private static BigInteger number(Bytes bytes) {
        return new BigInteger(1, bytes.toArray());
    }
}
