// Each device's inputs and outputs, live, and the controllers that drive them.
import { el, hint, panel, region, tick } from "../dom.js";
import { Controls } from "../parts/controls.js";

/** @typedef {import("../dom.js").Child} Child */

const ARROWS = { up: "▲", left: "◀︎", right: "▶︎", down: "▼" };
const SYMBOLS = new Map([["cross", "✕"], ["circle", "○"], ["square", "□"], ["triangle", "△"]]);
const byNumber = new Intl.Collator("en", { numeric: true }).compare;

/** "Start" for p1.start, "3" for p1.button3. @param {string} name */
function labelOf(name) {
    const word = name.replace(/^.*\./, "").replace(/^(button|misc|tilt)/, "");
    return SYMBOLS.get(word) ?? word[0].toUpperCase() + word.slice(1);
}

/** @param {string} title @param {(Child | Child[])[]} children */
function group(title, ...children) {
    return el("div", { class: "group", role: "group", "aria-label": title }, el("h3", {}, title), ...children);
}

/** @param {Controls} controls @param {string[]} names */
function drawDevice(controls, names) {
    /** Those that match and have no control yet. @param {RegExp} pattern */
    const take = (pattern) => names.filter((name) => pattern.test(name) && !controls.has(name));
    /** "p1" and "p2", for the stem "p". @param {string} stem */
    const units = (stem) => [...new Set(take(new RegExp(`^${stem}\\d+\\.`)).map((name) => name.split(".")[0]))];
    const buttons = (/** @type {RegExp} */ pattern) =>
        take(pattern).map((name) => controls.button(name, labelOf(name)));
    /** @param {string} className @param {Child[]} items */
    const row = (className, items) => items.length > 0 && el("div", { class: className }, items);
    /** @param {string} title @param {Child} content */
    const optional = (title, content) => content && group(title, content);

    /** @param {string} unit */
    const stick = (unit) => {
        const arrows = Object.entries(ARROWS).filter(([way]) => names.includes(`${unit}.${way}`));
        return [
            row("buttons", buttons(new RegExp(`^${unit}\\.(start|service|select)$`)).reverse()),
            el("div", { class: "stick" },
                row("arrows", arrows.map(([way, arrow]) => controls.button(`${unit}.${way}`, arrow))),
                row("keys", [...SYMBOLS.keys(), "(?!connected)"].flatMap((key) =>
                    buttons(new RegExp(`^${unit}\\.${key}`))))),
        ];
    };
    const number = (/** @type {string} */ unit) => unit.replace(/\D/g, "");

    const groups = [
        optional("System", row("buttons",
            [...buttons(/^test$/), ...take(/^coin\d+$/).map((name) => controls.coin(name))])),
        optional("Lamps", row("lamps", take(/^out\d+$/).map((name) => controls.lamp(name)))),
        names.includes("display") && group("Display", controls.display("display")),
        ...units("p").map((unit) => group(`Player ${number(unit)}`, stick(unit))),
        ...units("pad").map((unit) =>
            group(`Pad ${number(unit)}`, tick("Plugged in", controls.toggle(`${unit}.connected`)), stick(unit))),
        optional("Tilt", row("keys", buttons(/^tilt\d$/))),
        optional("Other switches", row("keys", buttons(/^misc\d+$/))),
        optional("Axes", row("scales", take(/^(analog|rotary)\d+$/).map((name) => controls.slider(name)))),
        ...units("gun").map((unit) => group(`Gun ${number(unit)}`, controls.screen(unit),
            row("scales", [controls.slider(`${unit}.x`), controls.slider(`${unit}.y`)]),
            row("buttons", buttons(new RegExp(`^${unit}\\.offscreen$`))))),
        optional("Analog outputs", row("scales", take(/^aout\d+$/).map((name) => controls.meter(name)))),
    ];
    const rest = take(/./).map((name) => controls.readout(name));
    return el("div", { class: "groups" }, groups,
        rest.length > 0 && group("Other values", el("dl", { class: "readouts" }, rest)));
}

/** @param {Controller[]} controllers */
function drawControllers(controllers) {
    if (controllers.length === 0) return hint("None is connected. Plug one in, and it shows here with its player.");
    return el("ul", { class: "list" }, controllers.map(({ name, player }) =>
        el("li", {}, el("span", { class: "grow" }, name),
            el("span", { class: "tag" }, player ? `Player ${player}` : "No player"))));
}

/** @param {import("../daemon.js").Daemon} daemon @returns {View} */
export function boardsView(daemon) {
    /** @type {Map<number, Controls>} */
    const controlsOf = new Map();
    const controllers = region(drawControllers);
    const devices = region((/** @type {{device: number, profile: string, names: string[]}[]} */ list) => {
        if (controlsOf.size > 0) daemon.letGo(); // a button that is taken away never hears its finger lift
        controlsOf.clear();
        return list.map(({ device, profile, names }) => {
            const controls = new Controls(daemon, device);
            controlsOf.set(device, controls);
            return panel(`Device ${device}: ${profile}`, names.length > 0
                ? drawDevice(controls, names.sort(byNumber)) : hint("It has no inputs or outputs."));
        });
    });
    const valuesOf = (/** @type {Device} */ device) => ({ ...device.inputs, ...device.outputs });

    return {
        element: el("div", { class: "stack" }, devices.element, panel("Controllers", controllers.element)),
        live: true,
        onStatus(status) {
            devices.show(status.devices.map((entry) =>
                ({ device: entry.device, profile: entry.profile, names: Object.keys(valuesOf(entry)) })));
            for (const entry of status.devices)
                for (const [name, value] of Object.entries(valuesOf(entry)))
                    controlsOf.get(entry.device)?.show(name, value);
            controllers.show(status.controllers ?? []);
        },
        onEvent({ device, name, value }) {
            if (device && name && value !== undefined) controlsOf.get(device)?.show(name, value);
        },
    };
}
