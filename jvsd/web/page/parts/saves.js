// What a memory card holds.
import { el, hint } from "../dom.js";
import { plural } from "../words.js";

const ICON_SIZE = 16;

/** Its frames side by side; the style sheet shows one at a time. @param {Save["icon"]} icon */
function drawIcon(icon) {
    const frames = icon?.frames ?? [];
    const strip = el("canvas",
        { width: ICON_SIZE * Math.max(1, frames.length), height: ICON_SIZE, "data-frames": frames.length });
    const context = /** @type {CanvasRenderingContext2D} */ (strip.getContext("2d"));
    frames.forEach((pixels, frame) => [...pixels].forEach((digit, index) => {
        context.fillStyle = icon?.palette[parseInt(digit, 16)] ?? "transparent";
        context.fillRect(frame * ICON_SIZE + (index % ICON_SIZE), Math.floor(index / ICON_SIZE), 1, 1);
    }));
    return el("span", { class: "icon", "aria-hidden": "true" }, strip);
}

/** Games spell even English titles in full-width letters, which few fonts have. @param {string} title */
function narrow(title) {
    return title.normalize("NFKC").trim();
}

/** @param {Answers["card.saves"]} contents */
export function drawSaves({ saves, free_blocks: free }) {
    return [
        saves.length > 0 && el("ul", { class: "list saves" }, saves.map(({ icon, title, name, blocks, damage }) =>
            el("li", {}, drawIcon(icon), el("div", { class: "grow" },
                el("p", {}, narrow(title) || name), hint(`${name} · ${plural(blocks, "block")}`),
                damage && el("p", { class: "error" }, `Damaged: ${damage}`))))),
        hint(`${saves.length > 0 ? plural(saves.length, "save") : "No saves"}, ${plural(free, "block")} free`),
    ];
}
