package dev.sluice.postgres;

import dev.sluice.conformance.StoreConformance;
import dev.sluice.spi.Store;

class PostgresConformanceTest extends StoreConformance {
    @Override
    protected Store open(String name) {
        return Database.open(Database.server().location(name) + "&lease=60s");
    }
}
