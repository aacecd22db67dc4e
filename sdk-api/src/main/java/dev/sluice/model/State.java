package dev.sluice.model;

/**
 * What the ends sign. For each asset, balances plus locks equal {@code credited} minus {@code released}.
 *
 * @param version higher replaces lower
 * @param stage how far closing has come
 * @param balances what each end may spend
 * @param locks what is set aside for child channels
 * @param appData the app's data, or empty
 * @param credited the total of each end's deposits that the balances account for
 * @param released the total that each end may withdraw from the chain
 */
public record State(
        long version, Stage stage, Funds balances, Locks locks, Bytes appData, Funds credited, Funds released) {

    /** The two steps of a cooperative close. */
    public enum Stage {
        /** Updates may follow. */
        OPEN,
        /** The ends have agreed to make no more updates or moves. */
        STOPPED,
        /** Signed by every member, it concludes the channel at once. */
        FINAL
    }

    /** Checks the sizes. Whether it fits a channel is for the adjudication rules to say. */
    public State {
        Limits.require(version >= 0 && version <= Limits.MAX_VERSION, "the version is out of range");
        Limits.require(appData.size() <= Limits.MAX_APP_DATA_BYTES, "app data has at most 4096 bytes");
        Limits.require(
                credited.assets() == balances.assets() && released.assets() == balances.assets(),
                "the parts of a state have different assets");
    }

    /** This state at another version. */
    public State withVersion(long next) {
        return new State(next, stage, balances, locks, appData, credited, released);
    }

    /** This state at another stage. */
    public State withStage(Stage next) {
        return new State(version, next, balances, locks, appData, credited, released);
    }

    /** This state with other balances and app data. */
    public State withPosition(Funds nextBalances, Bytes nextAppData) {
        return new State(version, stage, nextBalances, locks, nextAppData, credited, released);
    }
}
