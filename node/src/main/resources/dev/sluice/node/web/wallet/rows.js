import * as dialogs from "./dialogs.js";
import { button, el } from "./dom.js";
import { call } from "./user.js";
import { moment, money, side } from "./words.js";
const KINDS = { ledger: "On the chain", sub: "Inside another channel", virtual: "Through a hub" };
function row(title, details, actions) {
    const text = el("div", { class: "text" }, el("h3", {}, ...title), ...details);
    return el("li", {}, text, el("div", { class: "actions" }, ...actions));
}
function badge(word) {
    return el("span", { class: `badge ${word}` }, word);
}
function action(label, subject, run) {
    return button(label, run, { "data-key": `${label} ${subject}` });
}
function deadline(time) {
    return el("span", {}, moment(time), el("span", { "data-countdown": time }));
}
function refuse(method, id) {
    call(method, { id }).catch(() => undefined);
}
export function channelRow(entry) {
    const { id, phase, balances, waitingFor, deadline: until, app } = entry.channel;
    const facts = [KINDS[entry.kind], entry.site && `for ${entry.site}`, app && `playing ${app.name}`];
    return row([el("bdi", {}, entry.peer), badge(phase)], [
        el("p", {}, el("strong", {}, side(balances, "mine")), ` yours · ${side(balances, "peer")} theirs`),
        entry.locked.length > 0 && el("p", {}, `${money(entry.locked)} in channels that it funds`),
        el("p", { class: "quiet" }, `${facts.filter(Boolean).join(", ")} · ${id.slice(0, 8)}`),
        waitingFor !== undefined &&
            el("p", { class: "waiting" }, `Waiting for ${waitingFor}`, until && ", until ", until && deadline(until)),
    ], [
        phase === "open" && entry.kind === "ledger" && !entry.site && action("Top up", id, () => dialogs.topUpChannel(entry)),
        phase !== "disputed" && action("Close", id, () => dialogs.closeChannel(entry)),
    ]);
}
function usage(verb, { asset, most, used }, active) {
    const text = `${verb} ${used} of ${most} ${asset}`;
    return el("div", {}, el("p", {}, text), active && el("progress", { value: used, max: most, "aria-label": text }));
}
export function siteRow(site, overview) {
    const { origin, budget, connected } = site;
    const active = budget?.active ?? false;
    return row([el("bdi", {}, origin), badge(active ? "active" : budget ? "ended" : "connected")], [
        ...(budget?.send.map((line) => usage("Spent", line, active)) ?? [el("p", { class: "quiet" }, "No budget")]),
        ...(budget?.receive.map((line) => usage("Received", line, active)) ?? []),
        active && budget?.until !== undefined && el("p", { class: "quiet" }, "Ends ", deadline(budget.until)),
    ], [
        action(active ? "Top up" : "Give a budget", origin, () => dialogs.addToBudget(site, overview())),
        active && action("Revoke", origin, () => dialogs.endSite(site, "revoke")),
        !active && connected && action("Disconnect", origin, () => dialogs.endSite(site, "disconnect")),
    ]);
}
export function offerRow(offer, overview) {
    const { id, balances, expiry } = offer.proposal;
    return row([el("span", {}, el("bdi", {}, offer.peer), " offers a channel")], [
        el("p", {}, `You put in ${side(balances, "mine")}, they put in ${side(balances, "peer")}`),
        el("p", { class: "quiet" }, `${KINDS[offer.kind]} · expires `, deadline(expiry)),
    ], [
        action("Refuse", id, () => refuse("refuseOffer", id)),
        action("Accept", id, () => dialogs.acceptOffer(offer, overview())),
    ]);
}
export function paymentRow(payment) {
    return row([dialogs.paymentTerms(payment)], [el("p", { class: "reference" }, payment.reference), el("p", { class: "quiet" }, "Expires ", deadline(payment.expiry))], [
        action("Refuse", payment.id, () => refuse("refusePayment", payment.id)),
        action("Agree", payment.id, () => dialogs.acceptPayment(payment)),
    ]);
}
export function activityRow({ kind, time, peer = "", site, sent, received, text }) {
    const titles = { payment: `${sent.length > 0 ? "To" : "From"} ${peer}`, closed: `Closed with ${peer}`, warning: "Warning" };
    const when = [new Date(time).toLocaleTimeString(), site].filter(Boolean).join(" · ");
    const amounts = [sent.length > 0 && `−${money(sent)}`, received.length > 0 && `+${money(received)}`];
    return el("li", { class: kind }, el("h3", {}, titles[kind]), el("strong", { class: sent.length > 0 ? "" : "gain" }, amounts.filter(Boolean).join(" ")), el("p", { class: "quiet" }, when), el("p", { class: "quiet reference" }, text));
}
