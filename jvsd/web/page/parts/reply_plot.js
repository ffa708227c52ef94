// The histogram of reply times, against the standard's limit.
import { el, hint } from "../dom.js";
import { count, duration, plural } from "../words.js";

export const LIMIT_US = 1000;

/** @param {ReplyTimes} times */
export function replyPlot({ bounds_us: bounds, counts }) {
    const sum = (/** @type {number[]} */ values) => values.reduce((total, value) => total + value, 0);
    const firstLate = bounds.filter((bound) => bound <= LIMIT_US).length;
    const [total, late, most] = [sum(counts), sum(counts.slice(firstLate)), Math.max(1, ...counts)];

    const rows = counts.map((replies, index) => {
        const bar = el("span", { class: "bar" });
        bar.style.width = replies ? `max(3px, ${(100 * replies) / most}%)` : "0";
        const label = index < bounds.length ? `≤ ${duration(bounds[index])}` : "longer";
        return el("li", { class: index >= firstLate && "late" },
            el("span", {}, label), el("span", {}, bar), el("span", {}, count(replies)));
    });
    rows.splice(firstLate, 0, el("li", { class: "rule" }, "the 1 ms rule"));

    const verdict = late ? `${count(late)} of ${count(total)} took longer than 1 ms.`
        : `${plural(total, "answer")}, none later than 1 ms.`;
    return [
        el("p", { class: late > 0 && "error" }, total ? verdict : "Nothing has been answered yet."),
        el("ol", { class: "plot", "aria-label": "Answers by the time that they took" }, rows),
        hint("From reading a request to having written its reply. A USB adapter's own delay is not in it."),
    ];
}
