import { openChannel } from "./dialogs.js";
import { byId, el, sentence } from "./dom.js";
import { poll } from "./poller.js";
import { activityRow, channelRow, offerRow, paymentRow, siteRow } from "./rows.js";
import { isNotAllowed } from "./rpc.js";
import { call, signedIn, signIn, signOut } from "./user.js";
import { span } from "./words.js";
const POLL_MILLIS = 500;
const CHAIN_POLL_MILLIS = 3000;
const drawn = new WeakMap();
function fill(id, items, draw) {
    const list = byId(id);
    const focused = document.activeElement?.getAttribute("data-key");
    const old = new Map([...list.children].map((child) => [drawn.get(child), child]));
    const rows = items.map((item) => {
        const text = JSON.stringify(item);
        const element = old.get(text) ?? draw(item);
        old.delete(text);
        drawn.set(element, text);
        return element;
    });
    [...list.children].filter((child) => !rows.includes(child)).forEach((child) => child.remove());
    rows.forEach((element, index) => {
        if (list.children[index] !== element) {
            list.insertBefore(element, list.children[index] ?? null);
        }
    });
    if (focused && document.activeElement === document.body) {
        list.querySelector(`[data-key="${CSS.escape(focused)}"]`)?.focus();
    }
}
function write(element, text) {
    if (element.textContent !== text) {
        element.textContent = text;
    }
}
function figure({ amount, asset }) {
    return el("li", {}, el("strong", {}, amount), ` ${asset}`);
}
function draw() {
    const latest = () => overview;
    const disputed = overview.channels.filter(({ channel }) => channel.phase === "disputed");
    const unlisted = overview.channelCount - overview.channels.length;
    write(byId("alias"), overview.alias);
    write(byId("account"), overview.account);
    write(byId("unlisted"), unlisted > 0 ? `And ${unlisted} more. "sluice channels" lists them all.` : "");
    fill("in-channels", overview.inChannels, figure);
    fill("offers", overview.offers, (offer) => offerRow(offer, latest));
    fill("payments", overview.payments, paymentRow);
    fill("disputes", disputed, channelRow);
    fill("sites", overview.sites, (site) => siteRow(site, latest));
    fill("channels", overview.channels.filter((each) => !disputed.includes(each)), channelRow);
    fill("activity", overview.activity, activityRow);
    for (const element of document.querySelectorAll("[data-countdown]")) {
        const seconds = (Date.parse(element.dataset.countdown ?? "") - Date.now()) / 1000;
        write(element, seconds > 0 ? ` (in\u00a0${span(seconds)})` : "");
    }
}
function ledgers() {
    return overview.channels.map(({ kind, channel }) => (kind === "ledger" ? `${channel.phase}${channel.version}` : "")).join("");
}
async function followLink() {
    const link = new URLSearchParams(location.hash.slice(1)).get("link");
    if (link === null) {
        return "";
    }
    history.replaceState(null, "", "/");
    try {
        location.replace((await signIn({ link })) ?? "/");
        return "";
    }
    catch (error) {
        return sentence(error);
    }
}
let overview = await signedIn(byId("prompt"), await followLink());
draw();
byId("wallet").hidden = false;
byId("user").hidden = false;
byId("open").addEventListener("click", () => openChannel(overview));
byId("sign-out").addEventListener("click", () => void signOut().finally(() => location.reload()));
const readChain = poll(async () => {
    try {
        fill("on-chain", await call("balances"), figure);
    }
    catch {
        fill("on-chain", ["Not known just now"], (text) => el("li", { class: "quiet" }, text));
    }
}, CHAIN_POLL_MILLIS);
poll(async () => {
    try {
        const before = ledgers();
        overview = await call("overview");
        if (ledgers() !== before) {
            readChain();
        }
        write(byId("status"), "");
        draw();
    }
    catch (error) {
        if (isNotAllowed(error)) {
            location.reload();
        }
        else {
            write(byId("status"), `${sentence(error)} What you see may be out of date.`);
        }
    }
}, POLL_MILLIS);
