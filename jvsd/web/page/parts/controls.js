// The controls of one device. Each shows what the daemon says, never merely what was pressed.
import { el, setText } from "../dom.js";
import { attempt } from "../toast.js";

const FULL_SCALE = 0xffff;
const PRESSING_KEYS = [" ", "Enter"];

export class Controls {
    /** @type {Map<string, ((value: any) => void)[]>} */
    #watchers = new Map();
    /** Positions that are waiting to be sent. @type {Record<string, number>} */
    #moves = {};
    #moving = false;

    /** @param {import("../daemon.js").Daemon} daemon @param {number} device */
    constructor(daemon, device) {
        this.daemon = daemon;
        this.device = device;
    }

    /** @param {string} name @param {unknown} value */
    show(name, value) {
        for (const watcher of this.#watchers.get(name) ?? []) watcher(value);
    }

    /** Whether anything shows it yet. @param {string} name */
    has(name) {
        return this.#watchers.has(name);
    }

    /** @param {string} name @param {(value: any) => void} watcher */
    #watch(name, watcher) {
        this.#watchers.set(name, [...(this.#watchers.get(name) ?? []), watcher]);
    }

    /**
     * A drag makes more positions than are worth sending, so only the latest goes.
     * @param {Record<string, number>} positions
     */
    async #move(positions) {
        for (const [name, value] of Object.entries(positions)) this.#moves[`${this.device}:${name}`] = value;
        if (this.#moving) return;
        this.#moving = true;
        while (Object.keys(this.#moves).length > 0) {
            const inputs = this.#moves;
            this.#moves = {};
            await attempt(() => this.daemon.request("set", { inputs }));
        }
        this.#moving = false;
    }

    /** A switch that is on while a finger or a key is down. @param {string} name @param {string} label */
    button(name, label) {
        /** The keyboard and the pointers that are holding it. @type {Set<string | number>} */
        const holders = new Set();
        /** @param {string | number} holder @param {boolean} down */
        const set = (holder, down) => {
            const before = holders.size > 0;
            if (down) holders.add(holder);
            else holders.delete(holder);
            if (before !== holders.size > 0)
                attempt(() => this.daemon.hold({ [`${this.device}:${name}`]: Number(down) }));
        };
        const lift = (/** @type {PointerEvent} */ event) => set(event.pointerId, false);
        const onKey = (/** @type {KeyboardEvent} */ event) => {
            if (!PRESSING_KEYS.includes(event.key)) return;
            event.preventDefault();
            set("keyboard", event.type === "keydown");
        };
        /** @type {HTMLButtonElement} */
        const button = el("button", {
            class: "switch",
            "data-name": name,
            "aria-label": name,
            title: name,
            pointerdown: (/** @type {PointerEvent} */ event) => {
                if (event.button !== 0) return;
                button.setPointerCapture(event.pointerId);
                set(event.pointerId, true);
            },
            pointerup: lift,
            pointercancel: lift,
            lostpointercapture: lift,
            keydown: onKey,
            keyup: onKey,
            blur: () => set("keyboard", false),
            // A screen reader sends a click and nothing else.
            click: (/** @type {MouseEvent} */ event) => {
                if (event.detail === 0) for (const down of [true, false]) set("click", down);
            },
            contextmenu: (/** @type {Event} */ event) => event.preventDefault(),
        }, label);
        this.#watch(name, (value) => button.setAttribute("aria-pressed", String(value !== 0)));
        return button;
    }

    /** A switch that stays as it is put. @param {string} name */
    toggle(name) {
        /** @type {HTMLInputElement} */
        const box = el("input", { type: "checkbox", change: () => this.#move({ [name]: Number(box.checked) }) });
        this.#watch(name, (value) => this.#moving || (box.checked = value !== 0));
        return box;
    }

    /** @param {string} name "coin1" */
    coin(name) {
        const slot = Number(name.slice("coin".length));
        const total = el("span", { class: "count" });
        this.#watch(name, (value) => setText(total, String(value)));
        const drop = () => attempt(() => this.daemon.request("coin", { device: this.device, slot }));
        return el("button", { class: "coin", "data-name": name, click: drop }, `Coin ${slot}`, total);
    }

    /** @param {string} name */
    slider(name) {
        /** @type {HTMLInputElement} */
        const slider = el("input", {
            type: "range",
            max: FULL_SCALE,
            "data-name": name,
            "aria-label": name,
            input: () => this.#move({ [name]: slider.valueAsNumber }),
            // A step of 1 keeps every value exact, and would take all day by keyboard.
            keydown: (/** @type {KeyboardEvent} */ event) => {
                if (/^Arrow(Right|Up)$/.test(event.key)) slider.stepUp(0x3ff);
                if (/^Arrow(Left|Down)$/.test(event.key)) slider.stepDown(0x3ff);
                if (event.key.startsWith("Arrow")) slider.dispatchEvent(new Event("input"));
            },
        });
        this.#watch(name, (value) => this.#moving || (slider.value = value));
        return this.#scale(name, slider);
    }

    /** @param {string} name */
    meter(name) {
        const meter = el("meter", { max: FULL_SCALE, "aria-label": name });
        this.#watch(name, (value) => (meter.value = value));
        return this.#scale(name, meter);
    }

    /** @param {string} name @param {HTMLElement} control */
    #scale(name, control) {
        const number = el("span", {});
        this.#watch(name, (value) => setText(number, value.toString(16).toUpperCase().padStart(4, "0")));
        return el("div", { class: "scale" }, el("span", {}, name), control, number);
    }

    /** Where a gun points; touching it aims. The sliders beside it serve the keyboard. @param {string} gun */
    screen(gun) {
        const sight = el("span", { class: "sight" });
        const scaled = (/** @type {number} */ part) => Math.round(FULL_SCALE * Math.min(1, Math.max(0, part)));
        const aim = (/** @type {PointerEvent} */ event) => {
            const { left, bottom, width, height } = screen.getBoundingClientRect();
            if (event.buttons === 1)
                this.#move({
                    [`${gun}.x`]: scaled((event.clientX - left) / width),
                    [`${gun}.y`]: scaled((bottom - event.clientY) / height),
                });
        };
        const screen = el("div",
            { class: "screen", "data-name": gun, "aria-hidden": "true", pointerdown: aim, pointermove: aim }, sight);
        this.#watch(`${gun}.x`, (value) => (sight.style.left = `${(100 * value) / FULL_SCALE}%`));
        this.#watch(`${gun}.y`, (value) => (sight.style.bottom = `${(100 * value) / FULL_SCALE}%`));
        this.#watch(`${gun}.offscreen`, (value) => (sight.hidden = value !== 0));
        return screen;
    }

    /** @param {string} name "out1" */
    lamp(name) {
        const lamp = el("span", { class: "lamp", role: "img", "data-name": name }, name.slice("out".length));
        this.#watch(name, (value) => {
            lamp.classList.toggle("lit", value !== 0);
            lamp.setAttribute("aria-label", `${name} ${value ? "on" : "off"}`);
        });
        return lamp;
    }

    /** @param {string} name */
    display(name) {
        const display = el("pre", { class: "display", "data-name": name });
        this.#watch(name, (rows) => setText(display, rows.join("\n")));
        return display;
    }

    /** @param {string} name */
    readout(name) {
        const text = el("dd", {});
        this.#watch(name, (value) => setText(text, typeof value === "string" ? value : JSON.stringify(value)));
        return el("div", {}, el("dt", {}, name), text);
    }
}
