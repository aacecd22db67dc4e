// The hidden frame. It vouches to the node for the origin of its parent's messages, and turns state into notifications.
import type { Budget, Channel, Notifications, Proposal } from "../sluice-wallet.js";
import { poll } from "./poller.js";
import { announce, callNode, isNotAllowed, Problem, type Request, requestIn, respond } from "./rpc.js";

interface State {
  budget?: Budget;
  channels: Channel[];
  proposals: Proposal[];
}

interface Site {
  origin: string;
  key: string;
}

const POLL_MILLIS = 500;
const RETRY_MILLIS = 5000;
const CHANGING = ["createChannel", "joinChannel", "updateChannel", "closeChannel"];

let site: Site | undefined;
let lockedOutAt: number | undefined;
let toldBudget = "";
let toldProposals: string[] = [];
const toldChannels = new Map<string, string>();

function call<T>({ origin, key }: Site, method: string, params: object = {}): Promise<T> {
  return callNode("site", { method, params }, { Authorization: `Bearer ${key}`, "Sluice-Site": origin });
}

function notify<K extends keyof Notifications>(to: Site, method: K, params: Notifications[K]): void {
  parent.postMessage({ jsonrpc: "2.0", method, params }, to.origin);
}

async function tellChanges(to: Site): Promise<void> {
  const { budget, channels, proposals } = await call<State>(to, "getState");
  for (const id of [...toldChannels.keys()].filter((known) => !channels.some((each) => each.id === known))) {
    channels.push(await call<Channel>(to, "getChannel", { channel: id }));
  }
  for (const channel of channels) {
    if (channel.phase === "closed") {
      toldChannels.delete(channel.id);
      notify(to, "channelClosed", channel);
    } else if (toldChannels.get(channel.id) !== JSON.stringify(channel)) {
      toldChannels.set(channel.id, JSON.stringify(channel));
      notify(to, "channelUpdated", channel);
    }
  }
  if (budget && toldBudget !== JSON.stringify(budget)) {
    toldBudget = JSON.stringify(budget);
    notify(to, "budgetUpdated", budget);
  }
  proposals.filter(({ id }) => !toldProposals.includes(id)).forEach((each) => notify(to, "channelProposed", each));
  toldProposals = proposals.map(({ id }) => id);
}

/** A key that is refused is tried again now and then, since the user's session may only be closed for a while. */
const refresh = poll(async () => {
  const polled = site;
  if (!polled || Date.now() < (lockedOutAt ?? 0) + RETRY_MILLIS) {
    return;
  }
  try {
    await tellChanges(polled);
    if (lockedOutAt !== undefined) {
      lockedOutAt = undefined;
      notify(polled, "enabled", {});
    }
  } catch (error) {
    if (polled === site && isNotAllowed(error)) {
      if (lockedOutAt === undefined) {
        notify(polled, "disabled", {});
      }
      lockedOutAt = Date.now();
      toldBudget = "";
    }
  }
}, POLL_MILLIS);

async function answer(origin: string, { method, params }: Request): Promise<unknown> {
  if (method === "enable" && typeof params.key === "string" && /^[0-9a-f]{64}$/.test(params.key)) {
    const claimed = { origin, key: params.key };
    const information = await call(claimed, "getWalletInformation");
    if (site?.key !== claimed.key) {
      // A new key may be another user's.
      toldChannels.clear();
    }
    site = claimed;
    lockedOutAt = undefined;
    refresh();
    return information;
  }
  if (site?.origin !== origin || method === "enable") {
    throw new Problem(4100, "not-allowed", "the user has not enabled the wallet for this site");
  }
  if (method === "getBudget" || method === "listChannels") {
    const state = await call<State>(site, "getState");
    return method === "getBudget" ? (state.budget ?? null) : state.channels;
  }
  const result = await call<Channel>(site, method, params);
  if (CHANGING.includes(method)) {
    if (result.phase !== "closed" && !toldChannels.has(result.id)) {
      // So that its closing is told even if no poll has seen it open.
      toldChannels.set(result.id, "");
    }
    refresh();
  }
  return result;
}

addEventListener("message", (event) => {
  const request = requestIn(event);
  if (request && event.source === parent) {
    void respond(parent, event.origin, request, answer(event.origin, request));
  }
});
announce(parent);
