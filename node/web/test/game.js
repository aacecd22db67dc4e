// Two strangers play for a stake through a site: create, join, move and close. Then one challenges a channel.
import assert from "node:assert/strict";
import { answerWith, call, look, newBrowser, notified, otherSite, prompted, scenario, sees, SHOP, SHOP_TOKEN, signIn, TOKEN, until, visit, WALLET } from "./browser.js";

async function player(token, budget) {
  const browser = await newBrowser();
  const site = await otherSite(browser);
  await prompted(site, () => call(site, "requestBudget", budget), async (popup) => {
    await signIn(popup, token);
    await answerWith(popup, "Approve");
  });
  return { browser, site, ...(await call(site, "enable")) };
}

await scenario(async () => {
  const until2099 = "2099-01-01T00:00:00Z";
  const cross = await player(TOKEN, { send: [{ amount: "0.3" }], until: until2099 });
  const nought = await player(SHOP_TOKEN, { receive: [{ amount: "0.3" }] });
  assert.deepEqual(cross.apps, ["tictactoe"]);
  assert.equal((await call(cross.site, "getBudget")).until, until2099);

  const { peer } = await (await fetch(`${SHOP}/catalogue`)).json();
  const cells = Array(9).fill(0);
  const board = (turn) => Buffer.from([...cells, turn]).toString("hex");
  const app = { name: "tictactoe", data: board(0) };
  await call(nought.site, "expectChannel", cross.account);
  const creating = call(cross.site, "createChannel", { peer, deposit: [{ amount: "0.1" }], app });
  const proposal = await notified(nought.site, "channelProposed");
  assert.deepEqual([proposal.peer, proposal.app], [cross.account, app]);
  const joined = await call(nought.site, "joinChannel", proposal.id);
  const { id } = await creating;
  assert.deepEqual([joined.id, joined.end], [id, 1]);

  const cheat = { move: { data: board(1), balances: [{ mine: "0.1" }] } };
  assert.equal((await call(nought.site, "updateChannel", id, cheat)).failed, "invalid");
  for (const [index, cell] of [0, 3, 1, 4, 8, 5].entries()) {
    const [mover, other] = index % 2 === 0 ? [cross, nought] : [nought, cross];
    cells[cell] = 1 + (index % 2);
    const move = { data: board(1 - (index % 2)), balances: cell === 5 ? [{ mine: "0.1" }] : [] };
    assert.equal((await call(mover.site, "updateChannel", id, { move })).app?.data, move.data);
    await notified(other.site, "channelUpdated", (channel) => channel.app.data === move.data);
  }
  await call(nought.site, "closeChannel", id);
  assert.deepEqual((await notified(cross.site, "channelClosed")).balances, [{ asset: "SIM", mine: "0", peer: "0.1" }]);

  const second = call(cross.site, "createChannel", { peer, deposit: [{ amount: "0.2" }] });
  await call(nought.site, "joinChannel", (await notified(nought.site, "channelProposed", (each) => !each.app)).id);
  const channel = (await second).id;
  await prompted(cross.site, () => call(cross.site, "challengeChannel", channel), async (popup) => {
    await sees(popup, "You hold 0.2 SIM");
    await look(popup, "challenge");
    await answerWith(popup, "Start the dispute");
  });
  const disputed = await notified(cross.site, "channelUpdated", ({ phase }) => phase === "disputed");
  const wallet = await visit(cross.browser, WALLET);
  await until("the deadline", () => wallet.locator(`#disputes [data-countdown="${disputed.deadline}"]`).count());
  await sees(wallet.locator("#disputes"), "Waiting for the challenge period to end");
  await look(wallet, "dispute");
});
