package dev.sluice.node.daemon;

import dev.sluice.api.ChannelStatus;
import dev.sluice.api.ClientListener;
import dev.sluice.api.Receipt;
import dev.sluice.node.session.Keeper;
import dev.sluice.node.session.Sessions;
import io.grpc.ForwardingServerCall.SimpleForwardingServerCall;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallHandler;
import io.grpc.ServerInterceptor;
import io.grpc.Status;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.jvm.JvmThreadMetrics;
import io.micrometer.core.instrument.binder.system.UptimeMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.util.Locale;

/** What the node counts. It is all in totals: no metric names a user, a peer or an amount. */
final class Metrics implements ClientListener, ServerInterceptor, AutoCloseable {
    private final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
    private final Counter sent = registry.counter("sluice.payments", "direction", "sent");
    private final Counter received = registry.counter("sluice.payments", "direction", "received");
    private final Counter warnings = registry.counter("sluice.warnings");

    void observe(Sessions sessions, Keeper keeper) {
        Gauge.builder("sluice.sessions", () -> sessions.list().size())
                .tag("state", "open")
                .register(registry);
        Gauge.builder("sluice.sessions", keeper::waiting)
                .tag("state", "waiting")
                .register(registry);
        for (ChannelStatus.Phase phase : ChannelStatus.Phase.values()) {
            if (phase != ChannelStatus.Phase.CLOSED) {
                Gauge.builder("sluice.channels", () -> count(sessions, phase))
                        .tag("phase", phase.name().toLowerCase(Locale.ROOT))
                        .register(registry);
            }
        }
        new JvmMemoryMetrics().bindTo(registry);
        new JvmThreadMetrics().bindTo(registry);
        new UptimeMetrics().bindTo(registry);
    }

    String scrape() {
        return registry.scrape();
    }

    @Override
    public void onPayment(Receipt receipt) {
        (receipt.sent().isEmpty() ? received : sent).increment();
    }

    @Override
    public void onWarning(String message) {
        warnings.increment();
    }

    @Override
    public <Q, R> ServerCall.Listener<Q> interceptCall(
            ServerCall<Q, R> call, Metadata headers, ServerCallHandler<Q, R> next) {
        Timer.Sample sample = Timer.start(registry);
        return next.startCall(
                new SimpleForwardingServerCall<>(call) {
                    @Override
                    public void close(Status status, Metadata trailers) {
                        String method = call.getMethodDescriptor().getFullMethodName();
                        sample.stop(registry.timer(
                                "sluice.calls",
                                "method",
                                method,
                                "status",
                                status.getCode().name()));
                        super.close(status, trailers);
                    }
                },
                headers);
    }

    @Override
    public void close() {
        registry.close();
    }

    private static long count(Sessions sessions, ChannelStatus.Phase phase) {
        return sessions.list().stream()
                .flatMap(session -> session.client().channels().stream())
                .filter(channel -> channel.status().phase() == phase)
                .count();
    }
}
