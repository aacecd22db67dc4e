import { el, field, form, sentence } from "./dom.js";
import { callNode, isNotAllowed } from "./rpc.js";
const LOGIN = "sluice-login";
export function call(method, params = {}) {
    return callNode("user", { method, params }, { Authorization: `Bearer ${localStorage.getItem(LOGIN) ?? ""}` });
}
export async function signIn(proof) {
    const { key, next } = await callNode("sign-in", proof);
    localStorage.setItem(LOGIN, key);
    return next;
}
export async function signOut() {
    try {
        await call("signOut");
    }
    finally {
        localStorage.removeItem(LOGIN);
    }
}
export async function signedIn(place, notice = "") {
    try {
        return await call("overview");
    }
    catch (error) {
        const why = isNotAllowed(error) ? notice : sentence(error);
        return new Promise((resolve) => {
            const token = el("input", { type: "password", required: "", autocomplete: "current-password" });
            const body = [
                why !== "" && el("p", { class: "notice" }, why),
                field("Token", token),
                el("p", { class: "quiet" }, `It is in session.token, beside your session file. Give it only to ${location.origin}.`),
            ];
            const submit = async () => {
                await signIn({ token: token.value });
                resolve(await call("overview"));
                place.replaceChildren();
            };
            place.replaceChildren(form({ title: "Sign in", body, confirm: "Sign in", submit }));
            token.focus();
        });
    }
}
