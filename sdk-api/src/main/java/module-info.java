/** The model, the interfaces that apps call, the SPI and the adjudication rules. */
module dev.sluice.api {
    requires transitive org.jspecify;

    exports dev.sluice.api;
    exports dev.sluice.apps;
    exports dev.sluice.chain;
    exports dev.sluice.codec;
    exports dev.sluice.error;
    exports dev.sluice.model;
    exports dev.sluice.spi;

    uses dev.sluice.spi.BackendProvider;
    uses dev.sluice.spi.BusProvider;
    uses dev.sluice.spi.DevChainProvider;
    uses dev.sluice.spi.StoreProvider;
}
