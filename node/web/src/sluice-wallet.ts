/** Whole units as a decimal string, such as "0.25". Without `asset`, the chain's own coin. */
export interface Money {
  asset?: string;
  amount: string;
}

/** What the user and the peer hold of one asset. */
export interface Balance {
  asset: string;
  mine: string;
  peer: string;
}

/** An app, and its encoded data in hexadecimal. */
export interface AppState {
  name: string;
  data: string;
}

export interface Channel {
  id: string;
  phase: "opening" | "open" | "closing" | "disputed" | "closed";
  version: number;
  /** The other end's account. */
  peer: string;
  /** The user's number in the app's rules: 0 if the channel was created here, 1 if it was joined. */
  end: 0 | 1;
  balances: Balance[];
  app?: AppState;
  waitingFor?: string;
  deadline?: string;
}

/** A channel that an expected peer offers. The balances are the deposits. */
export interface Proposal {
  id: string;
  peer: string;
  balances: Balance[];
  app?: AppState;
  challengeSeconds: number;
  expiry: string;
}

/** One limit. `left` is what a further channel could take, so it leaves out what open channels hold. */
export interface BudgetLine {
  asset: string;
  most: string;
  used: string;
  left: string;
}

export interface Budget {
  active: boolean;
  until?: string;
  send: BudgetLine[];
  receive: BudgetLine[];
}

/** What to add to the site's budget. The user may change it. `until` is an ISO 8601 time. */
export interface BudgetRequest {
  send?: Money[];
  receive?: Money[];
  until?: string;
}

export interface WalletInformation {
  version: number;
  account: string;
  assets: { symbol: string; decimals: number }[];
  apps: string[];
}

export interface ChannelRequest {
  peer: { account: string; addresses?: string[] };
  deposit?: Money[];
  peerDeposit?: Money[];
  /** The most that the hub may charge, out of the budget. The default is nothing. */
  maxFee?: Money[];
  app?: AppState;
}

/** A payment, which the same `id` makes only once in a channel; or a move, with the user's balances that it changes. */
export type Update =
  | { pay: Money & { reference?: string; id?: string } }
  | { move: { data: string; balances?: { asset?: string; mine: string }[] } };

/** Each tells the latest state: changes that follow each other closely may arrive as one. */
export interface Notifications {
  channelProposed: Proposal;
  channelUpdated: Channel;
  channelClosed: Channel;
  budgetUpdated: Budget;
  /** The user has disconnected the site, or the user's session is closed. */
  disabled: Record<string, never>;
  /** The user's session is open again. */
  enabled: Record<string, never>;
}

/** Money may have moved only with `in-doubt`. */
export type Reason =
  | "declined"
  | "window-blocked"
  | "not-allowed"
  | "over-budget"
  | "insufficient-funds"
  | "refused"
  | "not-found"
  | "limit"
  | "unavailable"
  | "in-doubt"
  | "invalid"
  | "unknown-method";

export class WalletError extends Error {
  override readonly name = "WalletError";

  constructor(
    readonly reason: Reason,
    message: string,
  ) {
    super(message);
  }
}

export interface Wallet {
  /** Whether the user has connected this site in this browser. */
  readonly enabled: boolean;
  /** Asks the user to connect, unless that is done. Call it from a click: it opens a window. */
  enable(): Promise<WalletInformation>;
  getWalletInformation(): Promise<WalletInformation>;
  /** Asks the user for a budget or a top-up, and connects too. Call it from a click. */
  requestBudget(request: BudgetRequest): Promise<Budget>;
  getBudget(): Promise<Budget | null>;
  /** Opens a channel through the user's hub, within the budget. */
  createChannel(request: ChannelRequest): Promise<Channel>;
  /** For 10 minutes, offers from this account arrive as `channelProposed`. */
  expectChannel(peer: string): Promise<void>;
  joinChannel(proposal: string): Promise<Channel>;
  updateChannel(channel: string, update: Update): Promise<Channel>;
  /** Asks the user to take the channel to the chain, which costs fees outside the budget. Call it from a click. */
  challengeChannel(channel: string): Promise<Channel>;
  /** If the peer is slow, the result is still closing, and `channelClosed` follows. */
  closeChannel(channel: string): Promise<Channel>;
  /** The site's channels that are not closed. */
  listChannels(): Promise<Channel[]>;
  /** Listens until the result is called. */
  on<K extends keyof Notifications>(name: K, listener: (value: Notifications[K]) => void): () => void;
  /** Removes the frame. Channels and the budget stay. */
  unmount(): void;
}

