// Shows the view that the address names, and the state of the connection around it.
import { Daemon } from "./daemon.js";
import { el, setText } from "./dom.js";
import { dismiss } from "./toast.js";
import { boardsView } from "./views/boards.js";
import { busView } from "./views/bus.js";
import { calendarView } from "./views/calendar.js";
import { cardsView } from "./views/cards.js";
import { setupView } from "./views/setup.js";
import { trafficView } from "./views/traffic.js";
import { sentence } from "./words.js";

/** @type {Map<string, (daemon: Daemon) => View>} */
const VIEWS = new Map([
    ["#bus", busView],
    ["#boards", boardsView],
    ["#cards", cardsView],
    ["#calendar", calendarView],
    ["#traffic", trafficView],
    ["#setup", setupView],
]);
const TOKEN_PREFIX = "#token=";

const [link, trouble, login, loginError, stage] = ["link", "trouble", "login", "login-error", "view"]
    .map((id) => /** @type {HTMLElement} */ (document.getElementById(id)));
const tokenField = /** @type {HTMLInputElement} */ (document.getElementById("token"));
const daemon = new Daemon();
/** @type {View} */
let view;

/** A browser may forbid storage, and the token then lasts as long as the page. */
function storage() {
    try {
        return localStorage;
    } catch {
        return undefined;
    }
}

/** @param {string} token */
function keepToken(token) {
    daemon.token = token;
    storage()?.setItem("token", token);
}

/** @param {"up" | "lost" | "locked"} state @param {string} label */
function showState(state, label) {
    document.body.dataset.state = state;
    setText(link, label);
    trouble.hidden = state !== "lost";
    login.hidden = state !== "locked";
    stage.hidden = state === "locked";
    stage.inert = state !== "up";
}

function connect() {
    let fresh = true;
    daemon.follow({
        ...view,
        onStatus(status) {
            showState("up", status.port.name);
            if (fresh) view.onConnect?.();
            fresh = false;
            view.onStatus(status);
        },
        onLost(why) {
            const detail = why ? sentence(why) : "It has stopped, or this device has left its network.";
            if (trouble.hidden || !trouble.textContent?.includes(detail))
                trouble.replaceChildren(el("strong", {}, "No connection to jvsd"),
                    el("p", {}, detail, " This page keeps trying."));
            fresh = true;
            showState("lost", "Not connected");
        },
        onLocked() {
            showState("locked", "Locked");
            setText(loginError, daemon.token && "That token is not the right one.");
            tokenField.focus();
        },
    });
}

function navigate() {
    if (location.hash.startsWith(TOKEN_PREFIX)) {
        keepToken(decodeURIComponent(location.hash.slice(TOKEN_PREFIX.length)));
        history.replaceState(null, "", location.pathname);
    }
    const name = VIEWS.has(location.hash) ? location.hash : "#bus";
    let title = "";
    for (const tab of document.querySelectorAll("nav a")) {
        const current = tab.getAttribute("href") === name;
        tab.setAttribute("aria-current", current ? "page" : "false");
        if (current) title = tab.textContent ?? "";
    }
    document.title = `${title} · jvsd`;
    view = (VIEWS.get(name) ?? busView)(daemon);
    stage.replaceChildren(el("h1", { class: "unseen" }, title), view.element);
    dismiss();
    scrollTo(0, 0);
    connect();
}

login.addEventListener("submit", (event) => {
    event.preventDefault();
    keepToken(tokenField.value);
    connect();
});
// A page that nobody sees holds no switch, and none of the browser's few connections.
document.addEventListener("visibilitychange", () => (document.hidden ? daemon.stop() : connect()));
addEventListener("hashchange", navigate);
daemon.token = storage()?.getItem("token") ?? "";
navigate();
