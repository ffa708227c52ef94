// The bus's frames in words, as they come.
import { el, field, hint, panel, setText, tick } from "../dom.js";
import { download, fromHex } from "../files.js";
import { attempt } from "../toast.js";
import { duration, plural } from "../words.js";

const FRAMES_KEPT = 2000;
const ROWS_SHOWN = 300;
const DRAW_INTERVAL_MS = 100;

/** A frame as it is shown. @typedef {{cells: string[], search: string, kind: string, repeat: boolean}} Line */

/** @param {Frame} frame @returns {Line} */
function toLine(frame) {
    const cells = [
        frame.time?.toFixed(3) ?? "",
        `${frame.direction === "request" ? "→" : "←"} ${frame.node === 0xff ? "all" : frame.node}`,
        frame.text,
        typeof frame.delay_us === "number" ? duration(frame.delay_us) : "",
    ];
    const words = [frame.direction, `node${frame.node}`, frame.text, frame.payload,
        ...(frame.commands ?? []).map((command) => command.name)];
    return { cells, search: words.join(" ").toLowerCase(), kind: frame.valid ? frame.direction : "damaged",
        repeat: frame.repeat };
}

/** @template Item @param {Item[]} list @param {Item} item */
function keep(list, item) {
    if (list.push(item) >= 2 * FRAMES_KEPT) list.splice(0, FRAMES_KEPT);
}

/** @param {import("../daemon.js").Daemon} daemon @returns {View} */
export function trafficView(daemon) {
    // Changes are kept apart too, or a few seconds of polls would push them out.
    /** @type {{all: Line[], changes: Line[]}} */
    const kept = { all: [], changes: [] };
    /** What was there when the user paused. @type {typeof kept | undefined} */
    let frozen;
    /** @type {WeakMap<Line, HTMLElement>} */
    const rows = new WeakMap();
    let seen = 0;
    let timer = 0;
    let following = true;

    const list = el("ol", { class: "frames", tabindex: 0, "aria-label": "Frames, the newest last" });
    list.addEventListener("scroll", () => (following = list.scrollHeight - list.scrollTop - list.clientHeight < 40));
    const tally = hint();
    const filter = el("input", { id: "filter", type: "search", placeholder: "coin, node2", input: draw });
    const changesOnly = el("input", { id: "changes-only", type: "checkbox", checked: true, change: draw });
    const pause = el("button", { id: "pause", click: togglePause }, "Pause");
    const save = () => attempt(async () => download("jvs.pcap", fromHex((await daemon.request("traffic.pcap")).data)));

    function togglePause() {
        frozen = frozen ? undefined : { all: [...kept.all], changes: [...kept.changes] };
        pause.textContent = frozen ? "Resume" : "Pause";
        pause.classList.toggle("primary", !!frozen);
        draw();
    }

    /** @param {Line} line */
    function rowOf(line) {
        const row = rows.get(line) ?? el("li", { class: line.kind }, line.cells.map((cell) => el("span", {}, cell)));
        rows.set(line, row);
        return row;
    }

    function draw() {
        const words = filter.value.toLowerCase().split(/\s+/);
        const wanted = (frozen ?? kept)[changesOnly.checked ? "changes" : "all"]
            .filter((line) => words.every((word) => line.search.includes(word))).slice(-ROWS_SHOWN).map(rowOf);
        if (wanted.length !== list.children.length || wanted.some((row, index) => row !== list.children[index])) {
            list.replaceChildren(...wanted);
            if (following) list.scrollTop = list.scrollHeight;
        }
        setText(tally, seen === 0 ? "Waiting for the host to send something."
            : `${frozen ? "Paused. " : ""}${plural(seen, "frame")} seen, ${wanted.length} shown.`);
    }

    draw();
    return {
        element: panel("Traffic",
            el("div", { class: "row" }, field("Filter", filter), tick("Changes only", changesOnly),
                el("div", { class: "row" }, pause, el("button", { click: save }, "Download pcap"))),
            list, tally),
        onStatus() {},
        onFrame(frame) {
            const line = toLine(frame);
            seen += 1;
            keep(kept.all, line);
            if (!line.repeat) keep(kept.changes, line);
            timer ||= setTimeout(() => {
                timer = 0;
                draw();
            }, DRAW_INTERVAL_MS);
        },
    };
}
