// What the page reads of the daemon's answers, for the type checker. It is not served.

interface ReplyTimes { bounds_us: number[]; counts: number[]; longest_us: number }
interface Controller { name: string; player: number | null }
interface Profile { name: string; description: string }
interface CardFile { name: string; size: number }

interface Card {
    slot: number;
    state: "empty" | "inserting" | "inserted" | "missing";
    file: string | null;
    read_only: boolean;
    error: string | null;
}

interface Save {
    name: string;
    title: string;
    blocks: number;
    damage?: string;
    icon: { palette: string[]; frames: string[] } | null;
}

interface Calendar {
    area: string;
    areas: string[];
    main: number;
    next_sub: number | null;
    once: boolean;
    warning: string;
}

interface LedgerEntry {
    time: string;
    area: string;
    main: number;
    sub: number | null;
    trace_id: string | null;
    cartridge_serial: string | null;
    io_serial: string | null;
    finished: boolean;
}

interface Device {
    device: number;
    profile: string;
    spec: string;
    ident: string;
    address: number | null;
    connected: boolean;
    host_ident: string;
    inputs: Record<string, number>;
    outputs?: Record<string, unknown>;
    cards?: Card[];
    calendar?: Calendar;
}

interface Status {
    port: { name: string; connected: boolean; has_sense?: boolean };
    sense: string;
    baud: number;
    uptime_ms: number;
    counters: Record<"requests" | "resets" | "checksum_errors" | "stray_bytes" | "unsent_replies", number>;
    reply_times: ReplyTimes;
    diagnosis: { healthy: boolean; sentence: string; next_step: string | null };
    devices: Device[];
    controllers?: Controller[];
    layout?: string | null;
}

interface Answers {
    "calendar.area": object;
    "calendar.log": { entries: LedgerEntry[]; csv: string };
    "card.download": { data: string };
    "card.eject": object;
    "card.files": { folder: string; files: CardFile[] };
    "card.insert": object;
    "card.new": object;
    "card.saves": { saves: Save[]; free_blocks: number };
    "card.upload": object;
    coin: object;
    "devices.set": { changed: boolean; host_must_restart: boolean; calendar_warning: string | null };
    "layout.set": object;
    profiles: { devices: Profile[]; layouts: Profile[] };
    set: object;
    "traffic.pcap": { data: string };
}

interface DaemonEvent { event: string; device?: number; name?: string; value?: unknown }

interface Frame {
    direction: "request" | "reply";
    node: number;
    valid: boolean;
    payload: string;
    commands?: { name: string }[];
    text: string;
    time: number | null;
    delay_us?: number | null;
    repeat: boolean;
}

interface Listener {
    /** Whether it wants status ten times a second, and not once. */
    live?: boolean;
    onStatus(status: Status): void;
    onEvent?(event: DaemonEvent): void;
    /** The daemon decodes traffic only for a listener that has this. */
    onFrame?(frame: Frame): void;
}

interface View extends Listener {
    element: HTMLElement;
    /** Before the first status of each connection. */
    onConnect?(): void;
}

interface Follower extends Listener {
    /** With the server's reason, if it gave one. */
    onLost(why?: string): void;
    /** The token is missing or wrong, and there will be no more tries. */
    onLocked(): void;
}
