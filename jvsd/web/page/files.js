// Files to and from the user. On the control socket their bytes are hex.
import { el } from "./dom.js";

/** @param {Uint8Array} bytes */
export function toHex(bytes) {
    return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** @param {string} hex */
export function fromHex(hex) {
    return Uint8Array.from(hex.match(/[0-9a-f]{2}/gi) ?? [], (pair) => parseInt(pair, 16));
}

/** @param {string} name @param {BlobPart} contents */
export function download(name, contents) {
    const url = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
    el("a", { href: url, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
