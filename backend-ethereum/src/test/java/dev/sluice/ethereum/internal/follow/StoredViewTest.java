package dev.sluice.ethereum.internal.follow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.sluice.chain.ChainRecord;
import dev.sluice.codec.Decoder;
import dev.sluice.codec.ModelCodec;
import dev.sluice.ethereum.internal.base.Stored;
import dev.sluice.ethereum.internal.contract.Artifacts;
import dev.sluice.ethereum.internal.contract.Keccak;
import dev.sluice.ethereum.internal.rpc.Log;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import java.util.List;
import org.junit.jupiter.api.Test;

class StoredViewTest {
    private static Bytes fixture(String name) {
        return Artifacts.read(StoredViewTest.class, name);
    }

    private static Watched disputedChannel() {
        Watched channel =
                new Watched(ChannelId.parse("00".repeat(32)), Decoder.decode(fixture("params-1"), ModelCodec::params));
        channel.stored = fixture("channel-1");
        return channel;
    }

    @Test
    void aCursorInFormatOneIsRead() {
        Cursor cursor = Stored.decode(Cursor.KEY, fixture("cursor-1"), Cursor::read);

        assertThat(cursor.block()).isEqualTo(9);
        assertThat(cursor.encode()).isEqualTo(fixture("cursor-1"));
    }

    @Test
    void aRecordInFormatOneIsRead() {
        Watched.Snapshot settled = disputedChannel().settled();

        assertThat(settled.block()).isEqualTo(8);
        assertThat(settled.record().phase()).isEqualTo(ChainRecord.Phase.DISPUTED);
        assertThat(settled.record().state().balances()).hasToString("[999/1]");
    }

    @Test
    void aLogThatARecordTakesInAlreadyIsNotAppliedAgain() {
        Watched channel = disputedChannel();
        Bytes event = Keccak.hash(Bytes.utf8("Deposited(bytes32,uint8,uint8,uint128)"));
        Bytes totalOfOne = Bytes.fromHex("00".repeat(95) + "01");
        Log earlier = new Log(8, 0, Bytes.EMPTY, Bytes.EMPTY, List.of(event, channel.id.bytes()), totalOfOne);

        assertThat(channel.settled().after(channel.params, List.of(earlier))).isEqualTo(channel.settled());
    }
}
