package dev.sluice.simulator;

/** The surroundings that all parties of one run share. */
record Stage(World world, Faults faults, Notary notary, Chain chain, Network network, Books books) {
    static Stage create(World world) {
        Faults faults = new Faults();
        Notary notary = new Notary();
        return new Stage(
                world, faults, notary, new Chain(world, faults, notary), new Network(world, faults), new Books(world));
    }
}
