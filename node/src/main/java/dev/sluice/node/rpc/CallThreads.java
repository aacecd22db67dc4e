package dev.sluice.node.rpc;

import dev.sluice.node.session.User;
import dev.sluice.node.session.Users;
import io.grpc.Metadata;
import io.grpc.ServerCall;
import io.grpc.ServerCallExecutorSupplier;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Gives each user a few threads of its own, so that one user's slow chain or store holds up no other's calls. */
final class CallThreads implements ServerCallExecutorSupplier, AutoCloseable {
    private static final int THREADS_PER_USER = 8;

    private final Users users;
    private final ExecutorService arrivals = newPool();
    private final Map<Optional<User>, ExecutorService> pools = new ConcurrentHashMap<>();

    CallThreads(Users users) {
        this.users = users;
    }

    /** Where a call runs until its user is known. */
    Executor arrivals() {
        return arrivals;
    }

    @Override
    public <Q, R> Executor getExecutor(ServerCall<Q, R> call, Metadata headers) {
        return pools.computeIfAbsent(Callers.identify(users, headers), unused -> newPool());
    }

    @Override
    public void close() {
        arrivals.shutdown();
        pools.values().forEach(ExecutorService::shutdown);
    }

    private static ExecutorService newPool() {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                THREADS_PER_USER,
                THREADS_PER_USER,
                10,
                TimeUnit.SECONDS,
                new LinkedBlockingQueue<>(),
                task -> new Thread(task, "sluice-node-api"));
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }
}
