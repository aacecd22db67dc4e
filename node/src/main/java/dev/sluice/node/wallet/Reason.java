package dev.sluice.node.wallet;

/** Why a call failed. Sites see the names, so they are as fixed as the codes. */
enum Reason {
    UNKNOWN_METHOD(-32_601),
    INVALID(-32_602),
    NOT_ALLOWED(4100),
    OVER_BUDGET(4200),
    INSUFFICIENT_FUNDS(4201),
    REFUSED(4202),
    NOT_FOUND(4203),
    LIMIT(4204),
    UNAVAILABLE(4205),
    IN_DOUBT(4300);

    private final int code;

    Reason(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }
}
