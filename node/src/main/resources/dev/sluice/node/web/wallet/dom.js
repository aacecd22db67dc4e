export function el(tag, attributes = {}, ...children) {
    const element = document.createElement(tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.append(...children.filter((child) => child !== false && child !== undefined));
    return element;
}
export function byId(id) {
    const element = document.getElementById(id);
    if (!element) {
        throw new Error(`the page has no #${id}`);
    }
    return element;
}
export function button(label, action, attributes = {}) {
    const element = el("button", { type: "button", ...attributes }, label);
    element.addEventListener("click", action);
    return element;
}
export function field(label, control) {
    return el("label", {}, el("span", {}, label), control);
}
export function amountInput(value = "") {
    return el("input", { value, required: "", inputmode: "decimal", autocomplete: "off" });
}
export function choice(options, chosen) {
    return el("select", {}, ...options.map((each) => new Option(each, each, false, each === chosen)));
}
export function sentence(error) {
    const text = error instanceof Error ? error.message : String(error);
    return `${text.charAt(0).toUpperCase()}${text.slice(1)}.`;
}
export function form({ title, body, confirm, danger, submit, cancel }) {
    const problem = el("p", { class: "problem", role: "alert" });
    const go = el("button", { type: "submit", class: danger ? "danger" : "primary" }, confirm);
    const actions = el("div", { class: "actions" }, cancel && button("Cancel", cancel), go);
    const element = el("form", {}, el("h2", {}, title), ...body, problem, actions);
    element.addEventListener("submit", (event) => {
        event.preventDefault();
        if (element.ariaBusy !== "true") {
            element.ariaBusy = "true";
            problem.textContent = "";
            submit()
                .catch((error) => (problem.textContent = sentence(error)))
                .finally(() => (element.ariaBusy = "false"));
        }
    });
    return element;
}
