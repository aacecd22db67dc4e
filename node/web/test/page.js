// The wallet page: sign in, answer a request and two offers, and open, top up and close a channel by keyboard.
import assert from "node:assert/strict";
import { confirm, look, newBrowser, press, scenario, sees, signIn, TOKEN, visit, WALLET } from "./browser.js";

async function tabTo(page, control) {
  await control.waitFor();
  for (let presses = 0; !(await control.evaluate((element) => element === document.activeElement)); presses++) {
    assert.ok(presses < 30, "the keyboard does not reach the control");
    await page.keyboard.press("Tab");
  }
}

async function enter(page, control, text = "") {
  await tabTo(page, control);
  await page.keyboard.type(text);
  await page.keyboard.press("Enter");
}

await scenario(async () => {
  const page = await visit(await newBrowser(), WALLET);
  const button = (place, name) => place.getByRole("button", { name, exact: true });
  await signIn(page, "a wrong token");
  await sees(page, "No user has this token.");
  assert.ok(await page.locator("#wallet").isHidden());
  await look(page, "sign-in");
  await signIn(page, TOKEN);

  await sees(page.locator("#payments"), "<i>rent</i>");
  const offer = (text) => page.locator("#offers li", { hasText: `they put in ${text}` });
  await offer("2 SIM").waitFor();
  await offer("3 SIM").waitFor();
  await look(page, "offers");
  await press(page.locator("#payments"), "Agree");
  await look(page, "agree");
  await confirm(page, "Agree");
  await sees(page.locator("#activity"), "−0.5 SIM");
  await press(offer("3 SIM"), "Refuse");
  await offer("3 SIM").waitFor({ state: "detached" });
  await press(offer("2 SIM"), "Accept");
  await look(page, "accept");
  await confirm(page, "Accept");
  await sees(page.locator("#channels"), "0 SIM yours · 2 SIM theirs");

  const dialog = page.getByRole("dialog");
  const channel = (text) => page.locator("#channels li", { hasText: `${text} yours` });
  await enter(page, button(page, "Open a channel"));
  await enter(page, page.getByLabel("Your deposit"), "seven");
  await sees(dialog, "is not an amount");
  await look(page, "open");
  await page.keyboard.press("Control+A");
  await enter(page, page.getByLabel("Your deposit"), "7");
  await dialog.waitFor({ state: "detached" });
  await enter(page, button(channel("7 SIM"), "Top up"));
  await look(page, "top-up-channel");
  await enter(page, page.getByLabel("Amount"), "1.5");
  await dialog.waitFor({ state: "detached" });
  await enter(page, button(channel("8.5 SIM"), "Close"));
  await look(page, "close");
  await enter(page, button(dialog, "Close"));
  await sees(page.locator("#activity"), "Closed with hub");
  await page.emulateMedia({ colorScheme: "dark" });
  await look(page, "dark");

  await press(page, "Sign out");
  await page.getByLabel("Token").waitFor();
  assert.equal(await page.evaluate(() => localStorage.length), 0);
});
