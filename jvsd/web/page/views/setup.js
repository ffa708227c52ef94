// Choosing the devices and the layout.
import { el, field, hint, panel, region, setText } from "../dom.js";
import { chainEditor } from "../parts/chain_editor.js";
import { attempt } from "../toast.js";

/** @typedef {import("../daemon.js").Daemon} Daemon */

/** @param {Daemon} daemon @param {Profile[]} layouts @param {string} current */
function layoutForm(daemon, layouts, current) {
    const description = hint();
    const apply = el("button", { id: "apply-layout", class: "primary" }, "Apply");
    const describe = () => {
        setText(description, layouts.find(({ name }) => name === choice.value)?.description ?? "");
        apply.disabled = choice.value === current;
    };
    const choice = el("select", { id: "layout", change: describe },
        !layouts.some(({ name }) => name === current) && el("option", { value: current }, current || "None"),
        layouts.map(({ name }) => el("option", { selected: name === current }, name)));
    const submit = (/** @type {Event} */ event) => {
        event.preventDefault();
        attempt(async () => {
            await daemon.request("layout.set", { layout: choice.value });
            return `Controllers now follow ${choice.value}.`;
        });
    };
    describe();
    return el("form", { class: "stack", submit },
        el("div", { class: "row" }, field("How controllers drive the board", choice), apply), description);
}

/** @param {Daemon} daemon @returns {View} */
export function setupView(daemon) {
    /** @type {Answers["profiles"] | undefined} */
    let profiles;
    const chain = region((/** @type {Parameters<typeof chainEditor>[2]} */ devices) =>
        chainEditor(daemon, profiles?.devices ?? [], devices));
    const layout = region((/** @type {string} */ current) => layoutForm(daemon, profiles?.layouts ?? [], current));

    return {
        element: el("div", { class: "stack" },
            el("div", { class: "columns uneven" }, panel("Devices", chain.element), panel("Layout", layout.element)),
            hint("These last until jvsd stops. To keep them, put them in its configuration file.")),
        onConnect: () => attempt(async () => (profiles = await daemon.request("profiles"))),
        onStatus(status) {
            if (!profiles) return;
            chain.show(status.devices.map(({ device, profile, spec }) => ({ device, profile, spec })));
            layout.show(status.layout ?? "");
        },
    };
}
