// The window in which the user answers one request. Who asks is what the browser says of the opener's message.
import type { Channel } from "../sluice-wallet.js";
import { budgetFields } from "./budget-form.js";
import { byId, el, type Form, form } from "./dom.js";
import { announce, Problem, type Request, requestIn, respond } from "./rpc.js";
import { type Amount, call, type Overview, signedIn } from "./user.js";
import { DISPUTE_COST, money, side } from "./words.js";

const ARM_MILLIS = 800;
const LINGER_MILLIS = 3000;
const place = byId("prompt");

function connect(origin: string, { params }: Request): Promise<unknown> {
  return call("connect", { origin, key: typeof params.key === "string" ? params.key : undefined });
}

async function enableForm(origin: string, request: Request): Promise<Form> {
  await call("review", { origin });
  return {
    title: "Connect this site?",
    body: [el("p", {}, "It will learn your account. It cannot spend anything until you give it a budget.")],
    confirm: "Connect",
    submit: () => connect(origin, request),
  };
}

async function budgetForm(origin: string, request: Request, overview: Overview): Promise<Form> {
  const asked = { send: request.params.send, receive: request.params.receive, until: request.params.until };
  const { send, receive } = await call<{ send: Amount[]; receive: Amount[] }>("review", { origin, request: asked });
  if (send.length + receive.length === 0) {
    throw new Problem(-32602, "invalid", "a budget needs an amount to send or to receive");
  }
  const budget = overview.sites.find((site) => site.origin === origin)?.budget;
  const current = budget?.active ? budget : undefined;
  const { fields, grant } = budgetFields(origin, send, receive, current?.until ?? (asked.until as string | undefined));
  const total = (part: "used" | "most"): string =>
    money(current?.send.map((line) => ({ asset: line.asset, amount: line[part] })) ?? []) || "nothing";
  const explanation = current
    ? `It has spent ${total("used")} of ${total("most")}. This comes on top.`
    : "It will learn your account, and can spend up to this much without asking again. You can revoke that at any time.";
  const noHub = "You have no open channel with a hub. Open one in your wallet, or the site cannot be paid.";
  let granted = false;
  return {
    title: current ? "Top up this site's budget?" : "Give this site a budget?",
    body: [el("p", {}, explanation), !overview.hubIsOpen && el("p", { class: "notice" }, noHub), ...fields],
    confirm: "Approve",
    submit: async () => {
      if (!granted) {
        await grant();
        granted = true;
      }
      return connect(origin, request);
    },
  };
}

async function challengeForm(origin: string, { params }: Request): Promise<Form> {
  const request = { channel: String(params.channel) };
  const { channel } = await call<{ channel: Channel }>("review", { origin, request });
  return {
    title: "Take this site's channel to the chain?",
    body: [el("p", {}, `You hold ${side(channel.balances, "mine")} in it.`), el("p", { class: "notice" }, DISPUTE_COST)],
    confirm: "Start the dispute",
    danger: true,
    submit: () => call("forceClose", { channel: channel.id }).then(() => ({})),
  };
}

/** A site could open this window under a double click or a held key, so it has to be in view for a moment first. */
function armLater(element: HTMLFormElement): void {
  const go = element.querySelector("[type=submit]");
  let timer = 0;
  const restart = (): void => {
    go?.toggleAttribute("disabled", true);
    clearTimeout(timer);
    timer = setTimeout(() => go?.toggleAttribute("disabled", !document.hasFocus()), ARM_MILLIS);
  };
  ["focus", "blur", "resize"].forEach((name) => addEventListener(name, restart));
  restart();
}

const FORMS = new Map([
  ["enable", enableForm],
  ["requestBudget", budgetForm],
  ["challengeChannel", challengeForm],
]);

async function decide(origin: string, request: Request): Promise<unknown> {
  const build = FORMS.get(request.method);
  if (!build) {
    throw new Problem(-32601, "unknown-method", "the window has no such method");
  }
  const declined = new Problem(4001, "declined", "the user declined");
  const overview = await signedIn(place);
  const site = el("p", { class: "origin" }, origin);
  // Even a fault in the request is the user's to pass on: its words would tell of the user's assets and login.
  const prompt = await build(origin, request, overview).catch((error: unknown) => faultForm(error));
  return new Promise((resolve, reject) => {
    const element = form({
      ...prompt,
      body: [site, ...prompt.body, el("p", { class: "quiet" }, `Signed in as ${overview.alias}.`)],
      submit: async () => resolve(await prompt.submit()),
      cancel: () => reject(declined),
    });
    place.replaceChildren(element);
    armLater(element);
  }).then((result) => (result instanceof Error ? Promise.reject(result) : result));
}

function faultForm(error: unknown): Form {
  const fault = error instanceof Problem ? error : new Problem(-32602, "invalid", "the request is malformed");
  return {
    title: "This site's request is faulty",
    body: [el("p", { class: "notice" }, `The cause: ${fault.message}.`)],
    confirm: "Tell the site",
    submit: () => Promise.resolve(fault),
  };
}

const asker = opener as Window | null;
if (asker) {
  const listening = new AbortController();
  const onMessage = (event: MessageEvent): void => {
    const request = requestIn(event);
    if (request && event.source === asker) {
      // One window, one request: what the user reads cannot be swapped.
      listening.abort();
      void respond(asker, event.origin, request, decide(event.origin, request)).then(() => {
        place.replaceChildren(el("p", {}, "Done. You can close this window."));
        setTimeout(() => close(), LINGER_MILLIS);
      });
    }
  };
  addEventListener("message", onMessage, { signal: listening.signal });
  announce(asker);
}
