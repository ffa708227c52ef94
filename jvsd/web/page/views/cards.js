// The White I/O's card slots, and the card folder.
import { banner, el, field, hint, panel, region, tick } from "../dom.js";
import { download, fromHex, toHex } from "../files.js";
import { drawSaves } from "../parts/saves.js";
import { attempt } from "../toast.js";
import { count, reason, sentence } from "../words.js";

/** @typedef {import("../daemon.js").Daemon} Daemon */
/** @typedef {{device: number, slot: number}} Place */

/** In hex, it must fit the server's limit on a request. */
const MAX_UPLOAD = 250 * 1024;
const STATES = { empty: "Empty", inserting: "Going in", inserted: "Inserted", missing: "File missing" };

/** One slot. @param {Daemon} daemon @param {Place} place @param {string} title */
function slotPanel(daemon, place, title) {
    const id = `slot-${place.device}-${place.slot}`;
    const eject = () => attempt(() => daemon.request("card.eject", place));
    const head = region((/** @type {Card} */ card) => [
        el("div", { class: "row" },
            el("strong", { class: "grow", title: card.file ?? "" }, card.file?.split("/").pop() || "No card"),
            card.read_only && el("span", { class: "tag" }, "Read-only"),
            el("span", { class: "tag", "data-state": card.state }, STATES[card.state] ?? card.state),
            card.state !== "empty" && el("button", { id: `${id}-eject`, click: eject }, "Eject")),
        card.error && banner("bad", sentence(card.error)),
    ]);
    const saves = region((/** @type {Answers["card.saves"] | string | null} */ contents) =>
        typeof contents === "string" ? hint(contents) : contents && drawSaves(contents));

    const choice = el("select", { id: `${id}-choice`, required: true });
    const readOnly = el("input", { type: "checkbox" });
    const insert = (/** @type {Event} */ event) => {
        event.preventDefault();
        attempt(() => daemon.request("card.insert", { ...place, name: choice.value, read_only: readOnly.checked }));
    };
    const form = el("form", { class: "row divided insert", submit: insert },
        field("Card from the folder", choice),
        el("div", { class: "row" }, tick("Read-only", readOnly), el("button", { class: "primary" }, "Insert")));

    let listed = "";
    let latest = 0;
    return {
        element: panel(title, head.element, saves.element, form),
        /** @param {Card} card @param {boolean} reread */
        async show(card, reread) {
            head.show(card);
            const key = JSON.stringify(card);
            if (key === listed && !reread) return;
            listed = key;
            const turn = ++latest;
            const contents = card.state === "inserted" || card.state === "inserting"
                ? await daemon.request("card.saves", place).catch(reason) : null;
            if (turn === latest) saves.show(contents);
        },
        /** @param {string[]} names */
        offer(names) {
            const chosen = choice.value;
            choice.replaceChildren(el("option", { value: "" }, "Choose…"),
                ...names.map((name) => el("option", { value: name, selected: name === chosen }, name)));
        },
    };
}

/** A file of the folder, which opens to show its saves. @param {Daemon} daemon @param {CardFile} file */
function fileRow(daemon, { name, size }) {
    const contents = el("div", { class: "stack" });
    const open = async () => contents.replaceChildren(el("div", { class: "stack" },
        await daemon.request("card.saves", { name }).then(drawSaves, (error) => hint(reason(error)))));
    const save = () => attempt(async () =>
        download(name, fromHex((await daemon.request("card.download", { name })).data)));
    return el("li", {},
        el("details", { class: "grow", toggle: open },
            el("summary", {}, name, el("span", { class: "hint" }, ` ${count(Math.round(size / 1024))} KiB`)), contents),
        el("button", { "aria-label": `Download ${name}`, click: save }, "Download"));
}

/** @param {Daemon} daemon @param {() => Promise<void>} refresh */
function folderForms(daemon, refresh) {
    const name = el("input", { id: "new-card", required: true, placeholder: "player.mcr", autocapitalize: "off" });
    const create = (/** @type {Event} */ event) => {
        event.preventDefault();
        attempt(async () => {
            await daemon.request("card.new", { name: name.value.trim() });
            name.value = "";
            await refresh();
            return "The new card is in the folder.";
        });
    };

    const upload = () => attempt(async () => {
        const file = picker.files?.[0];
        if (!file) return undefined;
        try {
            if (file.size > MAX_UPLOAD)
                throw new Error(`${file.name} is too large for a PlayStation memory card, which holds 128 KiB`);
            const data = toHex(new Uint8Array(await file.arrayBuffer()));
            await daemon.request("card.upload", { name: file.name, data });
        } finally {
            picker.value = "";
        }
        await refresh();
        return `${file.name} is in the folder.`;
    });
    /** @type {HTMLInputElement} */
    const picker = el("input", { id: "upload", type: "file", change: upload });

    return el("div", { class: "columns divided" },
        el("form", { class: "row", submit: create }, field("Name of a new card", name), el("button", {}, "Create")),
        field("Upload a card", picker));
}

/** @param {Daemon} daemon @returns {View} */
export function cardsView(daemon) {
    /** @type {ReturnType<typeof slotPanel>[]} */
    let slots = [];
    /** @type {string[]} */
    let names = [];
    let reread = false;

    const slotRegion = region((/** @type {Place[]} */ places) => {
        slots = places.map((place) => slotPanel(daemon, place,
            places.length > 2 ? `Device ${place.device}, slot ${place.slot}` : `Slot ${place.slot}`));
        slots.forEach((slot) => slot.offer(names));
        return slots.length > 0 ? slots.map((slot) => slot.element) : panel("No card slots",
            hint("They are on the White I/O. Add white-io in ", el("a", { href: "#setup" }, "Set-up"), "."));
    }, "columns");
    const folder = region((/** @type {Answers["card.files"]} */ { folder: path, files }) => {
        names = files.map((file) => file.name);
        slots.forEach((slot) => slot.offer(names));
        return [hint(path), files.length > 0
            ? el("ul", { class: "list files" }, files.map((file) => fileRow(daemon, file)))
            : el("p", {}, "It holds no cards yet.")];
    });
    const refresh = async () => folder.show(await daemon.request("card.files"));

    return {
        element: el("div", { class: "stack" }, slotRegion.element,
            panel("Card folder", folder.element, folderForms(daemon, refresh))),
        onConnect() {
            reread = true;
            attempt(refresh);
        },
        onEvent({ event }) {
            reread ||= event === "card" || event === "refresh";
        },
        onStatus(status) {
            const cards = status.devices.flatMap(({ device, cards = [] }) => cards.map((card) => ({ device, card })));
            slotRegion.show(cards.map(({ device, card }) => ({ device, slot: card.slot })));
            cards.forEach(({ card }, index) => slots[index].show(card, reread));
            if (reread) refresh().catch(console.warn);
            reread = false;
        },
    };
}
