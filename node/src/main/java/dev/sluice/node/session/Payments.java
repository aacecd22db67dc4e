package dev.sluice.node.session;

import dev.sluice.api.Payment;
import dev.sluice.model.Amount;
import java.util.List;

/** Builds the SDK's payments from the lists that both services carry. */
public final class Payments {
    private Payments() {}

    /** One step that pays the first amounts and asks for the second. */
    public static Payment of(List<Amount> paid, List<Amount> requested) {
        Payment payment = null;
        for (Amount amount : paid) {
            payment = payment == null ? Payment.of(amount) : payment.andPay(amount);
        }
        for (Amount amount : requested) {
            payment = payment == null ? Payment.requesting(amount) : payment.andRequest(amount);
        }
        if (payment == null) {
            throw new IllegalArgumentException("a payment must be more than zero");
        }
        return payment;
    }
}
