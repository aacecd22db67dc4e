/** The protocols, and the client that runs them. */
module dev.sluice.core {
    requires transitive dev.sluice.api;

    exports dev.sluice.core;
}