/** Puts the wallet at this address into a hidden frame. A site that was connected before is connected again. */
export async function mountWallet(url: string): Promise<Wallet> {
  const wallet = new FramedWallet(new URL(url).origin);
  try {
    await wallet.start();
  } catch (error) {
    wallet.unmount();
    throw error;
  }
  return wallet;
}

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { message: string; data: { reason: Reason } };
}

interface Call {
  resolve(result: unknown): void;
  reject(error: WalletError): void;
}

const MOUNT_MILLIS = 20_000;
const WINDOW_CHECK_MILLIS = 250;

function settle(call: Call | undefined, { result, error }: Message): void {
  if (error) {
    call?.reject(new WalletError(error.data.reason, error.message));
  } else {
    call?.resolve(result);
  }
}

class FramedWallet implements Wallet {
  readonly #origin: string;
  readonly #keyName: string;
  readonly #frame = document.createElement("iframe");
  readonly #calls = new Map<number, Call>();
  readonly #events = new EventTarget();
  readonly #mounted = new AbortController();
  #window: Window | null = null;
  #key: string | undefined;
  #enabled = false;
  #lastId = 0;

  constructor(origin: string) {
    this.#origin = origin;
    this.#keyName = `sluice-wallet:${origin}`;
  }

  get enabled(): boolean {
    return this.#enabled;
  }

