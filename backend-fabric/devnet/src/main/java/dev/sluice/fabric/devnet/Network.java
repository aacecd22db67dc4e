package dev.sluice.fabric.devnet;

/** The orderer and one peer for each site, with the chaincode committed on their channel. */
interface Network {
    String CHANNEL = "dev";
    String CHAINCODE = "sluice";

    /** What this is, for people. */
    String description();

    /** Ends a site's peer with no warning. */
    void stopPeer(Site site);

    /** Starts it again, on its port and with its ledger. */
    void startPeer(Site site);
}
