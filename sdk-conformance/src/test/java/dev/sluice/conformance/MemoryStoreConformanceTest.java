package dev.sluice.conformance;

import dev.sluice.core.MemoryStore;
import dev.sluice.spi.Store;
import java.util.HashMap;
import java.util.Map;

class MemoryStoreConformanceTest extends StoreConformance {
    private final Map<String, Store> stores = new HashMap<>();

    @Override
    protected Store open(String name) {
        return stores.computeIfAbsent(name, unused -> new MemoryStore());
    }

    @Override
    protected boolean guardsOwnership() {
        return false;
    }
}
