// The chain, the diagnosis and the counters.
import { banner, el, figures, panel, region } from "../dom.js";
import { LIMIT_US, replyPlot } from "../parts/reply_plot.js";
import { count, duration, sentence } from "../words.js";

/** It may wrap between its fields. @param {string} ident */
function drawIdent(ident) {
    return el("p", {}, (ident.match(/[^;]+;*|;+/g) ?? []).flatMap((part) => [part, el("wbr")]));
}

/** The wire into a device. @param {string} sense */
function wire(sense) {
    return el("span", { class: "wire", "data-sense": sense }, el("span", {}, "sense: ", sense));
}

/** @param {{port: Status["port"], sense: string, devices: Pick<Device, "profile" | "ident" | "address" |
 *      "connected" | "host_ident">[]}} chain */
function drawChain({ port, sense, devices }) {
    const hostIdent = devices.find((device) => device.host_ident)?.host_ident;
    const host = el("li", {}, el("div", { class: "node" },
        el("span", { class: "address host", "aria-hidden": "true" }, "H"),
        el("div", {}, el("strong", {}, "Host"), drawIdent(hostIdent || "It has not named itself"))));

    const nodes = devices.map(({ profile, ident, address, connected }, position) => {
        const own = !connected ? "absent" : address ? "addressed" : "unaddressed";
        const toHost = !port.connected ? "port gone" : port.has_sense ? sense : "no line";
        const state = !connected ? "off the bus" : address ? `address ${address}` : "no address";
        return el("li", {}, wire(position === 0 ? toHost : own), el("div", { class: "node" },
            el("span", { class: address ? "address" : "address none", "aria-hidden": "true" }, `${address ?? "–"}`),
            el("div", {}, el("strong", {}, profile), " ", el("span", { class: "hint" }, state),
                drawIdent(ident))));
    });
    return el("ol", { class: "chain" }, host, nodes);
}

/** @param {Status["diagnosis"]} diagnosis */
function drawDiagnosis(diagnosis) {
    return banner(diagnosis.healthy ? "good" : "warn", sentence(diagnosis.sentence),
        sentence(diagnosis.next_step ?? ""));
}

/** Requests a second, over the last few readings. */
function rateMeter() {
    /** @type {{time: number, requests: number}[]} */
    let readings = [];
    return (/** @type {Status} */ { uptime_ms: time, counters: { requests } }) => {
        readings = readings.filter((old) => old.time < time && old.time > time - 3500);
        const first = readings[0];
        readings.push({ time, requests });
        return first ? `${count(Math.round((1000 * (requests - first.requests)) / (time - first.time)))}/s` : "…";
    };
}

/** @returns {View} */
export function busView() {
    const diagnosis = region(drawDiagnosis);
    const chain = region(drawChain);
    const counters = region(figures);
    const plot = region(replyPlot);
    const rate = rateMeter();
    diagnosis.element.setAttribute("role", "status");

    return {
        element: el("div", { class: "stack" }, diagnosis.element, panel("Chain", chain.element),
            el("div", { class: "columns" }, panel("Counters", counters.element), panel("Reply times", plot.element))),
        onStatus(status) {
            const { port, sense, reply_times: times, counters: totals } = status;
            diagnosis.show(status.diagnosis);
            chain.show({
                port,
                sense,
                devices: status.devices.map(({ profile, ident, address, connected, host_ident }) =>
                    ({ profile, ident, address, connected, host_ident })),
            });
            counters.show([
                ["Poll rate", rate(status)],
                ["Requests", count(totals.requests)],
                ["Resets", count(totals.resets)],
                ["Longest reply", duration(times.longest_us), times.longest_us > LIMIT_US],
                ["Checksum errors", count(totals.checksum_errors), totals.checksum_errors > 0],
                ["Stray bytes", count(totals.stray_bytes), totals.stray_bytes > 0],
                ["Unsent replies", count(totals.unsent_replies), totals.unsent_replies > 0],
                ["Speed, in baud", count(status.baud)],
            ]);
            plot.show(times);
        },
    };
}
