package dev.sluice.node.config;

import dev.sluice.apps.TicTacToe;
import dev.sluice.spi.App;

/** The apps that a session file can name. */
final class Apps {
    private Apps() {}

    /** The app that comes with the SDK under this name, or an instance of the class of this name. */
    static App<?> named(String name) {
        App<?> shipped = new TicTacToe();
        if (shipped.name().equalsIgnoreCase(name)) {
            return shipped;
        }
        try {
            return Class.forName(name, false, Apps.class.getClassLoader())
                    .asSubclass(App.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException | ClassCastException | LinkageError e) {
            throw new IllegalArgumentException(
                    "expected " + shipped.name() + ", or an App class on the class path that has a public constructor"
                            + " without arguments: " + e,
                    e);
        }
    }
}
