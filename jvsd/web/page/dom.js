// Building the page. A string only ever becomes a text node, so nothing from the bus or a card is markup.

/** @typedef {Node | string | false | null | undefined} Child */

/** @param {(Child | Child[])[]} children */
function present(children) {
    return /** @type {(Node | string)[]} */ (children.flat().filter(Boolean));
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | ((event: any) => unknown)>} attributes
 *     A function is a listener; `false` leaves the attribute out.
 * @param {(Child | Child[])[]} children
 */
export function el(tag, attributes = {}, ...children) {
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) {
        if (typeof value === "function") element.addEventListener(name, value);
        else if (value !== false) element.setAttribute(name, value === true ? "" : String(value));
    }
    element.append(...present(children));
    return element;
}

/** @param {string} title @param {(Child | Child[])[]} children */
export function panel(title, ...children) {
    return el("section", { class: "panel stack", "aria-label": title }, el("h2", {}, title), ...children);
}

/** @param {"good" | "warn" | "bad"} tone @param {string} headline @param {string} [detail] */
export function banner(tone, headline, detail) {
    return el("div", { class: `banner ${tone}` }, el("strong", {}, headline), detail && el("p", {}, detail));
}

/** @param {(Child | Child[])[]} children */
export function hint(...children) {
    return el("p", { class: "hint" }, ...children);
}

/** @param {string} label @param {HTMLElement} control */
export function field(label, control) {
    return el("label", { class: "field" }, label, control);
}

/** @param {string} label @param {HTMLInputElement} box */
export function tick(label, box) {
    return el("label", { class: "tick" }, box, label);
}

/** Labelled figures. @param {[string, string, boolean?][]} items Label, value, and whether it is a fault. */
export function figures(items) {
    return el("dl", { class: "figures" }, items.map(([label, value, bad]) =>
        el("div", { class: bad ? "fault" : false }, el("dt", {}, label), el("dd", {}, value))));
}

/**
 * A part of the page that is drawn again only when its data changes, so that polling disturbs neither
 * a selection nor a screen reader. The focus returns to the control that has the same id.
 * @template Data
 * @param {(data: Data) => Child | Child[]} draw
 * @param {string} [className]
 */
export function region(draw, className = "stack") {
    const element = el("div", { class: className });
    let shown = "";
    return {
        element,
        /** @param {Data} data */
        show(data) {
            const key = JSON.stringify([data]);
            if (key === shown) return;
            shown = key;
            const focused = element.contains(document.activeElement) && document.activeElement?.id;
            element.replaceChildren(...present([draw(data)]));
            if (focused) document.getElementById(focused)?.focus();
        },
    };
}

/** @param {Element} element @param {string} text */
export function setText(element, text) {
    if (element.textContent !== text) element.textContent = text;
}
