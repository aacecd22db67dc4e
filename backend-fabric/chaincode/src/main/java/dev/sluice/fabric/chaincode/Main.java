package dev.sluice.fabric.chaincode;

import dev.sluice.apps.TicTacToe;
import dev.sluice.error.ConfigException;
import dev.sluice.fabric.internal.common.Functions;
import dev.sluice.fabric.internal.common.Holder;
import dev.sluice.fabric.internal.contract.ChaincodeService;
import dev.sluice.fabric.internal.contract.Contract;
import dev.sluice.model.Account;
import dev.sluice.model.Bytes;
import dev.sluice.spi.App;
import dev.sluice.spi.Settings;
import io.grpc.InsecureServerCredentials;
import io.grpc.Server;
import io.grpc.ServerCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.TimeUnit;

/** Runs the chaincode as a service. The environment configures it, and {@link ServiceLoader} finds its apps. */
public final class Main {
    private static final System.Logger LOG = System.getLogger(Main.class.getName());
    private static final String ADDRESS = "CHAINCODE_SERVER_ADDRESS";
    private static final String TLS_CERT = "SLUICE_TLS_CERT";
    private static final String ISSUER_CERT = "SLUICE_ISSUER_CERT";

    private Main() {}

    /** Serves until the process is stopped. Exits with status 2 if it cannot start. */
    public static void main(String[] args) throws InterruptedException {
        try {
            serve(Settings.of(System.getenv())).awaitTermination();
        } catch (ConfigException | IOException | IllegalArgumentException e) {
            System.err.println("the chaincode cannot start: " + e.getMessage());
            System.exit(2);
        }
    }

    private static Server serve(Settings environment) throws IOException {
        InetSocketAddress address = address(environment.require(ADDRESS));
        Account issuer = issuer(environment);
        Map<Bytes, App<?>> apps = apps();
        Contract contract = new Contract(issuer, apps, InstantSource.system());
        Server server = NettyServerBuilder.forAddress(address, credentials(environment, address))
                .addService(new ChaincodeService(contract, environment.require("CORE_CHAINCODE_ID_NAME")))
                .maxInboundMessageSize(Functions.MAX_MESSAGE_BYTES)
                // Peers ping once a minute, and gRPC's default would hang up on them for it.
                .permitKeepAliveTime(30, TimeUnit.SECONDS)
                .permitKeepAliveWithoutCalls(true)
                .build()
                .start();
        LOG.log(
                System.Logger.Level.INFO,
                "serving on {0} with the issuer {1} and the apps {2}",
                address,
                issuer,
                apps.values().stream().map(App::name).sorted().toList());
        return server;
    }

    private static InetSocketAddress address(String text) {
        URI uri = URI.create("tcp://" + text);
        if (uri.getHost() == null || uri.getPort() < 0) {
            throw new ConfigException(ADDRESS + " must be a host and a port, such as 127.0.0.1:9999");
        }
        InetSocketAddress address = new InetSocketAddress(uri.getHost(), uri.getPort());
        if (address.isUnresolved()) {
            throw new ConfigException("the host in " + ADDRESS + " is unknown");
        }
        return address;
    }

    private static Account issuer(Settings environment) {
        try {
            byte[] certificate = Holder.barePem(Files.readAllBytes(Path.of(environment.require(ISSUER_CERT))));
            return Holder.of(environment.require("SLUICE_ISSUER_MSP_ID"), certificate)
                    .account();
        } catch (IOException | IllegalArgumentException e) {
            throw new ConfigException("cannot read the certificate that " + ISSUER_CERT + " names: " + e, e);
        }
    }

    private static Map<Bytes, App<?>> apps() {
        App<?> shipped = new TicTacToe();
        Map<Bytes, App<?>> apps = new HashMap<>(Map.of(Bytes.utf8(shipped.name()), shipped));
        for (App<?> app : ServiceLoader.load(App.class)) {
            if (apps.put(Bytes.utf8(app.name()), app) != null) {
                throw new ConfigException("two apps on the class path are named \"" + app.name() + "\"");
            }
        }
        return apps;
    }

    /** Whoever can answer in this service's place decides what the peer endorses. */
    private static ServerCredentials credentials(Settings environment, InetSocketAddress address) throws IOException {
        Optional<String> certificate = environment.find(TLS_CERT);
        if (certificate.isEmpty()) {
            if (!address.getAddress().isLoopbackAddress()) {
                throw new ConfigException("an address other than loopback needs " + TLS_CERT + " and SLUICE_TLS_KEY");
            }
            return InsecureServerCredentials.create();
        }
        return TlsServerCredentials.create(
                new File(certificate.get()), new File(environment.require("SLUICE_TLS_KEY")));
    }
}
