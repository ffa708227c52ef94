// The page's connection to jvsd. docs/web.md describes the two routes.

const RETRY_MS = 1000;
/** The server forgets a page that is silent for longer, so there is no use in waiting. */
const STATUS_PATIENCE_MS = 4000;
/** However many events come, status is asked for no more often than this. */
const FASTEST_POLL_MS = 100;

/** The server or the daemon said no. */
class Refusal extends Error {
    /** @param {number} status @param {string} message */
    constructor(status, message) {
        super(message);
        this.status = status;
    }
}

/** @param {number} milliseconds @returns {Promise<void>} */
function sleep(milliseconds) {
    return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** The objects of a stream that has one a line. @param {Response} response */
async function* objectsOf(response) {
    const reader = /** @type {ReadableStream<Uint8Array>} */ (response.body).getReader();
    const decoder = new TextDecoder();
    let rest = "";
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
        const lines = (rest + decoder.decode(piece.value, { stream: true })).split("\n");
        rest = lines.pop() ?? "";
        for (const line of lines) yield JSON.parse(line);
    }
}

export class Daemon {
    token = "";
    #page = "";
    #connection = new AbortController();
    /** Whom follow() is serving. @type {Follower | undefined} */
    #follower;
    #stale = false;
    /** @type {Promise<unknown>} */
    #lastInput = Promise.resolve();

    /**
     * Makes a control request, and returns its answer. A refusal is thrown.
     * @template {keyof Answers} Name
     * @param {Name} request
     * @param {object} [fields]
     * @returns {Promise<Answers[Name]>}
     */
    async request(request, fields) {
        const response = await this.#post("api/request", { request, ...fields });
        this.#stale = true;
        return response.json();
    }

    /**
     * Sets inputs until the page says otherwise; switches are also released if it goes away.
     * They are sent in turn, so that no release overtakes its press.
     * @param {Record<string, number>} inputs
     */
    hold(inputs) {
        const { signal } = this.#connection;
        const sent = this.#lastInput.then(async () => {
            if (!signal.aborted) await this.request("set", { inputs, hold: true });
        });
        this.#lastInput = sent.catch((error) => {
            // If it was a release that got lost, only the end of the connection will let go.
            if (!(error instanceof Refusal) && !signal.aborted) this.#connection.abort();
        });
        return sent;
    }

    /** Releases whatever is held, by connecting afresh. */
    letGo() {
        if (this.#follower) this.follow(this.#follower);
    }

    /**
     * Brings a follower status and events, and connects again whenever it must, until stop().
     * @param {Follower} follower
     */
    async follow(follower) {
        this.stop();
        const turn = (this.#follower = { ...follower }); // a copy, by which an earlier call sees that it is over
        while (this.#follower === turn) {
            const connection = (this.#connection = new AbortController());
            const error = await this.#listen(follower, connection).catch((thrown) => thrown);
            connection.abort();
            if (this.#follower !== turn) return;
            if (error instanceof Refusal && error.status === 401) return follower.onLocked();
            follower.onLost(error instanceof Refusal ? error.message : undefined);
            await sleep(RETRY_MS);
        }
    }

    /** The daemon then releases what this page holds. */
    stop() {
        this.#follower = undefined;
        this.#connection.abort();
    }

    /** @param {Follower} follower @param {AbortController} connection */
    async #listen(follower, connection) {
        const watchdog = setTimeout(() => connection.abort(), STATUS_PATIENCE_MS);
        const response = await this.#post("api/events", { traffic: !!follower.onFrame }, connection.signal);
        clearTimeout(watchdog);
        for await (const line of objectsOf(response)) {
            if (line.event === "page") {
                this.#page = line.page;
                this.#poll(follower, connection).finally(() => connection.abort()).catch(console.warn);
            } else if ("direction" in line) {
                follower.onFrame?.(line);
            } else if ("event" in line) {
                this.#stale = true;
                follower.onEvent?.(line);
            }
        }
    }

    /**
     * Controllers and counters send no events, and these requests are also how the server knows
     * that the page is still there.
     * @param {Follower} follower @param {AbortController} connection
     */
    async #poll(follower, connection) {
        while (!connection.signal.aborted) {
            this.#stale = false;
            const watchdog = setTimeout(() => connection.abort(), STATUS_PATIENCE_MS);
            const response = await this.#post("api/request", { request: "status" }, connection.signal);
            follower.onStatus(await response.json());
            clearTimeout(watchdog);

            const due = performance.now() + (follower.live ? 0 : 1000);
            do await sleep(FASTEST_POLL_MS);
            while (!this.#stale && performance.now() < due);
        }
    }

    /** @param {string} route @param {object} body @param {AbortSignal} [signal] */
    async #post(route, body, signal) {
        const headers = {
            "Content-Type": "application/json",
            "Jvsd-Page": this.#page,
            // Anything else is no token, and would make fetch throw.
            Authorization: `Bearer ${this.token.replace(/[^!-~]/g, "")}`,
        };
        const response = await fetch(route, { method: "POST", headers, body: JSON.stringify(body), signal })
            .catch(() => Promise.reject(new Error("jvsd does not answer")));
        if (!response.ok) throw new Refusal(response.status, (await response.json()).error);
        return response;
    }
}
