import type { Amount } from "./user.js";

const UNITS: [string, number][] = [
  ["d", 86_400],
  ["h", 3600],
  ["min", 60],
  ["s", 1],
];

export const DISPUTE_COST =
  "The chain decides after the challenge period. That costs transaction fees, and can end the channel that funds this one.";

export function money(amounts: Amount[]): string {
  return amounts.map(({ amount, asset }) => `${amount}\u00a0${asset}`).join(" and ");
}

export function side(balances: { asset: string; mine: string; peer: string }[], whose: "mine" | "peer"): string {
  return money(balances.map((balance) => ({ asset: balance.asset, amount: balance[whose] })));
}

export function moment(time: string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}

export function span(seconds: number): string {
  const [unit, size] = UNITS.find(([, each]) => seconds >= 2 * each) ?? ["s", 1];
  return `${Math.floor(seconds / size)}\u00a0${unit}`;
}
