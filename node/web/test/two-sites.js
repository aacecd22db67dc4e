// A second site can neither see nor spend the shop's money, before it is approved or after.
import assert from "node:assert/strict";
import { answerWith, call, confirm, look, newBrowser, notified, otherSite, press, prompted, scenario, sees, SHOP, signIn, TOKEN, until, visit, WALLET } from "./browser.js";

const MARKUP = "<img src=x onerror=alert(1)><b>bold</b>";
const pay = (amount, reference) => ({ pay: { amount, reference } });

/** Speaks JSON-RPC to the frame without the library. */
function send(site, method, params) {
  return site.evaluate(
    (request) =>
      new Promise((resolve) => {
        addEventListener("message", ({ data }) => data.id === request.id && resolve(data.error?.data.reason ?? data.result));
        frames[0].postMessage(request, "*");
      }),
    { jsonrpc: "2.0", id: crypto.randomUUID(), method, params },
  );
}

await scenario(async () => {
  const browser = await newBrowser();
  const shop = await visit(browser, SHOP);
  await prompted(shop, () => shop.locator("article button").first().click(), async (popup) => {
    await signIn(popup, TOKEN);
    await answerWith(popup, "Approve");
  });
  await sees(shop, "Spent 0.01 of 0.2 SIM");
  const { peer } = await (await fetch(`${SHOP}/catalogue`)).json();
  const [shopsKey, ...rest] = await shop.evaluate(() => Object.values(localStorage));
  assert.deepEqual(rest, []);
  assert.notEqual(shopsKey, TOKEN);
  assert.deepEqual(await browser.cookies(), []);
  const [{ id: shopsChannel }] = await send(shop, "listChannels");

  const site = await otherSite(browser);
  const origin = new URL(site.url()).origin;
  for (const method of ["getWalletInformation", "getBudget", "listChannels", "updateChannel", "overview"]) {
    assert.equal(await send(site, method, { channel: shopsChannel, origin: SHOP, ...pay("0.01") }), "not-allowed");
  }
  assert.equal(await send(site, "enable", { key: shopsKey, origin: SHOP }), "not-allowed");
  assert.deepEqual(await site.evaluate(() => heard), []);

  for (const path of ["/", "/approve"]) {
    await site.evaluate((src) => {
      const frame = Object.assign(document.createElement("iframe"), { src });
      document.documentElement.append(frame);
      return new Promise((resolve) => (frame.onload = () => resolve()));
    }, WALLET + path);
    assert.equal(await site.frames().at(-1).getByRole("heading", { name: "Sluice wallet" }).count(), 0, `${path} was framed`);
  }

  const closed = await prompted(site, () => call(site, "enable"), (popup) => popup.close());
  const cancelled = await prompted(site, () => call(site, "enable"), async (popup) => {
    await sees(popup, "Connect this site?");
    await look(popup, "connect");
    await answerWith(popup, "Cancel");
  });
  assert.equal(closed.failed, "declined");
  assert.deepEqual(cancelled, closed);

  const faulty = await prompted(site, () => call(site, "requestBudget", { send: [{ asset: MARKUP, amount: "1" }] }), async (popup) => {
    await sees(popup, MARKUP);
    await look(popup, "faulty");
    await answerWith(popup, "Tell the site");
  });
  assert.equal(faulty.failed, "invalid");

  await prompted(site, () => call(site, "requestBudget", { origin: SHOP, send: [{ amount: "0.05" }] }), async (popup) => {
    assert.equal(await popup.locator(".origin").textContent(), origin);
    const disarmed = await popup.evaluate(async () => {
      const approve = document.querySelector("[type=submit]");
      while (approve.disabled) {
        await new Promise((resolve) => setTimeout(resolve, 50));
      }
      dispatchEvent(new Event("focus"));
      return approve.disabled;
    });
    assert.ok(disarmed, "a click that brings the window forward must not approve");
    await answerWith(popup, "Approve");
  });
  assert.deepEqual(await call(site, "listChannels"), []);
  assert.deepEqual((await call(site, "getBudget")).send, [{ asset: "SIM", most: "0.05", used: "0", left: "0.05" }]);
  const absent = await call(site, "closeChannel", "0".repeat(64));
  assert.equal(absent.failed, "not-found");
  assert.deepEqual(await call(site, "closeChannel", shopsChannel), absent);
  assert.deepEqual(await call(site, "updateChannel", shopsChannel, pay("0.01")), absent);
  assert.equal((await call(site, "createChannel", { peer, deposit: [{ amount: "0.06" }] })).failed, "over-budget");

  const own = await call(site, "createChannel", { peer, deposit: [{ amount: "0.05" }] });
  await call(site, "updateChannel", own.id, pay("0.02", MARKUP));
  assert.equal((await call(site, "updateChannel", own.id, pay("0.04"))).failed, "insufficient-funds");
  await shop.locator("article button").first().click();
  await sees(shop, "Spent 0.02 of 0.2 SIM");

  const wallet = await visit(browser, WALLET);
  await sees(wallet.locator("#activity"), MARKUP);
  const row = wallet.locator("#sites li", { hasText: origin });
  await press(row, "Top up");
  await wallet.getByLabel("SIM it may spend").fill("0.01");
  await look(wallet, "top-up-budget");
  await confirm(wallet, "Add");
  await notified(site, "budgetUpdated", (budget) => budget.send[0].most === "0.06");
  await press(row, "Revoke");
  await confirm(wallet, "Revoke");
  assert.equal((await notified(site, "channelClosed")).balances[0].mine, "0.03");
  await notified(site, "budgetUpdated", (budget) => !budget.active);
  await press(row, "Disconnect");
  await confirm(wallet, "Disconnect");
  await until("the site to be disabled", () => site.evaluate(() => !wallet.enabled));
  assert.equal((await call(site, "getBudget")).failed, "not-allowed");
  assert.ok(!JSON.stringify(await site.evaluate(() => heard)).includes(shopsChannel));
});
