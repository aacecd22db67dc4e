package dev.sluice.api;

import dev.sluice.model.Amount;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A payment, a request for one, or an exchange of both in one step. It is immutable. */
public final class Payment {
    private final List<Amount> paid;
    private final List<Amount> requested;
    private final String reference;
    private final @Nullable String id;

    private Payment(List<Amount> paid, List<Amount> requested, String reference, @Nullable String id) {
        this.paid = paid;
        this.requested = requested;
        this.reference = reference;
        this.id = id;
    }

    /** Pays this amount to the peer. */
    public static Payment of(Amount amount) {
        return new Payment(List.of(positive(amount)), List.of(), "", null);
    }

    /** Asks the peer for this amount. */
    public static Payment requesting(Amount amount) {
        return new Payment(List.of(), List.of(positive(amount)), "", null);
    }

    /** Also pays this amount of another asset. */
    public Payment andPay(Amount amount) {
        return new Payment(Amounts.with(paid, ofNewAsset(amount)), requested, reference, id);
    }

    /** Also asks for this amount of another asset. */
    public Payment andRequest(Amount amount) {
        return new Payment(paid, Amounts.with(requested, ofNewAsset(amount)), reference, id);
    }

    /** Tells the peer what it is for, in at most 256 bytes. */
    public Payment reference(String text) {
        return new Payment(paid, requested, Texts.limited(text, "a reference"), id);
    }

    /**
     * Makes a retry safe, also after a restart: a payment with the id of one that is done or under way gets that
     * one's result. A channel remembers its last 10,000 ids.
     */
    public Payment id(String text) {
        return new Payment(paid, requested, reference, Texts.name(text, "a payment id"));
    }

    /** What is paid. */
    public List<Amount> paid() {
        return paid;
    }

    /** What is asked for. */
    public List<Amount> requested() {
        return requested;
    }

    /** The reference, or empty. */
    public String reference() {
        return reference;
    }

    /** The id, if any. */
    public Optional<String> id() {
        return Optional.ofNullable(id);
    }

    private Amount ofNewAsset(Amount amount) {
        if (Stream.concat(paid.stream(), requested.stream())
                .anyMatch(other -> other.asset().equals(amount.asset()))) {
            throw new IllegalArgumentException("the payment already has an amount of " + amount.asset());
        }
        return positive(amount);
    }

    private static Amount positive(Amount amount) {
        if (amount.isZero()) {
            throw new IllegalArgumentException("a payment must be more than zero");
        }
        return amount;
    }
}
