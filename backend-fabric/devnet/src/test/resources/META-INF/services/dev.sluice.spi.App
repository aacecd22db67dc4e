dev.sluice.fabric.devnet.ChaincodeProgramTest$Anything
