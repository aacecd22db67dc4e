export class Problem extends Error {
    code;
    reason;
    constructor(code, reason, message) {
        super(message);
        this.code = code;
        this.reason = reason;
    }
}
export function isNotAllowed(error) {
    return error instanceof Problem && error.reason === "not-allowed";
}
export async function callNode(door, body, headers = {}) {
    const request = new Request(`/api/${door}`, {
        method: "POST",
        credentials: "omit",
        headers: { ...headers, "Content-Type": "application/json" },
        body: JSON.stringify(body),
    });
    let answer;
    try {
        answer = (await (await fetch(request)).json());
    }
    catch {
        throw new Problem(4300, "in-doubt", "the node does not answer");
    }
    if (answer.error) {
        throw new Problem(answer.error.code, answer.error.data.reason, answer.error.message);
    }
    return answer.result;
}
export function requestIn(event) {
    const { jsonrpc, id, method, params } = Object(event.data);
    const hasId = typeof id === "string" || typeof id === "number";
    return event.origin !== "null" && jsonrpc === "2.0" && hasId && typeof method === "string"
        ? { id, method, params: Object(params) }
        : undefined;
}
export async function respond(to, origin, request, work) {
    const outcome = await work.then((result) => ({ result }), (error) => {
        const { code, reason, message } = error instanceof Problem ? error : new Problem(-32602, "invalid", "the parameters are not plain JSON");
        return { error: { code, message, data: { reason } } };
    });
    to.postMessage({ jsonrpc: "2.0", id: request.id, ...outcome }, origin);
}
export function announce(to) {
    to.postMessage({ jsonrpc: "2.0", method: "ready" }, "*");
}
