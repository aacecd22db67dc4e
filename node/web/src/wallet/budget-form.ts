import { amountInput, el, field } from "./dom.js";
import { type Amount, call } from "./user.js";

export interface BudgetFields {
  fields: HTMLElement[];
  grant: () => Promise<unknown>;
}

const MINUTE = 60_000;

function localTime(time: string): string {
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * MINUTE).toISOString().slice(0, -":00.000Z".length);
}

/** The amounts to add to a site's budget, and its end, for the user to change. */
export function budgetFields(origin: string, send: Amount[], receive: Amount[], until?: string): BudgetFields {
  const inputs = (amounts: Amount[]) => amounts.map(({ asset, amount }) => ({ asset, input: amountInput(amount) }));
  const [sent, received] = [inputs(send), inputs(receive)];
  const read = (rows: typeof sent) => rows.map(({ asset, input }) => ({ asset, amount: input.value.trim() }));
  const end = el("input", { type: "datetime-local", value: until === undefined ? "" : localTime(until) });
  return {
    fields: [
      ...sent.map(({ asset, input }) => field(`${asset} it may spend`, input)),
      ...received.map(({ asset, input }) => field(`${asset} you may receive`, input)),
      field("Ends (optional)", end),
    ],
    grant: () =>
      call("grant", {
        origin,
        send: read(sent),
        receive: read(received),
        until: end.value === "" ? undefined : new Date(end.value).toISOString(),
      }),
  };
}
