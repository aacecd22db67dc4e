package dev.sluice.ethereum.internal.token;

import dev.sluice.error.ChainException;
import dev.sluice.ethereum.internal.base.Addresses;
import dev.sluice.ethereum.internal.rpc.Message;
import dev.sluice.ethereum.internal.rpc.Node;
import dev.sluice.ethereum.internal.rpc.RpcException;
import dev.sluice.model.Bytes;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.web3j.abi.FunctionEncoder;
import org.web3j.abi.datatypes.Address;
import org.web3j.abi.datatypes.Function;
import org.web3j.abi.datatypes.Type;
import org.web3j.abi.datatypes.generated.Uint256;

/** Questions to a contract that claims to be a token, at one block. Its answers may be anything. */
public record Erc20(Node node, Bytes address, String block) {
    private static final int WORD = 32;
    private static final int MAX_TEXT_BYTES = 256;

    /** The data of a call to a function whose arguments are all single words. */
    public static Bytes call(String function, Type<?>... arguments) {
        return Bytes.fromHex(FunctionEncoder.encode(new Function(function, List.of(arguments), List.of())));
    }

    public BigInteger balanceOf(Bytes holder) {
        return number("balanceOf", new Address(holder.toString())).orElseThrow(() -> notAToken("balanceOf"));
    }

    BigInteger allowance(Bytes owner, Bytes spender) {
        return number("allowance", new Address(owner.toString()), new Address(spender.toString()))
                .orElseThrow(() -> notAToken("allowance"));
    }

    Message approval(Bytes spender, BigInteger units) {
        return new Message(address, call("approve", new Address(spender.toString()), new Uint256(units)));
    }

    /** Whether the token would take this call. Some say yes by returning nothing. */
    boolean accepts(Bytes sender, Message message) {
        try {
            Bytes answer = node.simulate(sender, message, block);
            return answer.isEmpty()
                    || (answer.size() >= WORD && word(answer.toArray(), 0).signum() != 0);
        } catch (RpcException e) {
            requireRevert(e);
            return false;
        }
    }

    Optional<BigInteger> number(String function, Type<?>... arguments) {
        return answer(function, arguments).map(answer -> word(answer, 0));
    }

    /** A string, or the bytes32 that early tokens return in its place. A long one is cut short. */
    Optional<byte[]> text(String function) {
        return answer(function).flatMap(answer -> {
            if (answer.length == WORD) {
                int length = WORD;
                while (length > 0 && answer[length - 1] == 0) {
                    length--;
                }
                return Optional.of(Arrays.copyOf(answer, length));
            }
            if (answer.length < 2 * WORD || !word(answer, 0).equals(BigInteger.valueOf(WORD))) {
                return Optional.empty();
            }
            int room = Math.min(MAX_TEXT_BYTES, answer.length - 2 * WORD);
            int length = word(answer, 1).min(BigInteger.valueOf(room)).intValue();
            return Optional.of(Arrays.copyOfRange(answer, 2 * WORD, 2 * WORD + length));
        });
    }

    ChainException bad(String why) {
        return new ChainException(ChainException.Reason.BAD_ASSET, Addresses.format(address) + " " + why);
    }

    ChainException notAToken(String function) {
        return bad("is not an ERC-20 token: it does not answer " + function + "()");
    }

    private Optional<byte[]> answer(String function, Type<?>... arguments) {
        try {
            return Optional.of(
                            node.view(address, call(function, arguments), block).toArray())
                    .filter(answer -> answer.length >= WORD);
        } catch (RpcException e) {
            requireRevert(e);
            return Optional.empty();
        }
    }

    private static void requireRevert(RpcException failure) {
        if (failure.kind() != RpcException.Kind.REVERTED) {
            throw failure;
        }
    }

    private static BigInteger word(byte[] words, int index) {
        return new BigInteger(1, words, index * WORD, WORD);
    }
}
