package dev.sluice.fabric.devnet;

import dev.sluice.codec.Sha256Scheme;
import dev.sluice.error.ConfigException;
import dev.sluice.model.Bytes;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.hyperledger.fabric.shim.Chaincode;

/** Fabric's own orderer and peers as child processes, with the chaincode installed as a service. */
final class RealNetwork implements Network {
    private static final Pattern VERSION = Pattern.compile("Version: (\\S+)");

    private final Programs programs;
    private final Path root;
    private final Cleanup cleanup;
    private final int ordererPort;
    private final String version;
    private final Map<Site, Process> peers = new ConcurrentHashMap<>();

    private RealNetwork(Path bin, Path root, Ports ports, Cleanup cleanup) {
        this.programs = new Programs(bin);
        this.root = root;
        this.cleanup = cleanup;
        this.ordererPort = ports.next();
        Matcher printed = VERSION.matcher(programs.run(root, Map.of(), words("orderer version")));
        this.version = printed.find() ? printed.group(1) : "of an unknown version";
    }

    static Network start(
            Path bin, Path root, List<Site> sites, Ports ports, Function<Site, Chaincode> contracts, Cleanup cleanup) {
        RealNetwork network = new RealNetwork(bin, root, ports, cleanup);
        network.startOrderer(sites, ports.next());
        network.writeBuilder();
        for (Site site : sites) {
            network.join(site, ports.next());
        }
        for (Site site : sites) {
            String packageId = network.install(site);
            site.serve(contracts.apply(site), packageId);
            network.define(site, "approveformyorg", List.of("--package-id", packageId));
        }
        List<String> endorsers = new ArrayList<>();
        sites.forEach(site -> endorsers.addAll(List.of(
                "--peerAddresses",
                Ports.address(site.peerPort),
                "--tlsRootCertFiles",
                site.tlsCa().toString())));
        network.define(sites.get(0), "commit", endorsers);
        return network;
    }

    @Override
    public String description() {
        return "Hyperledger Fabric " + version + " (one orderer, and two organisations that both endorse)";
    }

    @Override
    public void stopPeer(Site site) {
        Process peer = peers.remove(site);
        if (peer != null) {
            Programs.kill(peer);
        }
    }

    @Override
    public void startPeer(Site site) {
        peers.computeIfAbsent(
                site, same -> programs.serve(site.folder, site.peerPort, cleanup, "peer", "node", "start"));
    }

    private void startOrderer(List<Site> sites, int adminPort) {
        Authority authority = new Authority("OrdererMSP");
        Path folder = authority.secure(root.resolve("orderer"));
        authority.enrol(folder.resolve("msp"), "orderer0", "orderer");
        authority.describe(root.resolve("OrdererMSP/msp"));
        sites.forEach(site ->
                site.authority.describe(root.resolve(site.authority.mspId()).resolve("msp")));
        Folders.fill(
                root,
                "configtx.yaml",
                Map.of(
                        "ordererPort", ordererPort,
                        "firstPeerPort", sites.get(0).peerPort,
                        "secondPeerPort", sites.get(1).peerPort));
        programs.run(
                root, Map.of(), words("configtxgen -profile Dev -outputBlock genesis.block -channelID " + CHANNEL));
        Folders.fill(folder, "orderer.yaml", Map.of("port", ordererPort, "adminPort", adminPort));
        programs.serve(folder, adminPort, cleanup, "orderer");
        String answer = programs.runUntilItWorks(
                folder,
                Map.of(),
                words("osnadmin channel join --config-block ../genesis.block --ca-file tls-ca.crt --client-cert tls.crt"
                        + " --client-key tls.key --channelID " + CHANNEL + " -o " + Ports.address(adminPort)));
        if (!answer.contains("Status: 201")) {
            throw new ConfigException("Fabric did not start: the orderer refused its channel:\n" + answer);
        }
    }

    /** Fabric wants an external builder for a chaincode service, though there is nothing to build. */
    private void writeBuilder() {
        Map.of(
                        "detect", "exit 0",
                        "build", "cp \"$1/connection.json\" \"$3/\"",
                        "release",
                                "mkdir -p \"$2/chaincode/server\" && cp \"$1/connection.json\" \"$2/chaincode/server/\"")
                .forEach((name, script) -> {
                    Path file = Folders.write(root.resolve("builder/bin").resolve(name), "#!/bin/sh\n" + script + "\n");
                    if (!file.toFile().setExecutable(true)) {
                        throw new ConfigException("Fabric did not start: cannot make " + file + " executable");
                    }
                });
    }

    private void join(Site site, int unusedChaincodePort) {
        site.authority.enrol(site.folder.resolve("admin"), "admin", "admin");
        String mspId = site.authority.mspId();
        Folders.fill(
                site.folder,
                "core.yaml",
                Map.of(
                        "name",
                        "peer0." + mspId,
                        "mspId",
                        mspId,
                        "port",
                        site.peerPort,
                        "chaincodePort",
                        unusedChaincodePort));
        startPeer(site);
        asAdmin(site, words("peer channel join -b ../genesis.block"));
    }

    private String install(Site site) {
        Folders.write(
                site.folder.resolve("connection.json"),
                "{\"address\": \"%s\", \"dial_timeout\": \"5s\", \"tls_required\": true, \"root_cert\": \"%s\"}"
                        .formatted(
                                Ports.address(site.chaincodePort),
                                site.authority.pem().replaceAll("\\R", "\\\\n")));
        Folders.write(site.folder.resolve("metadata.json"), "{\"type\": \"ccaas\", \"label\": \"" + CHAINCODE + "\"}");
        // Without this variable, the tar of macOS adds files that the peer refuses.
        Map<String, String> plain = Map.of("COPYFILE_DISABLE", "1");
        programs.run(site.folder, plain, words("tar -czf code.tar.gz connection.json"));
        programs.run(site.folder, plain, words("tar -czf package.tgz metadata.json code.tar.gz"));
        asAdmin(site, words("peer lifecycle chaincode install package.tgz"));
        Bytes archive = Bytes.of(Folders.read(site.folder.resolve("package.tgz")));
        return CHAINCODE + ":" + Sha256Scheme.sha256(archive).toHex();
    }

    private void define(Site site, String step, List<String> more) {
        List<String> command = words("peer lifecycle chaincode " + step + " --version 1 --sequence 1 --tls --cafile"
                + " ../orderer/tls-ca.crt --channelID " + CHANNEL + " --name " + CHAINCODE + " -o "
                + Ports.address(ordererPort));
        command.addAll(more);
        asAdmin(site, command);
    }

    private void asAdmin(Site site, List<String> command) {
        programs.runUntilItWorks(site.folder, Map.of("CORE_PEER_MSPCONFIGPATH", "admin"), command);
    }

    private static List<String> words(String line) {
        return new ArrayList<>(List.of(line.split(" ")));
    }
}
