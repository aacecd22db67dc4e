// A reader approves a budget, buys 20 articles, hits the limit, tops up, buys 3 more, revokes and settles.
import assert from "node:assert/strict";
import { answerWith, confirm, LINK, look, newBrowser, press, prompted, scenario, sees, SHOP, visit, WALLET } from "./browser.js";

await scenario(async () => {
  const browser = await newBrowser();
  const shop = await visit(browser, LINK);
  await shop.waitForURL(`${SHOP}/`);
  let windows = 0;
  shop.on("popup", () => windows++);
  const article = (index) => shop.locator("article").nth(index);
  const buy = async (index) => {
    await article(index).getByRole("button").click();
    await article(index).locator("p").waitFor();
  };

  await article(0).waitFor();
  const frame = shop.frames().find((each) => each.url().startsWith(WALLET));
  const stored = await frame.evaluate(() => {
    document.cookie = "probe=1; SameSite=None; Secure";
    try {
      return document.cookie + localStorage.length;
    } catch (error) {
      return document.cookie + error.name;
    }
  });
  assert.equal(stored, "SecurityError", "the frame must have neither cookies nor storage");

  await prompted(shop, () => buy(0), async (popup) => {
    await sees(popup, SHOP);
    assert.equal(await popup.getByLabel("SIM it may spend").inputValue(), "0.2");
    await look(popup, "approve");
    await answerWith(popup, "Approve");
  });
  await sees(article(0), "Two sets of gates");
  for (let index = 1; index < 20; index++) {
    if (index === 10) {
      await shop.reload();
    }
    await buy(index);
  }
  assert.equal(windows, 1);
  await sees(shop, "Spent 0.2 of 0.2 SIM");
  await look(shop, "shop");

  await prompted(shop, () => buy(20), async (popup) => {
    await sees(popup, "It has spent 0.2 SIM of 0.2 SIM");
    await popup.getByLabel("SIM it may spend").fill("0.1");
    await look(popup, "approve-top-up");
    await answerWith(popup, "Approve");
  });
  await buy(21);
  await buy(22);

  const wallet = await visit(browser, WALLET);
  await sees(wallet.locator("#sites"), "Spent 0.23 of 0.3 SIM");
  await sees(wallet.locator("#activity"), "article-23-");
  await sees(wallet.locator("#in-channels"), "4.77");
  await sees(wallet.locator("#on-chain"), "SIM");
  await look(wallet, "wallet");
  await press(wallet, "Revoke");
  await look(wallet, "revoke");
  await confirm(wallet, "Revoke");
  await sees(shop, "No budget");
  await sees(wallet.locator("#channels"), "4.77 SIM yours");

  await prompted(shop, () => article(23).getByRole("button").click(), (popup) => answerWith(popup, "Cancel"));
  await sees(shop, "The user declined");
  await press(wallet.locator("#channels li", { hasText: "4.77 SIM yours" }), "Close");
  await confirm(wallet, "Close");
  await sees(wallet.locator("#activity"), "Closed with hub");
});
