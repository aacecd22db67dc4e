import type { Reason } from "../sluice-wallet.js";

/** A JSON-RPC error. */
export class Problem extends Error {
  constructor(
    readonly code: number,
    readonly reason: Reason,
    message: string,
  ) {
    super(message);
  }
}

export interface Request {
  id: string | number;
  method: string;
  params: Record<string, unknown>;
}

interface Answer<T> {
  result: T;
  error?: { code: number; message: string; data: { reason: Reason } };
}

export function isNotAllowed(error: unknown): boolean {
  return error instanceof Problem && error.reason === "not-allowed";
}

export async function callNode<T>(door: string, body: object, headers: Record<string, string> = {}): Promise<T> {
  const request = new Request(`/api/${door}`, {
    method: "POST",
    credentials: "omit",
    headers: { ...headers, "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });
  let answer: Answer<T>;
  try {
    answer = (await (await fetch(request)).json()) as Answer<T>;
  } catch {
    throw new Problem(4300, "in-doubt", "the node does not answer");
  }
  if (answer.error) {
    throw new Problem(answer.error.code, answer.error.data.reason, answer.error.message);
  }
  return answer.result;
}

/** The request in a message, if it is one and its sender has an origin to answer to. */
export function requestIn(event: MessageEvent<unknown>): Request | undefined {
  const { jsonrpc, id, method, params } = Object(event.data) as Record<string, unknown>;
  const hasId = typeof id === "string" || typeof id === "number";
  return event.origin !== "null" && jsonrpc === "2.0" && hasId && typeof method === "string"
    ? { id, method, params: Object(params) as Record<string, unknown> }
    : undefined;
}

export async function respond(to: Window, origin: string, request: Request, work: Promise<unknown>): Promise<void> {
  const outcome = await work.then(
    (result) => ({ result }),
    (error: unknown) => {
      const { code, reason, message } =
        error instanceof Problem ? error : new Problem(-32602, "invalid", "the parameters are not plain JSON");
      return { error: { code, message, data: { reason } } };
    },
  );
  to.postMessage({ jsonrpc: "2.0", id: request.id, ...outcome }, origin);
}

/** Says nothing but that the page has loaded, which is why anyone may hear it. */
export function announce(to: Window): void {
  to.postMessage({ jsonrpc: "2.0", method: "ready" }, "*");
}
