// The Master Calendar: its warning, its area and its ledger.
import { banner, el, field, figures, hint, panel, region } from "../dom.js";
import { download } from "../files.js";
import { attempt } from "../toast.js";
import { reason, sentence } from "../words.js";

/** @typedef {import("../daemon.js").Daemon} Daemon */

const ROWS_SHOWN = 100;

/** @type {[string, (entry: LedgerEntry) => string | number | null][]} */
const COLUMNS = [
    ["Time", (entry) => new Date(entry.time).toLocaleString("sv")], // local time, in ISO's order
    ["Area", (entry) => entry.area],
    ["Main", (entry) => entry.main],
    ["Sub", (entry) => entry.sub],
    ["Trace ID", (entry) => entry.trace_id],
    ["Cartridge", (entry) => entry.cartridge_serial],
    ["I/O board", (entry) => entry.io_serial],
    ["Result", (entry) => (entry.finished ? "Finished" : entry.sub === null ? "No serial" : "Cut short")],
];

/** @param {Daemon} daemon @param {number} device @param {Calendar} calendar */
function drawCalendar(daemon, device, calendar) {
    const area = el("select", { id: `area-${device}` },
        calendar.areas.map((code) => el("option", { selected: code === calendar.area }, code)));
    const apply = (/** @type {Event} */ event) => {
        event.preventDefault();
        attempt(async () => {
            await daemon.request("calendar.area", { device, area: area.value });
            return `The next cabinet gets area ${area.value}.`;
        });
    };
    return [
        banner("warn", "A Master Calendar is in the chain", sentence(calendar.warning)),
        panel(`Device ${device}: master-calendar`,
            figures([
                ["Area", calendar.area],
                ["Main ID", `${calendar.main}`],
                ["Next serial", `${calendar.next_sub ?? "None left"}`],
                ["Serves", calendar.once ? "One boot" : "Every boot"],
            ]),
            el("form", { class: "row area", submit: apply }, field("Area for the next boot", area),
                el("button", { id: `set-area-${device}`, class: "primary" }, "Set area"))),
    ];
}

/** @param {LedgerEntry[] | string} entries Or why there are none. */
function drawLedger(entries) {
    if (typeof entries === "string") return hint(entries);
    if (entries.length === 0) return hint("No cartridge has been provisioned yet.");
    const rows = entries.map((entry) => el("tr", { class: !entry.finished && "unfinished" },
        COLUMNS.map(([label, read]) => el("td", { "data-label": label }, `${read(entry) ?? ""}` || "–"))));
    return [
        el("table", { class: "ledger" },
            el("thead", {}, el("tr", {}, COLUMNS.map(([label]) => el("th", { scope: "col" }, label)))),
            el("tbody", {}, rows.reverse())),
        entries.length >= ROWS_SHOWN && hint(`These are the last ${ROWS_SHOWN}; the CSV has up to 10,000.`),
    ];
}

/** @param {Daemon} daemon @returns {View} */
export function calendarView(daemon) {
    const calendars = region((/** @type {{device: number, calendar: Calendar}[]} */ list) => list.length > 0
        ? list.flatMap(({ device, calendar }) => drawCalendar(daemon, device, calendar))
        : panel("No Master Calendar", hint("A 573 boots as usual. To provision a security cartridge, add one in ",
            el("a", { href: "#setup" }, "Set-up"), ".")));
    const ledger = region(drawLedger);
    const refresh = async () =>
        ledger.show(await daemon.request("calendar.log", { limit: ROWS_SHOWN }).then((log) => log.entries, reason));
    const save = () => attempt(async () =>
        download("calendar.csv", (await daemon.request("calendar.log", { csv: true })).csv));

    return {
        element: el("div", { class: "stack" }, calendars.element,
            panel("Ledger", ledger.element, el("p", {}, el("button", { click: save }, "Download CSV")))),
        onConnect: refresh,
        onEvent({ event }) {
            if (event === "calendar" || event === "refresh") refresh();
        },
        onStatus(status) {
            calendars.show(status.devices.flatMap(({ device, calendar }) => (calendar ? [{ device, calendar }] : [])));
        },
    };
}
