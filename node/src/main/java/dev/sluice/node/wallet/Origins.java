package dev.sluice.node.wallet;

import java.util.regex.Pattern;

/** The origins that may be approved. Plain HTTP beyond this machine is out: anyone on the path could speak for it. */
final class Origins {
    private static final int MAX_LENGTH = 200;
    private static final String PORT = "(:[0-9]{1,5})?";
    private static final Pattern SECURE = Pattern.compile("https://([a-z0-9_.-]+|\\[[0-9a-f:]+])" + PORT);
    private static final Pattern LOCAL =
            Pattern.compile("https?://(([a-z0-9-]+\\.)*localhost|127(\\.[0-9]{1,3}){3}|\\[::1])" + PORT);

    private Origins() {}

    static String check(String origin) {
        Refusal.require(
                origin.length() <= MAX_LENGTH && (SECURE.matcher(origin).matches() || isLocal(origin)),
                Reason.INVALID,
                "a site needs an https origin, or one on this machine");
        return origin;
    }

    static boolean isLocal(String origin) {
        return LOCAL.matcher(origin).matches();
    }
}
