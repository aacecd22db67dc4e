import { amountInput, el, field } from "./dom.js";
import { call } from "./user.js";
const MINUTE = 60_000;
function localTime(time) {
    const date = new Date(time);
    return new Date(date.getTime() - date.getTimezoneOffset() * MINUTE).toISOString().slice(0, -":00.000Z".length);
}
export function budgetFields(origin, send, receive, until) {
    const inputs = (amounts) => amounts.map(({ asset, amount }) => ({ asset, input: amountInput(amount) }));
    const [sent, received] = [inputs(send), inputs(receive)];
    const read = (rows) => rows.map(({ asset, input }) => ({ asset, amount: input.value.trim() }));
    const end = el("input", { type: "datetime-local", value: until === undefined ? "" : localTime(until) });
    return {
        fields: [
            ...sent.map(({ asset, input }) => field(`${asset} it may spend`, input)),
            ...received.map(({ asset, input }) => field(`${asset} you may receive`, input)),
            field("Ends (optional)", end),
        ],
        grant: () => call("grant", {
            origin,
            send: read(sent),
            receive: read(received),
            until: end.value === "" ? undefined : new Date(end.value).toISOString(),
        }),
    };
}
