const UNITS = [
    ["d", 86_400],
    ["h", 3600],
    ["min", 60],
    ["s", 1],
];
export const DISPUTE_COST = "The chain decides after the challenge period. That costs transaction fees, and can end the channel that funds this one.";
export function money(amounts) {
    return amounts.map(({ amount, asset }) => `${amount}\u00a0${asset}`).join(" and ");
}
export function side(balances, whose) {
    return money(balances.map((balance) => ({ asset: balance.asset, amount: balance[whose] })));
}
export function moment(time) {
    return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
}
export function span(seconds) {
    const [unit, size] = UNITS.find(([, each]) => seconds >= 2 * each) ?? ["s", 1];
    return `${Math.floor(seconds / size)}\u00a0${unit}`;
}
