// Numbers and names as people read them.

/** @param {number} value */
export function count(value) {
    return value.toLocaleString("en");
}

/** @param {number} value @param {string} noun */
export function plural(value, noun) {
    return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** @param {number} microseconds */
export function duration(microseconds) {
    if (microseconds < 1000) return `${Math.round(microseconds)} µs`;
    return `${Number((microseconds / 1000).toFixed(1))} ms`;
}

/** The daemon's messages are in lower case, for a terminal. @param {string} text */
export function sentence(text) {
    const start = /^[a-z]+ /.test(text) && !text.startsWith("jvs") ? text[0].toUpperCase() : text.slice(0, 1);
    return start + text.slice(1) + (/(^|[.?])$/.test(text) ? "" : ".");
}

/** @param {unknown} error */
export function reason(error) {
    return sentence(error instanceof Error ? error.message : String(error));
}
