package dev.sluice.mapdb;

import dev.sluice.error.ConfigException;
import dev.sluice.spi.Settings;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;

/**
 * What a location says.
 *
 * @param checkpointBytes how much journal makes a checkpoint due, or 0 to follow the size of the store
 */
record Options(Path folder, boolean flush, long checkpointBytes) {
    private static final long LEAST_AUTOMATIC_BYTES = 8 << 20;
    private static final long MAX_SEGMENT_BYTES = 16 << 20;

    static Options parse(String location) {
        String[] parts = location.split("\\?", 2);
        if (parts[0].isBlank()) {
            throw new ConfigException("the store's folder is missing: write mapdb:<folder>");
        }
        Map<String, String> values = new HashMap<>();
        for (String option : parts.length == 1 ? new String[0] : parts[1].split("&")) {
            String[] pair = option.split("=", 2);
            if (pair.length < 2 || values.put(pair[0], pair[1]) != null) {
                throw new ConfigException("the store's option \"" + pair[0] + "\" needs exactly one value");
            }
        }
        Settings settings = Settings.of(values);
        settings.allowOnly("flush", "checkpoint-bytes");
        String flush = settings.find("flush").orElse("true");
        if (!flush.equals("true") && !flush.equals("false")) {
            throw new ConfigException("the setting \"flush\" must be true or false");
        }
        long checkpointBytes = settings.number("checkpoint-bytes", 0, 1024, 1L << 32);
        try {
            return new Options(Path.of(parts[0]).toAbsolutePath(), flush.equals("true"), checkpointBytes);
        } catch (InvalidPathException e) {
            throw new ConfigException("the store's folder is not a valid path: " + e.getReason(), e);
        }
    }

    /** A checkpoint copies every key. Waiting for as much journal keeps its cost per write constant. */
    long journalBytesPerCheckpoint(long lastCheckpointBytes) {
        return checkpointBytes > 0 ? checkpointBytes : Math.max(LEAST_AUTOMATIC_BYTES, lastCheckpointBytes);
    }

    int segmentBytes(long lastCheckpointBytes) {
        return (int) Math.min(MAX_SEGMENT_BYTES, journalBytesPerCheckpoint(lastCheckpointBytes) / 4);
    }
}
