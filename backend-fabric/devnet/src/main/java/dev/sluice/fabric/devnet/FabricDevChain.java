package dev.sluice.fabric.devnet;

import dev.sluice.error.ChainException;
import dev.sluice.fabric.internal.client.BlockFeed;
import dev.sluice.fabric.internal.client.Config;
import dev.sluice.fabric.internal.client.Connection;
import dev.sluice.fabric.internal.client.Ledger;
import dev.sluice.fabric.internal.client.Member;
import dev.sluice.fabric.internal.client.Request;
import dev.sluice.fabric.internal.client.Submitter;
import dev.sluice.fabric.internal.common.Functions;
import dev.sluice.fabric.internal.contract.Contract;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Asset;
import dev.sluice.model.Bytes;
import dev.sluice.model.ChannelId;
import dev.sluice.model.Position;
import dev.sluice.spi.App;
import dev.sluice.spi.DevChain;
import dev.sluice.spi.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.hyperledger.fabric.shim.Chaincode;

/** A network whose chaincode runs in this JVM, so that apps can be added to it and its clocks can jump. */
final class FabricDevChain implements DevChain {
    private static final System.Logger LOG = System.getLogger(FabricDevChain.class.getName());
    /** The shim logs its settings for every connection. The field keeps the logger, and so its level, alive. */
    private static final Logger SHIM_LOG = Logger.getLogger("org.hyperledger.fabric");

    private static final Asset COIN = new Asset(Bytes.utf8("FAB"), "FAB", 18);
    private static final String GRANT = "1000";
    private static final Duration CHALLENGE_PERIOD = Duration.ofSeconds(60);

    private final Path folder;
    private final List<Site> sites;
    private final Map<Bytes, App<?>> apps = new ConcurrentHashMap<>();
    private final Network network;
    private final Connection issuer;
    private final Ledger ledger;
    private final BlockFeed feed;
    private final Cleanup cleanup;
    private final List<Account> accounts = new ArrayList<>();
    private final List<Asset> assets = new ArrayList<>(List.of(COIN));
    private final Set<ChannelId> changed = ConcurrentHashMap.newKeySet();
    private final LocalClients clients = new LocalClients();
    private final AtomicLong transactions = new AtomicLong();

    private FabricDevChain(Optional<Path> programs, Cleanup cleanup) {
        this.cleanup = cleanup;
        folder = Folders.temporary();
        cleanup.add(() -> Folders.delete(folder));
        Ports ports = new Ports();
        sites = List.of(new Site("Org1MSP", folder, ports), new Site("Org2MSP", folder, ports));
        sites.forEach(site -> cleanup.add(site::stopChaincode));
        Site first = sites.get(0);
        Path msp = first.authority.enrol(folder.resolve("issuer"), "issuer", "client");
        Member member = first.member(msp);
        Function<Site, Chaincode> contracts =
                site -> new Contract(member.holder().account(), apps, site::now);
        network = programs.isPresent()
                ? RealNetwork.start(programs.get(), folder, sites, ports, contracts, cleanup)
                : StandIn.start(sites, contracts, cleanup);
        issuer = new Connection(Config.of(Settings.of(DevUser.settings(first, first, msp))), member);
        cleanup.add(issuer::close);
        new Submitter(issuer)
                .submit(Request.of("the setup", Functions.SETUP, COIN.id(), COIN.symbol(), COIN.decimals()));
        ledger = new Ledger(issuer, Ledger.status(issuer).deployment());
        feed = new BlockFeed(issuer, issuer.height(), (block, ids) -> {
            transactions.addAndGet(block.getFilteredTransactionsCount());
            changed.addAll(ids);
        });
        cleanup.add(feed::close);
    }

    /** Real Fabric from this folder of programs, or else the stand-in. */
    static FabricDevChain start(Optional<Path> programs) {
        SHIM_LOG.setLevel(Level.WARNING);
        Cleanup cleanup = new Cleanup();
        try {
            FabricDevChain chain = new FabricDevChain(programs, cleanup);
            LOG.log(System.Logger.Level.INFO, "started {0}", chain);
            return chain;
        } catch (RuntimeException | Error e) {
            cleanup.close();
            throw e;
        }
    }

    @Override
    public String backendName() {
        return "fabric";
    }

    /** Users belong to the two organisations in turn. All use the first peer, so none is a block behind another. */
    @Override
    public synchronized DevUser newUser(String name) {
        Site home = sites.get(accounts.size() % sites.size());
        String label = "user" + accounts.size();
        Path msp = home.authority.enrol(folder.resolve(label), label, "client");
        Account account = home.member(msp).holder().account();
        grant(assets, List.of(account));
        accounts.add(account);
        return new DevUser(account, DevUser.settings(sites.get(0), home, msp), clients);
    }

    @Override
    public Asset nativeAsset() {
        return COIN;
    }

    @Override
    public synchronized Asset newToken(String symbol, int decimals) {
        Asset token = new Asset(Bytes.utf8("token-" + assets.size()), symbol, decimals);
        issue(Request.of("the new token", Functions.CREATE_ASSET, token.id(), symbol, decimals));
        assets.add(token);
        grant(List.of(token), accounts);
        return token;
    }

    @Override
    public void deployApp(App<?> app, Bytes code) {
        apps.put(Bytes.utf8(app.name()), app);
    }

    @Override
    public boolean appAllows(String app, Position<Bytes> from, Position<Bytes> to, int mover) {
        App<?> rule = apps.get(Bytes.utf8(app));
        return rule != null && App.allowsEncoded(rule, from, to, mover);
    }

    @Override
    public Amount balance(Account account, Asset asset) {
        return ledger.balance(account, asset);
    }

    @Override
    public Amount feesPaid(Account account) {
        return COIN.units(0);
    }

    @Override
    public synchronized Usage usage() {
        catchUp();
        return new Usage(transactions.get(), 0);
    }

    @Override
    public Duration challengePeriod() {
        return CHALLENGE_PERIOD;
    }

    /** In that much real time, transactions under way would land and periods would start, so that comes first. */
    @Override
    public synchronized void passTime(Duration duration) {
        clients.letTransactionsLand();
        catchUp();
        List<ChannelId> ids = List.copyOf(changed);
        ids.forEach(changed::remove);
        ledger.entries(ids).forEach((id, entry) -> {
            if (entry.awaitsStart()) {
                ledger.start(id);
            }
        });
        sites.forEach(site -> site.moveClock(duration));
        clients.lookNow();
    }

    @Override
    public void close() {
        cleanup.close();
    }

    @Override
    public String toString() {
        return network.description();
    }

    List<Site> sites() {
        return sites;
    }

    Network network() {
        return network;
    }

    /** Submits as the issuer. */
    synchronized void issue(Request request) {
        new Submitter(issuer).submit(request);
        transactions.decrementAndGet();
    }

    private void grant(List<Asset> granted, List<Account> holders) {
        List<Object> arguments = new ArrayList<>();
        granted.forEach(asset -> holders.forEach(holder ->
                arguments.addAll(List.of(asset.id(), holder, asset.amount(GRANT).units()))));
        if (!arguments.isEmpty()) {
            issue(Request.of("the funding of users", Functions.MINT, arguments.toArray()));
        }
    }

    private void catchUp() {
        try {
            feed.reach(issuer.height());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new ChainException(ChainException.Reason.UNAVAILABLE, "interrupted while reading blocks", e);
        }
    }
}