  async start(): Promise<void> {
    const { signal } = this.#mounted;
    this.#listen(() => this.#frame.contentWindow, signal, (message) => this.#onFrameMessage(message));
    this.on("disabled", () => (this.#enabled = false));
    this.on("enabled", () => (this.#enabled = true));
    await new Promise((resolve, reject) => {
      const silent = new WalletError("unavailable", `no wallet answers at ${this.#origin}`);
      setTimeout(() => reject(silent), MOUNT_MILLIS);
      this.#events.addEventListener("ready", resolve);
      this.#frame.hidden = true;
      this.#frame.title = "Sluice wallet";
      this.#frame.allow = "local-network-access";
      this.#frame.src = `${this.#origin}/frame`;
      document.documentElement.append(this.#frame);
    });
    // Another tab of this site may be given a key.
    addEventListener("storage", ({ key }) => key === this.#keyName && void this.#resume(), { signal });
    await this.#resume();
  }

  async enable(): Promise<WalletInformation> {
    if (!this.enabled) {
      await this.#connect("enable", {});
    }
    return this.getWalletInformation();
  }

  getWalletInformation(): Promise<WalletInformation> {
    return this.#call("getWalletInformation");
  }

  async requestBudget(request: BudgetRequest): Promise<Budget> {
    await this.#connect("requestBudget", request);
    return this.#call("getBudget");
  }

  getBudget(): Promise<Budget | null> {
    return this.#call("getBudget");
  }

  createChannel(request: ChannelRequest): Promise<Channel> {
    return this.#call("createChannel", request);
  }

  async expectChannel(peer: string): Promise<void> {
    await this.#call("expectChannel", { peer });
  }

  joinChannel(proposal: string): Promise<Channel> {
    return this.#call("joinChannel", { proposal });
  }

  updateChannel(channel: string, update: Update): Promise<Channel> {
    return this.#call("updateChannel", { ...update, channel });
  }

  async challengeChannel(channel: string): Promise<Channel> {
    await this.#ask("challengeChannel", { channel });
    return this.#call("getChannel", { channel });
  }

  closeChannel(channel: string): Promise<Channel> {
    return this.#call("closeChannel", { channel });
  }

  listChannels(): Promise<Channel[]> {
    return this.#call("listChannels");
  }

  on<K extends keyof Notifications>(name: K, listener: (value: Notifications[K]) => void): () => void {
    const forward = (event: Event): void => listener((event as CustomEvent<Notifications[K]>).detail);
    this.#events.addEventListener(name, forward);
    return () => this.#events.removeEventListener(name, forward);
  }

  unmount(): void {
    this.#mounted.abort();
    this.#window?.close();
    this.#frame.remove();
    this.#calls.forEach((call) => call.reject(new WalletError("in-doubt", "the wallet was unmounted first")));
    this.#calls.clear();
  }

  #listen(source: () => Window | null, signal: AbortSignal, listener: (message: Message) => void): void {
    const filter = (event: MessageEvent<Message>): void => {
      if (event.origin === this.#origin && event.source === source()) {
        listener(event.data);
      }
    };
    addEventListener("message", filter, { signal });
  }

  #onFrameMessage(message: Message): void {
    if (message.method !== undefined) {
      this.#events.dispatchEvent(new CustomEvent(message.method, { detail: message.params }));
    } else if (message.id !== undefined) {
      settle(this.#calls.get(message.id), message);
      this.#calls.delete(message.id);
    }
  }

  #call<T>(method: string, params: object = {}): Promise<T> {
    return new Promise((resolve, reject) => {
      const frame = this.#frame.contentWindow;
      if (!frame) {
        throw new WalletError("unavailable", "the wallet is not mounted");
      }
      const id = ++this.#lastId;
      frame.postMessage({ jsonrpc: "2.0", id, method, params }, this.#origin);
      this.#calls.set(id, { resolve, reject });
    });
  }

  /** The site keeps its own key, because a frame has no storage when third-party cookies are blocked. */
  async #connect(method: string, request: object): Promise<void> {
    const { key } = await this.#ask<{ key: string }>(method, { ...request, key: this.#key });
    try {
      localStorage.setItem(this.#keyName, key);
    } catch {
      // Without storage, the site stays connected until the page is left.
    }
    await this.#use(key);
  }

  async #resume(): Promise<void> {
    try {
      const key = localStorage.getItem(this.#keyName);
      if (key !== null) {
        await this.#use(key);
      }
    } catch {
      // There is no storage, or the key no longer counts. The user can connect again.
    }
  }

  async #use(key: string): Promise<void> {
    await this.#call("enable", { key });
    this.#key = key;
    this.#enabled = true;
  }

  /** Puts one request to the user, in a window of the wallet's own. */
  #ask<T>(method: string, params: object): Promise<T> {
    const asking = new AbortController();
    return new Promise<T>((resolve, reject) => {
      if (this.#window && !this.#window.closed) {
        this.#window.focus();
        throw new WalletError("limit", "the wallet's window is open already");
      }
      const request = structuredClone({ jsonrpc: "2.0", id: ++this.#lastId, method, params });
      const opened = open(`${this.#origin}/approve`, "_blank", "popup,width=440,height=680");
      if (!opened) {
        throw new WalletError("window-blocked", "the browser blocked the wallet's window; call this from a click");
      }
      this.#window = opened;
      const timer = setInterval(() => {
        if (opened.closed) {
          reject(new WalletError("declined", "the user declined"));
        }
      }, WINDOW_CHECK_MILLIS);
      asking.signal.onabort = () => {
        clearInterval(timer);
        opened.close();
      };
      this.#listen(() => opened, asking.signal, (message) => {
        if (message.method === "ready") {
          opened.postMessage(request, this.#origin);
        } else {
          settle({ resolve, reject }, message);
        }
      });
    }).finally(() => asking.abort());
  }
}
