module app {
    requires dev.sluice.core;
    requires dev.sluice.sim;
}
