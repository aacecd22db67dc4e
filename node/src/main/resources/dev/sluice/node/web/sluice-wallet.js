export class WalletError extends Error {
    reason;
    name = "WalletError";
    constructor(reason, message) {
        super(message);
        this.reason = reason;
    }
}
export async function mountWallet(url) {
    const wallet = new FramedWallet(new URL(url).origin);
    try {
        await wallet.start();
    }
    catch (error) {
        wallet.unmount();
        throw error;
    }
    return wallet;
}
const MOUNT_MILLIS = 20_000;
const WINDOW_CHECK_MILLIS = 250;
function settle(call, { result, error }) {
    if (error) {
        call?.reject(new WalletError(error.data.reason, error.message));
    }
    else {
        call?.resolve(result);
    }
}
class FramedWallet {
    #origin;
    #keyName;
    #frame = document.createElement("iframe");
    #calls = new Map();
    #events = new EventTarget();
    #mounted = new AbortController();
    #window = null;
    #key;
    #enabled = false;
    #lastId = 0;
    constructor(origin) {
        this.#origin = origin;
        this.#keyName = `sluice-wallet:${origin}`;
    }
    get enabled() {
        return this.#enabled;
    }
    async start() {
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
        addEventListener("storage", ({ key }) => key === this.#keyName && void this.#resume(), { signal });
        await this.#resume();
    }
    async enable() {
        if (!this.enabled) {
            await this.#connect("enable", {});
        }
        return this.getWalletInformation();
    }
    getWalletInformation() {
        return this.#call("getWalletInformation");
    }
    async requestBudget(request) {
        await this.#connect("requestBudget", request);
        return this.#call("getBudget");
    }
    getBudget() {
        return this.#call("getBudget");
    }
    createChannel(request) {
        return this.#call("createChannel", request);
    }
    async expectChannel(peer) {
        await this.#call("expectChannel", { peer });
    }
    joinChannel(proposal) {
        return this.#call("joinChannel", { proposal });
    }
    updateChannel(channel, update) {
        return this.#call("updateChannel", { ...update, channel });
    }
    async challengeChannel(channel) {
        await this.#ask("challengeChannel", { channel });
        return this.#call("getChannel", { channel });
    }
    closeChannel(channel) {
        return this.#call("closeChannel", { channel });
    }
    listChannels() {
        return this.#call("listChannels");
    }
    on(name, listener) {
        const forward = (event) => listener(event.detail);
        this.#events.addEventListener(name, forward);
        return () => this.#events.removeEventListener(name, forward);
    }
    unmount() {
        this.#mounted.abort();
        this.#window?.close();
        this.#frame.remove();
        this.#calls.forEach((call) => call.reject(new WalletError("in-doubt", "the wallet was unmounted first")));
        this.#calls.clear();
    }
    #listen(source, signal, listener) {
        const filter = (event) => {
            if (event.origin === this.#origin && event.source === source()) {
                listener(event.data);
            }
        };
        addEventListener("message", filter, { signal });
    }
    #onFrameMessage(message) {
        if (message.method !== undefined) {
            this.#events.dispatchEvent(new CustomEvent(message.method, { detail: message.params }));
        }
        else if (message.id !== undefined) {
            settle(this.#calls.get(message.id), message);
            this.#calls.delete(message.id);
        }
    }
    #call(method, params = {}) {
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
    async #connect(method, request) {
        const { key } = await this.#ask(method, { ...request, key: this.#key });
        try {
            localStorage.setItem(this.#keyName, key);
        }
        catch {
        }
        await this.#use(key);
    }
    async #resume() {
        try {
            const key = localStorage.getItem(this.#keyName);
            if (key !== null) {
                await this.#use(key);
            }
        }
        catch {
        }
    }
    async #use(key) {
        await this.#call("enable", { key });
        this.#key = key;
        this.#enabled = true;
    }
    #ask(method, params) {
        const asking = new AbortController();
        return new Promise((resolve, reject) => {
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
                }
                else {
                    settle({ resolve, reject }, message);
                }
            });
        }).finally(() => asking.abort());
    }
}
