package dev.sluice.ethereum.internal.follow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.util.List;
import org.junit.jupiter.api.Test;

class TailTest {
    private static final Bytes MEBIBYTE = Bytes.of(new byte[1 << 20]);

    private static Log log(ChannelId id, long block) {
        List<Bytes> topics = List.of(Keccak.hash(Bytes.utf8("Concluded(bytes32,bytes)")), id.bytes());
        return new Log(block, 0, Bytes.EMPTY, Bytes.EMPTY, topics, MEBIBYTE);
    }

    @Test
    void logsOfOtherChannelsAreKeptUpToALimitAndTheGapIsKnownUntilItIsFinal() {
        ChannelId followed = new ChannelId(Keccak.hash(Bytes.utf8("followed")));
        ChannelId other = new ChannelId(Keccak.hash(Bytes.utf8("other")));
        Tail tail = new Tail(followed::equals, id -> {});

        for (int block = 1; block <= 20; block++) {
            tail.add(log(other, block));
            tail.add(log(followed, block));
        }

        assertThat(tail.of(followed).size()).isEqualTo(20);
        assertThat(tail.of(other).size()).isEqualTo(7);
        tail.dropUpTo(19);
        assertThat(tail.hasGaps()).isTrue();
        tail.dropUpTo(20);
        tail.add(log(other, 21));
        assertThat(tail.hasGaps()).isFalse();
    }
}
