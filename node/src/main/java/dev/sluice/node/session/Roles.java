package dev.sluice.node.session;

import dev.sluice.api.IntermediaryPolicy;
import dev.sluice.model.Account;
import dev.sluice.model.Amount;
import dev.sluice.model.Peer;
import dev.sluice.node.config.SessionConfig;
import dev.sluice.spi.Backend;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The settings that a client needs before it starts and that only its backend can read.
 *
 * @param lending the hub's terms
 * @param deposits the most that the hub deposits for one peer
 * @param towers who watches for this user
 * @param contacts the accounts in the contacts file at that moment
 */
record Roles(Optional<IntermediaryPolicy> lending, List<Amount> deposits, List<Peer> towers, Set<Account> contacts) {
    static final Roles NONE = new Roles(Optional.empty(), List.of(), List.of(), Set.of());

    static Roles read(SessionConfig config, Backend backend) {
        Currencies currencies = Backends.currencies(backend, config.chain());
        Contacts contacts = new Contacts(config.contacts(), backend::parseAccount);
        return new Roles(
                config.intermediary().map(terms -> lending(terms, currencies)),
                config.intermediary()
                        .map(terms -> currencies.parse(terms.deposits()))
                        .orElse(List.of()),
                config.towers().stream()
                        .map(alias -> contacts.find(alias.text())
                                .orElseThrow(() -> alias.error("no contact is named " + alias.text()))
                                .peer())
                        .toList(),
                contacts.list().stream()
                        .map(contact -> contact.peer().account())
                        .collect(Collectors.toSet()));
    }

    private static IntermediaryPolicy lending(SessionConfig.Intermediary terms, Currencies currencies) {
        List<Amount> capital = currencies.parse(terms.lend());
        IntermediaryPolicy policy =
                IntermediaryPolicy.lending(capital.get(0)).feePartsPerMillion(terms.feePartsPerMillion());
        for (Amount more : capital.subList(1, capital.size())) {
            policy = policy.andLending(more);
        }
        for (Amount fee : currencies.parse(terms.fees())) {
            policy = policy.flatFee(fee);
        }
        return terms.longestLoan().map(policy::longestLoan).orElse(policy);
    }
}
