package dev.sluice.ethereum.internal.rpc;

import dev.sluice.error.ConfigException;
import dev.sluice.ethereum.internal.base.Tuning;
import dev.sluice.spi.Settings;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** The user's endpoints. One serves until it fails, and then the next; none serves before it has passed a check. */
public final class Rpc implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Rpc.class.getName());
    private static final int MAX_URLS = 16;

    private final List<Endpoint> endpoints;
    private final List<Node> nodes;
    private final Consumer<Node> check;
    private final Set<Node> checked = ConcurrentHashMap.newKeySet();
    private volatile int current;

    /** {@code check} throws {@link RpcException} for an endpoint that must not be used. */
    public Rpc(Settings settings, Consumer<Node> check) {
        Duration timeout = Tuning.rpcTimeout(settings);
        this.endpoints = Stream.of(settings.require("rpc-url").split(",", -1))
                .map(url -> new Endpoint(url.strip(), timeout))
                .toList();
        if (endpoints.size() > MAX_URLS) {
            throw new ConfigException("the setting \"rpc-url\" holds at most " + MAX_URLS + " URLs");
        }
        this.nodes = endpoints.stream().map(Node::new).toList();
        this.check = check;
    }

    /**
     * Does a piece of work on one endpoint, so that its answers fit together, and starts over on the next if that fails.
     *
     * @throws RpcException the first failure, if all fail
     */
    public <T> T ask(Function<Node, T> work) {
        int first = current;
        return askFrom(first, first, work);
    }

    /** Like {@link #ask}, with failures as the backend's callers expect them. */
    public <T> T askOrFail(Function<Node, T> work) {
        try {
            return ask(work);
        } catch (RpcException e) {
            throw e.unavailable();
        }
    }

    /** Does the work on every endpoint but one, whether or not it fails on some. */
    public void tellOthers(Node except, Consumer<Node> work) {
        for (Node node : nodes) {
            try {
                if (!node.equals(except)) {
                    work.accept(checked(node));
                }
            } catch (RpcException e) {
                LOG.log(Level.DEBUG, e::getMessage);
            }
        }
    }

    @Override
    public void close() {
        endpoints.forEach(Endpoint::close);
    }

    private <T> T askFrom(int first, int index, Function<Node, T> work) {
        Node node = nodes.get(index);
        try {
            T result = work.apply(checked(node));
            if (index != first) {
                current = index;
                LOG.log(Level.INFO, "now using the RPC endpoint {0}", node);
            }
            return result;
        } catch (RpcException failure) {
            LOG.log(Level.DEBUG, failure::getMessage);
            int next = (index + 1) % nodes.size();
            if (next == first) {
                throw failure;
            }
            try {
                return askFrom(first, next, work);
            } catch (RpcException later) {
                failure.addSuppressed(later);
                throw failure;
            }
        }
    }

    private Node checked(Node node) {
        if (!checked.contains(node)) {
            check.accept(node);
            checked.add(node);
        }
        return node;
    }
}
