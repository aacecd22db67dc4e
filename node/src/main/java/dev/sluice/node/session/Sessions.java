package dev.sluice.node.session;

import dev.sluice.api.ClientListener;
import dev.sluice.error.ConfigException;
import dev.sluice.error.StoreException;
import dev.sluice.model.Asset;
import dev.sluice.node.config.Companions;
import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.Passwords;
import dev.sluice.node.config.SessionConfig;
import dev.sluice.node.session.NodeException.Kind;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The node's sessions. {@link #withToken} is the way from a user's token to that user's client. */
public final class Sessions implements AutoCloseable {
    private static final System.Logger LOG = System.getLogger(Sessions.class.getName());
    private static final int MAX_SESSIONS = 1000;

    /** One user's place. Its lock orders that user's opening and closing, and holds up nobody else. */
    private static final class Slot {
        volatile @Nullable Session session;
        volatile boolean closedByUser;

        @Nullable
        Launch launch;

        @Nullable
        String password;
    }

    private final NodeConfig config;
    private final Passwords passwords;
    private final ClientListener listener;
    private final Users users;
    private final Registrations registrations = new Registrations();
    private final Map<User, Slot> slots = new ConcurrentHashMap<>();
    private final Map<String, Session> byId = new ConcurrentHashMap<>();
    private final List<Consumer<Session>> openActions = new CopyOnWriteArrayList<>();
    private volatile boolean closed;

    /** No session is open yet. The listener hears the events of all of them. */
    public Sessions(NodeConfig config, Passwords passwords, ClientListener listener) {
        this.config = config;
        this.passwords = passwords;
        this.listener = listener;
        this.users = new Users(config);
    }

    /** The session of the user with this token, if the token is right and the session is open on this node. */
    public Optional<Session> withToken(String token) {
        return users.withToken(token).flatMap(this::find);
    }

    /** The session with this id, if it is still open. */
    public Optional<Session> withId(String id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** The user's session, if it is open on this node. */
    public Optional<Session> find(User user) {
        return Optional.ofNullable(slots.get(user)).map(slot -> slot.session);
    }

    /** All open sessions. */
    public List<Session> list() {
        return List.copyOf(byId.values());
    }

    /** Tokens and paths. */
    public Users users() {
        return users;
    }

    /** Runs the action for each session that opens from now on. */
    public void onOpen(Consumer<Session> action) {
        openActions.add(action);
    }

    /**
     * Opens the user's session, or returns it if it is open.
     *
     * @param screenPayments whether incoming money waits for the user's answer, whatever the session file says
     */
    public Session open(User user, boolean screenPayments) {
        Slot slot = slot(user);
        synchronized (slot) {
            Session session = slot.session;
            if (session != null) {
                return session;
            }
            if (closed) {
                throw new NodeException(Kind.NOT_HERE, "session", "", "the node is shutting down");
            }
            if (byId.size() >= MAX_SESSIONS) {
                throw new NodeException(Kind.LIMIT, "session", "", "a node has at most 1,000 open sessions");
            }
            return start(user, slot, screenPayments);
        }
    }

    /** Closes the session. While it has channels that takes force, because the node stops defending them. */
    public void close(Session session, boolean force) {
        Slot slot = slot(session.user());
        synchronized (slot) {
            int open = session.client().channels().size();
            if (open > 0 && !force) {
                throw new NodeException(
                        Kind.PRECONDITION,
                        "session",
                        session.id(),
                        "the session has " + open + " open channel(s), which nobody defends while it is closed;"
                                + " close them first, or use force");
            }
            slot.closedByUser = true;
            forget(slot, session);
            session.client().close();
            LOG.log(System.Logger.Level.INFO, "closed the session of " + session.alias());
        }
    }

    /**
     * Makes a token known by its symbol until the node stops, and returns it.
     *
     * @param user who is to know it; everyone if empty
     */
    public Asset registerCurrency(Optional<User> user, String token) {
        List<Session> concerned = list().stream()
                .filter(session -> user.map(session.user()::equals).orElseGet(() -> isOnNodesChain(session)))
                .toList();
        Asset asset = concerned.isEmpty()
                ? Backends.lookUpWithoutUser(config.chain(), token)
                : concerned.get(0).currencies().lookUp(token);
        registrations.add(user, asset, concerned);
        return asset;
    }

    /** Closes every session. Their channels stay open. */
    @Override
    public void close() {
        closed = true;
        for (Slot slot : slots.values()) {
            synchronized (slot) {
                Session session = slot.session;
                if (session != null) {
                    forget(slot, session);
                    session.client().close();
                }
            }
        }
    }

    /** Opens a session that the node keeps open, unless its user has closed it. */
    void keepOpen(User user) {
        Slot slot = slot(user);
        synchronized (slot) {
            if (!slot.closedByUser) {
                open(user, false);
            }
        }
    }

    /** Reads and checks all that the user's session needs, without opening its store. */
    void prepare(User user) {
        Slot slot = slot(user);
        synchronized (slot) {
            slot.launch = launch(user, slot);
        }
    }

    SessionConfig configOf(User user) {
        return SessionConfig.read(user.file(), config);
    }

    private Session start(User user, Slot slot, boolean screenPayments) {
        Launch launch = launch(user, slot);
        slot.launch = null;
        Session session;
        try {
            session = launch.start(screenPayments, listener);
        } catch (StoreException e) {
            // The next try need not read the files and the key again just because the store is taken or away.
            slot.launch = e.reason() == StoreException.Reason.DAMAGED ? null : launch;
            throw e;
        }
        slot.session = session;
        slot.closedByUser = false;
        byId.put(session.id(), session);
        registrations.applyTo(session, isOnNodesChain(session));
        session.client().whenStopped().whenComplete((done, failure) -> {
            if (failure != null) {
                LOG.log(System.Logger.Level.WARNING, "the session of " + session.alias() + " stopped: " + failure);
                synchronized (slot) {
                    forget(slot, session);
                }
            }
        });
        openActions.forEach(action -> action.accept(session));
        LOG.log(
                System.Logger.Level.INFO,
                "opened the session of " + session.alias() + ", account "
                        + session.client().account());
        return session;
    }

    private Launch launch(User user, Slot slot) {
        if (slot.launch != null) {
            return slot.launch;
        }
        SessionConfig sessionConfig = configOf(user);
        try {
            // A typed password is kept, because the session may have to open again when nobody is there to type.
            Launch launch = new Launch(user, sessionConfig, alias -> {
                passwords.find(alias).ifPresent(password -> slot.password = password);
                return Optional.ofNullable(slot.password);
            });
            Companions.ensureToken(user.file());
            return launch;
        } catch (IllegalArgumentException e) {
            throw new ConfigException(user + ": " + e.getMessage(), e);
        }
    }

    private boolean isOnNodesChain(Session session) {
        return session.config().chain().backend().equals(config.chain().backend());
    }

    private void forget(Slot slot, Session session) {
        byId.remove(session.id());
        if (slot.session == session) {
            slot.session = null;
        }
    }

    private Slot slot(User user) {
        return slots.computeIfAbsent(user, unused -> new Slot());
    }
}
