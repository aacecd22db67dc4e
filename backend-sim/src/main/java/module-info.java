/** A chain for tests that runs inside the JVM. */
module dev.sluice.sim {
    requires transitive dev.sluice.api;
    requires org.bouncycastle.provider;

    exports dev.sluice.sim;

    provides dev.sluice.spi.BackendProvider with
            dev.sluice.sim.SimProvider;
    provides dev.sluice.spi.DevChainProvider with
            dev.sluice.sim.SimDevChainProvider;
}
