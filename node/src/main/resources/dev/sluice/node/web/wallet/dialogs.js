import { budgetFields } from "./budget-form.js";
import { amountInput, choice, el, field, form } from "./dom.js";
import { call } from "./user.js";
import { DISPUTE_COST, money, side, span } from "./words.js";
const NO_SITE = "No site";
function show(content) {
    const dialog = el("dialog", { "aria-label": content.title });
    const cancel = () => dialog.close();
    dialog.append(form({ ...content, cancel, submit: () => content.submit().then(cancel) }));
    dialog.addEventListener("close", () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
}
export function openChannel({ contacts, hub, inChannels }) {
    const peer = choice(contacts, hub);
    const asset = choice(inChannels.map((each) => each.asset));
    const [deposit, peerDeposit] = [amountInput(), amountInput("0")];
    show({
        title: "Open a channel",
        body: [
            contacts.length === 0 && el("p", { class: "notice" }, "Add a contact first, with: sluice contacts add"),
            field("With", peer),
            field("Asset", asset),
            field("Your deposit", deposit),
            field("Their deposit", peerDeposit),
        ],
        confirm: "Open",
        submit: () => call("open", {
            peer: peer.value,
            asset: asset.value,
            deposit: deposit.value.trim(),
            peerDeposit: peerDeposit.value.trim(),
        }),
    });
}
export function topUpChannel({ channel, peer }) {
    const asset = choice(channel.balances.map((each) => each.asset));
    const amount = amountInput();
    show({
        title: "Top up the channel",
        body: [el("p", {}, `From the chain into your channel with ${peer}.`), field("Amount", amount), field("Asset", asset)],
        confirm: "Top up",
        submit: () => call("topUp", { channel: channel.id, asset: asset.value, amount: amount.value.trim() }),
    });
}
export function closeChannel({ channel, peer, kind, locked }) {
    const force = el("input", { type: "checkbox" });
    const where = kind === "ledger" ? "your account on the chain" : "the channel that funds it";
    show({
        title: "Close the channel?",
        body: [
            el("p", {}, `Your ${side(channel.balances, "mine")} with ${peer} goes back to ${where}.`),
            locked.length > 0 && el("p", { class: "notice" }, "The channels that it funds close too."),
            el("label", { class: "check" }, force, "Start a dispute without waiting for the peer"),
            el("p", { class: "quiet" }, DISPUTE_COST),
        ],
        confirm: "Close",
        danger: true,
        submit: () => call(force.checked ? "forceClose" : "close", { channel: channel.id }),
    });
}
export function addToBudget({ origin, budget }, { inChannels }) {
    const zeros = (lines) => lines.map(({ asset }) => ({ asset, amount: "0" }));
    const until = budget?.active ? budget.until : undefined;
    const { fields, grant } = budgetFields(origin, zeros(budget?.send ?? inChannels), zeros(budget?.receive ?? []), until);
    show({
        title: budget?.active ? "Top up the budget" : "Give a budget",
        body: [el("p", { class: "origin" }, origin), ...fields],
        confirm: "Add",
        submit: grant,
    });
}
export function endSite({ origin }, how) {
    const [title, confirm, effect] = how === "revoke"
        ? ["Revoke the budget?", "Revoke", "It can spend no more. Its channels close, and what is left in them comes back."]
        : ["Disconnect the site?", "Disconnect", "It can no longer see your account, its budget or its channels."];
    const body = [el("p", { class: "origin" }, origin), el("p", {}, effect)];
    show({ title, body, confirm, danger: true, submit: () => call(how, { origin }) });
}
export function acceptOffer({ proposal, peer, kind }, { sites }) {
    const origins = sites.filter((site) => site.budget?.active).map((site) => site.origin);
    const site = choice([NO_SITE, ...origins]);
    const { balances, challengeSeconds, app } = proposal;
    show({
        title: "Accept the channel?",
        body: [
            el("p", {}, `You put in ${side(balances, "mine")}, and ${peer} puts in ${side(balances, "peer")}.`),
            app && el("p", { class: "notice" }, `The app ${app.name} decides who gets it, starting from ${app.data}.`),
            el("p", { class: "quiet" }, `A dispute takes ${span(challengeSeconds)}.`),
            kind === "virtual" && origins.length > 0 && field("Hand it to a site, within its budget", site),
        ],
        confirm: "Accept",
        submit: () => call("acceptOffer", { id: proposal.id, origin: site.value === NO_SITE ? undefined : site.value }),
    });
}
export function paymentTerms({ peer, sent, received }) {
    const parts = [sent.length > 0 && `asks for ${money(sent)}`, received.length > 0 && `offers ${money(received)}`];
    return `${peer} ${parts.filter((part) => part !== false).join(" and ")}`;
}
export function acceptPayment(payment) {
    show({
        title: "Agree to the payment?",
        body: [el("p", {}, `${paymentTerms(payment)}.`), el("p", { class: "quiet reference" }, payment.reference)],
        confirm: "Agree",
        submit: () => call("acceptPayment", { id: payment.id }),
    });
}
