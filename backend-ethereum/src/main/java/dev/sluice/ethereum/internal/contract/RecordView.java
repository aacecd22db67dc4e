package dev.sluice.ethereum.internal.contract;

import dev.sluice.chain.ChainRecord;
import dev.sluice.chain.ChainRecord.Phase;
import dev.sluice.error.FormatException;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Funds;
import dev.sluice.model.Limits;
import java.math.BigInteger;

/** The adjudicator's {@code recordOf}, which shows whether logs are needed, and whether any were missed. */
public final class RecordView {
    private static final int ANSWER_SIZE = (5 + 2 * Limits.MAX_ASSETS) * Packer.WORD;
    private static final Bytes UNTOUCHED = Bytes.of(new byte[ANSWER_SIZE]);
    private static final int STANDING_BITS = 160;
    private static final int OUTCOME_BITS = 254;

    private RecordView() {}

    /** The data of the {@code eth_call}. */
    public static Bytes query(ChannelId id) {
        return new Abi().words(id.bytes()).toCall("recordOf(bytes32)");
    }

    /** Whether the chain has any log about the channel. */
    public static boolean isTouched(Bytes answer) {
        return !checked(answer).equals(UNTOUCHED);
    }

    /** Whether this is the record that the chain holds. The totals of a concluded channel are not compared. */
    public static boolean matches(ChannelId id, ChainRecord record, Bytes answer) {
        Packer expected = new Packer()
                .number(phase(record), Packer.WORD)
                .number(record.deadline(), Packer.WORD)
                .number(record.moves(), Packer.WORD)
                .number(fingerprint(id, record), Packer.WORD)
                .number(record.paidLocks(), Packer.WORD);
        int compared = ANSWER_SIZE;
        if (record.phase() == Phase.CONCLUDED) {
            compared = expected.size();
        } else {
            writeForEveryAsset(expected, record.deposited());
            writeForEveryAsset(expected, record.withdrawn());
        }
        return new Unpacker(checked(answer)).raw(compared).equals(expected.toBytes());
    }

    private static int phase(ChainRecord record) {
        return switch (record.phase()) {
            case OPEN -> 0;
            case DISPUTED -> 1;
            case CONCLUDED -> 2;
        };
    }

    private static BigInteger fingerprint(ChannelId id, ChainRecord record) {
        if (record.phase() == Phase.OPEN && record.state().version() == 0) {
            return BigInteger.ZERO;
        }
        int bits = record.phase() == Phase.CONCLUDED ? OUTCOME_BITS : STANDING_BITS;
        return new BigInteger(1, EthereumScheme.stateHash(id, record.state()).toArray())
                .mod(BigInteger.ONE.shiftLeft(bits));
    }

    private static void writeForEveryAsset(Packer out, Funds funds) {
        out.pairs(funds).zeros((Limits.MAX_ASSETS - funds.assets()) * Packer.WORD);
    }

    private static Bytes checked(Bytes answer) {
        if (answer.size() != ANSWER_SIZE) {
            throw new FormatException("a record has " + ANSWER_SIZE + " bytes, but the chain sent " + answer.size());
        }
        return answer;
    }
}
