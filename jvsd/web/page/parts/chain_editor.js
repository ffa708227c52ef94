// A draft of the chain, which the daemon checks at each change and applies at the end.
import { banner, el, field, hint, region, tick } from "../dom.js";
import { attempt } from "../toast.js";
import { reason, sentence } from "../words.js";

/**
 * @typedef {object} Row
 * @property {{device: number, profile: string, spec: string}} [running] The device that was here.
 * @property {string} choice A profile's name, or KEEP.
 * @property {Record<string, string>} options
 */

const KEEP = "";
const CALENDAR = "master-calendar";
const CALENDAR_FIELDS = { area: "Area", main: "Main ID", "first-sub": "First serial" };
const MAX_DEVICES = 31;

/** A running device is named by its number, as its spec may hold paths. @param {Row} row */
function specOf({ running, choice, options }) {
    if (running && choice === KEEP) return running.device;
    const given = Object.entries(options).filter(([, value]) => choice === CALENDAR && value !== "");
    return [choice, ...given.map(([key, value]) => `${key}=${value}`)].join(",");
}

/** @param {Row["options"]} options @param {number} device @param {(edit: () => unknown) => unknown} change */
function calendarOptions(options, device, change) {
    const fields = Object.entries(CALENDAR_FIELDS).map(([key, label]) => {
        const input = el("input", { id: `${key}-${device}`, value: options[key] ?? "", autocapitalize: "characters" });
        input.addEventListener("input", () => change(() => (options[key] = input.value.trim())));
        return field(label, input);
    });
    const once = el("input", { id: `once-${device}`, type: "checkbox", checked: !!options.once });
    once.addEventListener("change", () => change(() => (options.once = once.checked ? "true" : "")));
    return [el("div", { class: "row options" }, fields), tick("Leave the bus after one cabinet", once)];
}

/**
 * @param {import("../daemon.js").Daemon} daemon
 * @param {Profile[]} profiles
 * @param {NonNullable<Row["running"]>[]} devices
 */
export function chainEditor(daemon, profiles, devices) {
    /** @type {Row[]} */
    const rows = devices.map((running) => ({ running, choice: KEEP, options: {} }));
    const profileNamed = (/** @type {unknown} */ name) => profiles.find((profile) => profile.name === name);
    const confirm = el("input", { id: "confirm-calendar", type: "checkbox", required: true });
    const apply = el("button", { id: "apply-chain", class: "primary", disabled: true }, "Apply");
    const add = el("button", { id: "add-device", type: "button",
        click: () => change(() => rows.push({ choice: "generic", options: {} })) }, "Add a device");
    const list = region((/** @type {unknown} */ _shape) => el("ol", { class: "list draft" }, rows.map(drawRow)));
    const verdict = region(drawVerdict);
    verdict.element.setAttribute("role", "status");
    let latest = 0;

    /** @param {Row} row @param {number} index */
    function drawRow(row, index) {
        const { running } = row;
        const choose = () => change(() => (row.choice = choice.value));
        /** @type {HTMLSelectElement} */
        const choice = el("select", { id: `device-${index + 1}`, change: choose },
            running && el("option", { value: KEEP }, `${running.profile} (running)`),
            profiles.map(({ name }) => el("option", { selected: name === row.choice }, name)));
        const remove = () => {
            change(() => rows.splice(index, 1));
            add.focus();
        };
        return el("li", { class: "stack" },
            el("div", { class: "row" }, field(`Device ${index + 1}${index === 0 ? ", nearest the host" : ""}`, choice),
                el("button", { type: "button", "aria-label": `Remove device ${index + 1}`, disabled: rows.length === 1,
                    click: remove }, "Remove")),
            hint(profileNamed(row.choice === KEEP ? running?.profile : row.choice)?.description),
            row.choice === KEEP && running?.spec !== running?.profile && hint(el("code", {}, running?.spec)),
            row.choice === CALENDAR && calendarOptions(row.options, index + 1, change));
    }

    /** @param {Answers["devices.set"] | string | null} plan Or why the daemon would refuse. */
    function drawVerdict(plan) {
        if (typeof plan === "string") return banner("bad", plan);
        confirm.checked = false;
        return [
            plan?.host_must_restart && banner("warn", "The host must restart to see this",
                "It looks for devices only as it boots. Until then, a game loses the devices that you replace."),
            plan?.calendar_warning && el("div", { class: "banner bad" },
                el("strong", {}, "This adds a Master Calendar"), el("p", {}, sentence(plan.calendar_warning)),
                tick("I understand, and I mean to provision a cartridge", confirm)),
        ];
    }

    /** @param {() => unknown} edit */
    async function change(edit) {
        edit();
        list.show(rows.map((row) => [row.running?.device, row.choice]));
        add.disabled = rows.length >= MAX_DEVICES;
        apply.disabled = true;
        const turn = ++latest;
        const plan = await daemon.request("devices.set", { devices: rows.map(specOf), dry_run: true }).catch(reason);
        if (turn !== latest) return;
        verdict.show(plan);
        apply.disabled = typeof plan === "string" || !plan.changed;
    }

    /** @param {Event} event */
    function submit(event) {
        event.preventDefault();
        attempt(async () => {
            const done = await daemon.request("devices.set",
                { devices: rows.map(specOf), confirm_calendar: confirm.checked });
            return `The chain is changed.${done.host_must_restart ? " Restart the host now." : ""}`;
        });
    }

    list.show(null);
    return el("form", { class: "stack", submit },
        list.element, verdict.element, el("div", { class: "row" }, add, apply));
}
