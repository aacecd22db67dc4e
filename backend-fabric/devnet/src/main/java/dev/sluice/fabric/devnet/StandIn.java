package dev.sluice.fabric.devnet;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.hyperledger.fabric.shim.Chaincode;

/**
 * Speaks Fabric's protocols to the real client and the real chaincode shim, over TLS, from inside this process. Its two
 * peers endorse separately but share one ledger, so neither ever lags.
 */
final class StandIn implements Network {
    private final Membership membership;
    private final StandInLedger ledger;
    private final Map<Site, StandInEndorser> endorsers = new LinkedHashMap<>();
    private final Map<Site, TlsServer> servers = new ConcurrentHashMap<>();

    private StandIn(List<Site> sites) {
        membership = new Membership(sites);
        ledger = new StandInLedger(membership);
        sites.forEach(site -> endorsers.put(site, new StandInEndorser(site, membership, ledger)));
    }

    static Network start(List<Site> sites, Function<Site, Chaincode> contracts, Cleanup cleanup) {
        StandIn network = new StandIn(sites);
        cleanup.add(network.ledger::close);
        for (Site site : sites) {
            cleanup.add(() -> network.stopPeer(site));
            site.serve(contracts.apply(site), ChaincodeLink.PACKAGE_ID);
            network.startPeer(site);
        }
        return network;
    }

    @Override
    public String description() {
        return "an in-process stand-in for Hyperledger Fabric, not Fabric itself (set FABRIC_BIN for the real one)";
    }

    @Override
    public void stopPeer(Site site) {
        TlsServer server = servers.remove(site);
        if (server != null) {
            endorser(site).stop();
            server.close();
        }
    }

    @Override
    public void startPeer(Site site) {
        servers.computeIfAbsent(site, same -> {
            endorser(site).start();
            return new TlsServer(
                    site.peerPort,
                    site.folder,
                    endorser(site),
                    new StandInGateway(List.copyOf(endorsers.values()), membership, ledger),
                    new StandInDeliver(membership, ledger));
        });
    }

    private StandInEndorser endorser(Site site) {
        return Objects.requireNonNull(endorsers.get(site));
    }
}
