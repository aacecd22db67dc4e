// The user's side: signing in, and calls under that login. The frame never loads this.
import type { Budget, Channel, Money, Proposal } from "../sluice-wallet.js";
import { el, field, form, sentence } from "./dom.js";
import { callNode, isNotAllowed } from "./rpc.js";

export type Amount = Required<Money>;

export interface ChannelRow {
  channel: Channel;
  peer: string;
  kind: "ledger" | "sub" | "virtual";
  site?: string;
  locked: Amount[];
}

export interface SiteRow {
  origin: string;
  connected: boolean;
  budget?: Budget;
}

export interface OfferRow {
  proposal: Proposal;
  peer: string;
  kind: ChannelRow["kind"];
}

export interface PaymentRow {
  id: string;
  peer: string;
  sent: Amount[];
  received: Amount[];
  reference: string;
  expiry: string;
}

export interface ActivityLine {
  kind: "payment" | "closed" | "warning";
  time: string;
  peer?: string;
  site?: string;
  sent: Amount[];
  received: Amount[];
  text: string;
}

export interface Overview {
  alias: string;
  account: string;
  hub?: string;
  hubIsOpen: boolean;
  contacts: string[];
  inChannels: Amount[];
  channelCount: number;
  channels: ChannelRow[];
  sites: SiteRow[];
  offers: OfferRow[];
  payments: PaymentRow[];
  activity: ActivityLine[];
}

const LOGIN = "sluice-login";

export function call<T>(method: string, params: object = {}): Promise<T> {
  return callNode("user", { method, params }, { Authorization: `Bearer ${localStorage.getItem(LOGIN) ?? ""}` });
}

/** Returns where the link leads, if it was one. */
export async function signIn(proof: { token: string } | { link: string }): Promise<string | undefined> {
  const { key, next } = await callNode<{ key: string; next?: string }>("sign-in", proof);
  localStorage.setItem(LOGIN, key);
  return next;
}

export async function signOut(): Promise<void> {
  try {
    await call("signOut");
  } finally {
    localStorage.removeItem(LOGIN);
  }
}

/** The user's overview, after a sign-in form in this place if one is needed. */
export async function signedIn(place: HTMLElement, notice = ""): Promise<Overview> {
  try {
    return await call<Overview>("overview");
  } catch (error) {
    const why = isNotAllowed(error) ? notice : sentence(error);
    return new Promise((resolve) => {
      const token = el("input", { type: "password", required: "", autocomplete: "current-password" });
      const body = [
        why !== "" && el("p", { class: "notice" }, why),
        field("Token", token),
        el("p", { class: "quiet" }, `It is in session.token, beside your session file. Give it only to ${location.origin}.`),
      ];
      const submit = async (): Promise<void> => {
        await signIn({ token: token.value });
        resolve(await call<Overview>("overview"));
        place.replaceChildren();
      };
      place.replaceChildren(form({ title: "Sign in", body, confirm: "Sign in", submit }));
      token.focus();
    });
  }
}
