/** The embedded store, found under the name {@code mapdb}. */
module dev.sluice.mapdb {
    requires dev.sluice.api;
    requires mapdb;
    // MapDB is an automatic module, so it cannot ask for these itself.
    requires java.logging;
    requires kotlin.stdlib;
    requires org.lz4.java;

    provides dev.sluice.spi.StoreProvider with
            dev.sluice.mapdb.MapDbStoreProvider;
}
