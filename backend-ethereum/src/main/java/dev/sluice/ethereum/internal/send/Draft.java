package dev.sluice.ethereum.internal.send;

import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.keys.AccountKey;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.Arrays;
import org.web3j.crypto.RawTransaction;
import org.web3j.crypto.Sign;
import org.web3j.crypto.TransactionEncoder;

/**
 * A transaction, but for its nonce and signature.
 *
 * @param key that of its {@link Intent}, or empty if it only uses up the nonce
 * @param last whether it completes the intent
 */
record Draft(Bytes key, boolean last, Message message, long gas, Fees fees) {
    boolean isFiller() {
        return key.isEmpty();
    }

    Draft withFees(Fees other) {
        return new Draft(key, last, message, gas, other);
    }

    /** The most that it can take from the account. */
    BigInteger cost() {
        return fees.max().multiply(BigInteger.valueOf(gas)).add(message.value());
    }

    /** The highest price of gas that this balance covers. */
    BigInteger affordable(BigInteger balance) {
        return balance.subtract(message.value()).divide(BigInteger.valueOf(gas)).max(BigInteger.ZERO);
    }

    Bytes sign(AccountKey account, long chainId, long nonce, boolean legacy) {
        BigInteger number = BigInteger.valueOf(nonce);
        BigInteger limit = BigInteger.valueOf(gas);
        String to = message.to().isEmpty() ? "" : message.to().toString();
        String data = message.data().toString();
        RawTransaction transaction = legacy
                ? RawTransaction.createTransaction(number, fees.max(), limit, to, message.value(), data)
                : RawTransaction.createTransaction(
                        chainId, number, limit, to, message.value(), data, fees.tip(), fees.max());
        byte[] unsigned =
                legacy ? TransactionEncoder.encode(transaction, chainId) : TransactionEncoder.encode(transaction);
        AccountKey.Signature signature = account.sign(Keccak.hash(unsigned));
        byte[] rs = signature.rs().toArray();
        Sign.SignatureData parts =
                new Sign.SignatureData((byte) signature.v(), Arrays.copyOf(rs, 32), Arrays.copyOfRange(rs, 32, 64));
        return Bytes.of(TransactionEncoder.encode(
                transaction, legacy ? TransactionEncoder.createEip155SignatureData(parts, chainId) : parts));
    }
}
