/** The store in PostgreSQL, found under the name {@code postgres}. */
module dev.sluice.postgres {
    requires dev.sluice.api;
    requires java.sql;
    requires org.postgresql.jdbc;
    // The driver is an automatic module, so it cannot ask for these itself.
    requires java.management;
    requires java.naming;

    provides dev.sluice.spi.StoreProvider with
            dev.sluice.postgres.PostgresStoreProvider;
}
