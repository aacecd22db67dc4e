// Chromium as a careful user has it: third-party cookies and storage blocked, and the pop-up blocker on.
import assert from "node:assert/strict";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { chromium } from "playwright-core";

export const { WALLET, SHOP, LINK, TOKEN, SHOP_TOKEN, SCREENSHOTS } = process.env;
const PATIENCE_MILLIS = 60_000;
const PHONE = { width: 360, height: 740 };
const faults = [];
const endings = [];

export async function newBrowser() {
  const profile = mkdtempSync("profile-");
  mkdirSync(join(profile, "Default"));
  const preferences = { profile: { cookie_controls_mode: 1, block_third_party_cookies: true } };
  writeFileSync(join(profile, "Default", "Preferences"), JSON.stringify(preferences));
  const browser = await chromium.launchPersistentContext(profile, {
    executablePath: process.env.CHROMIUM,
    viewport: { width: 1100, height: 720 },
    ignoreDefaultArgs: ["--disable-popup-blocking"],
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1, EXCLUDE 127.0.0.2",
    ],
  });
  endings.push(() => browser.close());
  browser.setDefaultTimeout(PATIENCE_MILLIS);
  browser.on("weberror", (error) => faults.push(error.error().stack));
  browser.on("request", (request) => {
    const url = request.url();
    const forWallet = !request.isNavigationRequest() && request.frame().url().startsWith(WALLET);
    if (url.includes(TOKEN) || (forWallet && !url.startsWith(WALLET) && !url.startsWith("data:"))) {
      faults.push(`a request went to ${url}`);
    }
  });
  return browser;
}

/** Runs the steps, and ends the browsers and servers whatever happens. */
export async function scenario(steps) {
  try {
    await steps();
    assert.deepEqual(faults, []);
  } finally {
    await Promise.all(endings.map((end) => end()));
  }
}

export async function visit(browser, url) {
  const page = await browser.newPage();
  await page.goto(url);
  return page;
}

/** A page on a third host, with the library mounted as `wallet` and its notifications gathered in `heard`. */
export async function otherSite(browser) {
  const server = createServer((request, response) => response.setHeader("Content-Type", "text/html").end("<p>Site"));
  await once(server.listen(0, "127.0.0.2"), "listening");
  endings.push(() => server.close().closeAllConnections());
  const page = await visit(browser, `http://127.0.0.2:${server.address().port}`);
  await page.evaluate(async (url) => {
    window.wallet = await (await import(`${url}/sluice-wallet.js`)).mountWallet(url);
    window.heard = [];
    for (const name of ["channelProposed", "channelUpdated", "channelClosed", "budgetUpdated", "disabled"]) {
      wallet.on(name, (value) => heard.push({ name, value }));
    }
  }, WALLET);
  return page;
}

/** The result of a call to the library, or `{ failed: reason }`. */
export function call(site, method, ...args) {
  return site.evaluate(
    ([name, list]) => wallet[name](...list).catch((error) => ({ failed: error.reason, message: error.message })),
    [method, args],
  );
}

export async function until(what, probe) {
  for (const end = Date.now() + PATIENCE_MILLIS; Date.now() < end; ) {
    const value = await probe();
    if (value) {
      return value;
    }
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  throw new Error(`gave up waiting for ${what}`);
}

export function notified(site, name, test = () => true) {
  return until(name, async () => (await site.evaluate(() => heard)).find((each) => each.name === name && test(each.value))?.value);
}

/** Starts something that opens the wallet's window, answers there, and returns what it came to. */
export async function prompted(page, start, answer) {
  const opening = page.waitForEvent("popup");
  const outcome = start();
  const popup = await opening;
  await answer(popup);
  await until("the window to close", () => popup.isClosed());
  return outcome;
}

export async function press(place, name) {
  await place.getByRole("button", { name, exact: true }).click();
}

/** The last click in the wallet's window, which may be gone before Playwright has finished with it. */
export async function answerWith(popup, name) {
  await press(popup, name).catch((error) => assert.ok(popup.isClosed(), error));
}

export async function confirm(page, name) {
  await press(page.getByRole("dialog"), name);
  await page.getByRole("dialog").waitFor({ state: "detached" });
}

export function sees(place, text) {
  return place.getByText(text).first().waitFor();
}

export async function signIn(page, token) {
  await page.getByLabel("Token").fill(token);
  await page.keyboard.press("Enter");
}

/** Checks that the screen fits a phone, and keeps pictures of it if a folder is named. */
export async function look(page, name) {
  const desktop = page.viewportSize();
  for (const [size, label] of [[PHONE, "phone"], [desktop, "desktop"]]) {
    await page.setViewportSize(size);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), `${name} is too wide`);
    if (SCREENSHOTS) {
      const fullPage = await page.evaluate(() => !document.querySelector("dialog, article"));
      await page.screenshot({ path: join(SCREENSHOTS, `${name}-${label}.png`), fullPage });
    }
  }
}
