package dev.sluice.fabric.devnet;

import dev.sluice.fabric.internal.client.Member;
import dev.sluice.fabric.internal.contract.ChaincodeService;
import dev.sluice.spi.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.hyperledger.fabric.shim.Chaincode;
import org.jspecify.annotations.Nullable;

/** What one organisation runs: a peer, and beside it a chaincode service with a clock of its own. */
final class Site {
    final Authority authority;
    /** The peer's MSP folder and TLS files, which the chaincode service uses too. */
    final Path folder;

    final int peerPort;
    final int chaincodePort;

    private final AtomicLong aheadMillis = new AtomicLong();
    private @Nullable Chaincode chaincode;
    private String packageId = "";
    private @Nullable TlsServer server;

    Site(String mspId, Path root, Ports ports) {
        authority = new Authority(mspId);
        folder = authority.secure(root.resolve("peer-" + mspId));
        authority.enrol(folder.resolve("msp"), "peer0", "peer");
        peerPort = ports.next();
        chaincodePort = ports.next();
    }

    Path tlsCa() {
        return folder.resolve("tls-ca.crt");
    }

    /** The member whose MSP folder this organisation has written there. */
    Member member(Path msp) {
        return Member.load(Settings.of(Map.of("msp", msp.toString(), "msp-id", authority.mspId())), Optional.empty());
    }

    Instant now() {
        return Instant.now().plusMillis(aheadMillis.get());
    }

    void moveClock(Duration change) {
        aheadMillis.addAndGet(change.toMillis());
    }

    synchronized String packageId() {
        return packageId;
    }

    synchronized void serve(Chaincode contract, String installedAs) {
        chaincode = contract;
        packageId = installedAs;
        startChaincode();
    }

    synchronized void startChaincode() {
        if (chaincode != null && server == null) {
            server = new TlsServer(chaincodePort, folder, new ChaincodeService(chaincode, packageId));
        }
    }

    synchronized void stopChaincode() {
        if (server != null) {
            server.close();
            server = null;
        }
    }
}
