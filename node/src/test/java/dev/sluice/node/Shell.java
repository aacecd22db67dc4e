package dev.sluice.node;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.InvalidProtocolBufferException;
import com.google.protobuf.Message;
import com.google.protobuf.util.JsonFormat;
import dev.sluice.node.cli.Cli;
import dev.sluice.node.proto.v1.AnswerOfferResponse;
import dev.sluice.node.proto.v1.Balance;
import dev.sluice.node.proto.v1.ChannelInfo;
import dev.sluice.node.proto.v1.ChannelList;
import dev.sluice.node.proto.v1.OfferInfo;
import dev.sluice.node.proto.v1.OfferList;
import dev.sluice.node.proto.v1.SessionInfo;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;

/** One user's terminal. The command line runs in this JVM, and reaches its node over a real socket. */
record Shell(Map<String, String> environment) {
    record Result(int code, String out, String err) {}

    static Shell of(Path user) {
        return new Shell(Map.of("SLUICE_USER", user.toString()));
    }

    static ConditionFactory patiently() {
        return Awaitility.await().atMost(Duration.ofMinutes(2)).pollInterval(Duration.ofMillis(50));
    }

    Shell with(String name, String value) {
        Map<String, String> more = new HashMap<>(environment);
        more.put(name, value);
        return new Shell(more);
    }

    Result run(Object... args) {
        return run(new StringWriter(), args);
    }

    Result run(StringWriter out, Object... args) {
        StringWriter err = new StringWriter();
        String[] words = Stream.of(args).map(String::valueOf).toArray(String[]::new);
        int code = Cli.run(environment, new PrintWriter(out), new PrintWriter(err), words);
        return new Result(code, out.toString(), err.toString());
    }

    CompletableFuture<Result> start(Object... args) {
        return CompletableFuture.supplyAsync(() -> run(args), task -> new Thread(task).start());
    }

    String ok(Object... args) {
        Result result = run(args);
        assertThat(result.code()).as("%s: %s", List.of(args), result.err()).isZero();
        return result.out();
    }

    String fails(int code, Object... args) {
        Result result = run(args);
        assertThat(result.code()).as("%s: %s", List.of(args), result).isEqualTo(code);
        return result.err();
    }

    <B extends Message.Builder> B json(B into, Object... args) {
        try {
            JsonFormat.parser()
                    .merge(
                            ok(Stream.concat(Stream.of(args), Stream.of("--json"))
                                    .toArray()),
                            into);
            return into;
        } catch (InvalidProtocolBufferException e) {
            throw new AssertionError(e);
        }
    }

    SessionInfo session() {
        return json(SessionInfo.newBuilder(), "session").build();
    }

    List<ChannelInfo> channels() {
        return json(ChannelList.newBuilder(), "channels").getChannelsList();
    }

    OfferInfo nextOffer() {
        return json(OfferList.newBuilder(), "offers", "--wait", "--timeout", "2m")
                .getOffers(0);
    }

    /** The first currency's balances, as "mine/theirs". */
    String balances(String channel) {
        Balance balance = json(ChannelInfo.newBuilder(), "channels", channel).getBalances(0);
        return balance.getMine() + "/" + balance.getTheirs();
    }

    void awaitBalances(String channel, String expected) {
        patiently().untilAsserted(() -> assertThat(balances(channel)).isEqualTo(expected));
    }

    /** Offers a channel, which the peer accepts, and returns its id. */
    String openAcceptedBy(Shell peer, Object... args) {
        CompletableFuture<Result> opening =
                start(Stream.concat(Stream.of("open"), Stream.of(args)).toArray());
        patiently()
                .until(() -> opening.isDone()
                        || peer.json(OfferList.newBuilder(), "offers").getOffersCount() > 0);
        assertThat(opening.getNow(null)).isNull();
        String id = peer.json(
                        AnswerOfferResponse.newBuilder(),
                        "accept",
                        peer.nextOffer().getId())
                .getChannel()
                .getId();
        assertThat(opening.join().code()).as(opening.join().err()).isZero();
        return id;
    }
}
