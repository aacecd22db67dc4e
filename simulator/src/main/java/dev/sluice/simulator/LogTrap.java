package dev.sluice.simulator;

import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** A client logs an unexpected exception and carries on. In a simulation that is a finding, and other warnings are noise. */
final class LogTrap extends Handler {
    private static final Logger CLIENTS = Logger.getLogger("dev.sluice.core");

    static synchronized void arm() {
        if (CLIENTS.getHandlers().length == 0) {
            CLIENTS.setUseParentHandlers(false);
            CLIENTS.addHandler(new LogTrap());
        }
    }

    @Override
    public void publish(LogRecord record) {
        if (record.getThrown() != null && record.getLevel().intValue() >= Level.WARNING.intValue()) {
            AssertionError finding = new AssertionError(record.getMessage() + ": " + record.getThrown());
            finding.setStackTrace(record.getThrown().getStackTrace());
            throw finding;
        }
    }

    @Override
    public void flush() {}

    @Override
    public void close() {}
}
