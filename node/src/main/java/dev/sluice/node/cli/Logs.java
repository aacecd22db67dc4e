package dev.sluice.node.cli;

import dev.sluice.node.config.NodeConfig;
import dev.sluice.node.config.TextFiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.temporal.ChronoUnit;
import java.util.logging.FileHandler;
import java.util.logging.Formatter;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** The process's log: one line for each entry, on standard error or in files that take turns. */
final class Logs extends Formatter {
    private static final int FILE_BYTES = 50 << 20;
    private static final int FILES = 5;
    private static final Logger ROOT = Logger.getLogger("");
    // A logger that nobody holds loses its level. Libraries stay at INFO, since below it they log tokens.
    private static final Logger OURS = Logger.getLogger("dev.sluice");

    private Logs() {}

    static void toStandardError() {
        for (Handler handler : ROOT.getHandlers()) {
            handler.setFormatter(new Logs());
            handler.setLevel(Level.ALL);
        }
    }

    static void configure(NodeConfig config) {
        OURS.setLevel(config.logLevel());
        config.logFile().ifPresent(Logs::toFile);
    }

    private static void toFile(Path file) {
        try {
            Handler handler = new FileHandler(file.toString().replace("%", "%%"), FILE_BYTES, FILES, true);
            handler.setFormatter(new Logs());
            handler.setEncoding("UTF-8");
            for (Handler old : ROOT.getHandlers()) {
                ROOT.removeHandler(old);
            }
            ROOT.addHandler(handler);
        } catch (IOException e) {
            throw TextFiles.failure("write", file, e);
        }
    }

    @Override
    public String format(LogRecord entry) {
        StringWriter trace = new StringWriter();
        if (entry.getThrown() != null) {
            entry.getThrown().printStackTrace(new PrintWriter(trace));
        }
        StringBuilder text = new StringBuilder()
                .append(entry.getInstant().truncatedTo(ChronoUnit.MILLIS))
                .append(' ')
                .append(entry.getLevel().getName())
                .append(' ')
                .append(Text.printable(String.valueOf(formatMessage(entry))))
                .append('\n');
        trace.toString()
                .lines()
                .forEach(line ->
                        text.append("    ").append(Text.printable(line.strip())).append('\n'));
        return text.toString();
    }
}
