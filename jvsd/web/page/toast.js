// The outcome of what the user just did.
import { el } from "./dom.js";
import { reason } from "./words.js";

const place = /** @type {HTMLElement} */ (document.getElementById("toast"));
let timer = 0;

export function dismiss() {
    clearTimeout(timer);
    place.replaceChildren();
}

/** @param {"good" | "bad"} tone @param {string} text */
function show(tone, text) {
    dismiss();
    const close = el("button", { click: dismiss }, "Dismiss");
    place.append(el("div", { class: `banner ${tone}` }, el("p", {}, text), tone === "bad" && close));
    if (tone === "good") timer = setTimeout(dismiss, 4000);
}

/**
 * Runs an action, and shows the text that it returns, if any, or why it failed.
 * @param {() => Promise<unknown>} action
 */
export async function attempt(action) {
    try {
        const outcome = await action();
        if (typeof outcome === "string") show("good", outcome);
    } catch (error) {
        show("bad", reason(error));
    }
}
