import { button, byId, el, sentence } from "../wallet/dom.js";
const ROUNDING = 1e-9;
const shop = (await (await fetch("/catalogue")).json());
const { mountWallet, WalletError } = (await import(`${shop.wallet}/sluice-wallet.js`));
const wallet = await mountWallet(shop.wallet);
const { asset, amount: price } = shop.price;
let canAfford = false;
let spent = 0;
let purchases = Promise.resolve();
function showBudget(budget) {
    const line = budget?.send.find((each) => each.asset === asset);
    const hasBudget = budget?.active ?? false;
    spent = Math.max(spent, Number(line?.used ?? 0));
    canAfford = hasBudget && Number(line?.most) - spent > Number(price) - ROUNDING;
    byId("spent").textContent = hasBudget && line ? `Spent ${line.used} of ${line.most} ${asset}` : "No budget";
    byId("ask").textContent = hasBudget ? "Top up" : "Set a budget";
}
async function askForBudget() {
    showBudget(await wallet.requestBudget({ send: [{ asset, amount: shop.budget }] }));
    byId("status").textContent = "";
}
async function channelWithFunds() {
    for (const channel of (await wallet.listChannels()).filter(({ phase }) => phase === "open")) {
        if (Number(channel.balances[0]?.mine) >= Number(price)) {
            return channel;
        }
        await wallet.closeChannel(channel.id);
    }
    const left = (await wallet.getBudget())?.send.find((line) => line.asset === asset)?.left ?? "0";
    if (Number(left) < Number(price)) {
        throw new WalletError("over-budget", "your budget for this site is used up. Top it up to read on");
    }
    return wallet.createChannel({ peer: shop.peer, deposit: [{ asset, amount: left }] });
}
async function buy(reference) {
    const channel = await channelWithFunds();
    await wallet.updateChannel(channel.id, { pay: { ...shop.price, reference, id: reference } });
    showBudget(await wallet.getBudget());
    const { text } = (await (await fetch(`/read/${reference}`)).json());
    return text ?? "The shop has not seen the payment.";
}
function report(error) {
    byId("status").textContent = sentence(error);
}
function article(title, index) {
    const reference = `article-${index + 1}-${crypto.randomUUID().replaceAll("-", "")}`;
    const read = button(`Read for ${price} ${asset}`, () => {
        read.disabled = true;
        purchases = Promise.all([canAfford || askForBudget(), purchases])
            .then(() => buy(reference))
            .then((text) => {
            sessionStorage.setItem(title, text);
            const paragraph = el("p", { tabindex: "-1" }, text);
            read.replaceWith(paragraph);
            paragraph.focus();
        })
            .catch(report)
            .finally(() => (read.disabled = false));
    });
    const bought = sessionStorage.getItem(title);
    return el("article", {}, el("h2", {}, title), bought === null ? read : el("p", {}, bought));
}
wallet.on("budgetUpdated", showBudget);
wallet.on("disabled", () => showBudget(null));
showBudget(wallet.enabled ? await wallet.getBudget() : null);
byId("ask").addEventListener("click", () => void askForBudget().catch(report));
byId("wallet").setAttribute("href", shop.wallet);
byId("articles").append(...shop.titles.map(article));
