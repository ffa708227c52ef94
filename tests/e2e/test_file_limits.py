"""Cards, captures and the files of the state folder, at their limits and past them, under the caps."""

import contextlib
import os
import signal
import sqlite3
import struct
from pathlib import Path

import pytest

from caps import CAPS, DAEMON, KIB, MIB, Capped, case, check_end, endless, filled, huge, make, run_capped
from captures import BOOT, RAW, contents, parse, pcap, wire_packet
from cardmaker import Card, action_replay, gme, mcs, psv, save_data, vgs, vmp
from harness import JVSCTL, JVSD, Client

FULL_SAVE = save_data("FULL", 15)
FULL_CARD = Card().add(b"FULL", FULL_SAVE, *range(1, 16))
ODD_FILES = [case("huge", huge), case("pipe", os.mkfifo), case("folder", os.mkdir)]


@pytest.mark.parametrize("container", [bytes, gme, vgs, vmp])
def test_a_full_card_is_read_in_each_container(container):
    make({"card": container(FULL_CARD)})
    run_capped(JVSCTL, "card", "convert", "card", "copy")
    assert Path("copy").read_bytes() == FULL_CARD


@pytest.mark.parametrize("file, words", [
    case("a byte more", gme(FULL_CARD) + b"\0", "too large"),
    case("huge", huge, "too large"),
    case("endless", endless, "not a regular file"),
    case("pipe", os.mkfifo, "not a regular file"),
    case("folder", os.mkdir, "is a folder"),
])
def test_no_slot_takes_more_than_a_card(file, words):
    make({"odd": file})
    before = os.lstat("odd")
    check_end((JVSD, "--port", "pty:bus", "--detect", "none", "--device", "white-io,card1=odd"), 1, words)
    check_end((JVSCTL, "573", "write-card", "--port", "missing", "--yes", "1", "odd"), 1, words)
    after = os.lstat("odd")
    assert (after.st_ino, after.st_size, after.st_mtime_ns) == (before.st_ino, before.st_size,
                                                                before.st_mtime_ns)


@pytest.mark.parametrize("wrap", [mcs, psv, action_replay, lambda name, data: data],
                         ids=["mcs", "psv", "action replay", "bare"])
def test_a_save_has_15_blocks(wrap):
    make({"card": Card(), "FULL": wrap(b"FULL", FULL_SAVE), "MORE": wrap(b"MORE", save_data("MORE", 16))})
    check_end((JVSCTL, "card", "import", "card", "MORE"), 1, "15")
    assert Path("card").read_bytes() == Card()
    run_capped(JVSCTL, "card", "import", "card", "FULL")
    assert Path("card").read_bytes().endswith(FULL_SAVE)


@pytest.mark.parametrize("file", [*ODD_FILES, case("endless", endless)])
def test_what_is_no_save_leaves_the_card_alone(file):
    make({"card": Card(), "good": mcs(b"GOOD", save_data("GOOD")), "odd": file})
    check_end((JVSCTL, "card", "import", "card", "good", "odd"), 1, "odd is ")
    assert Path("card").read_bytes() == Card()


def test_the_card_folder_takes_1000_files_with_names_of_128_bytes(jvsd):
    make({f"cards/{number}".ljust(6 + 128, "x"): "" for number in range(998)} | {"cards/huge": huge})
    daemon = Capped(jvsd("--device", "generic", "--card-dir", "cards")).daemon
    with Client(daemon.socket) as client:
        assert "128 bytes" in client.request("card.new", name="x" * 129)["error"]
        assert client.request("card.new", name="x" * 128)["ok"]
        assert "1000 files" in client.request("card.new", name="more")["error"]
        assert "too large" in client.request("card.download", name="huge")["error"]
        make({f"cards/by hand {number}": "" for number in range(100)})
        assert len(client.request("card.files")["files"]) == 1000


NO_FRAME = "its first 1 MiB of text"
HEX = RAW.hex(" ") + "\n"


def one_packet(size):
    """A pcap file that has no snapshot length of its own."""
    file = pcap([(0, wire_packet(RAW).ljust(size, b"\0"))])
    return file[:16] + bytes(4) + file[20:]


def dump(size):
    """A dump whose last row and its * stand for this many bytes."""
    data = RAW.ljust(512, b"\0")
    rows = [f"{at:08x} {data[at:at + 16].hex(' ')}" for at in range(0, 512, 16)]
    return "\n".join([*rows, "*", f"{512 - 16 + size:08x}", ""])


@pytest.mark.parametrize("file, words", [
    case("late frame", lambda: filled(MIB, "", "words\n") + HEX, NO_FRAME),
    case("empty lines", lambda: "\n" * 2 * MIB, NO_FRAME),
    case("one word", lambda: "x" * 2 * MIB, NO_FRAME),
    case("quotes", lambda: '"' * 2 * MIB, NO_FRAME),
    case("frame starts", lambda: b"\xe0" * 4 * MIB, "no good JVS frame"),
    case("repeats", lambda: dump(64 * MIB + 16), "more than 64 MiB"),
    case("pcap packet", lambda: one_packet(256 * KIB + 1), "packet 1 is damaged"),
    case("huge pcap packet", lambda: pcap([]) + struct.pack("<4I", 0, 0, 1 << 31, 1 << 31), "packet 1"),
    case("pcapng block", lambda: b"\n\r\r\n" + struct.pack("<2I", 1 << 31, 0x1A2B3C4D) + bytes(99), "header"),
    case("folder", lambda: os.mkdir, "Is a directory"),
])
def test_a_capture_past_a_limit_is_refused(file, words):
    make({"capture": file()})
    check_end((JVSCTL, "decode", "capture"), 1, words)


@pytest.mark.parametrize("file, frames", [
    case("late frame", lambda: filled(MIB - KIB, "", "words\n") + HEX, BOOT),
    case("repeats", lambda: dump(64 * MIB), BOOT),
    case("pcap packet", lambda: one_packet(256 * KIB), BOOT),
])
def test_a_capture_at_a_limit_is_read(file, frames):
    make({"capture": file()})
    lines = parse(run_capped(JVSCTL, "decode", "--json", "capture").stdout)
    assert contents([line for line in lines if "stray_bytes" not in line]) == frames


@pytest.mark.parametrize("file, words", [
    case("huge", huge, "not a database"),
    case("pipe", os.mkfifo, "not a regular file"),
    case("folder", os.mkdir, "not a regular file"),
])
def test_what_is_no_database_stops_a_calendar_and_not_a_board(jvsd, file, words):
    make({"state/ledger.db": file, "daemon/state/coins.db": file})
    daemon = jvsd("--device", "generic,backup", prefix=CAPS)
    assert daemon.wire().enumerate().ask("11") == "01 01 13"
    assert "will not keep its coins" in daemon.log and words in daemon.log
    check_end((*DAEMON, "--device", "master-calendar"), 1, words)
    check_end((JVSCTL, "calendar", "log", "--state-dir", "state"), 1, words)


ENTRIES = 150_000
TRACE_ID = "81000000000000AB"


@pytest.fixture
def long_ledger(jvsd):
    daemon = jvsd("--device", "master-calendar", prefix=CAPS)
    with contextlib.closing(sqlite3.connect(daemon.state / "ledger.db")) as ledger, ledger:
        ledger.execute("""
            WITH RECURSIVE ids(id) AS (SELECT 1 UNION ALL SELECT id + 1 FROM ids WHERE id < ?)
            INSERT INTO provisionings
            SELECT id, '2001-03-22T09:30:00Z', 'JA', id / 10000, id % 10000, ?, '', '', '', 1 FROM ids
        """, (ENTRIES, TRACE_ID))
    return daemon


def test_the_daemon_gives_the_newest_10000_of_a_long_ledger(long_ledger):
    with Client(long_ledger.socket) as client:
        assert client.request("calendar.log", csv=True)["csv"].count(TRACE_ID) == 10_000
        assert len(client.request("calendar.log", limit=10_000)["entries"]) == 10_000
        assert "1 to 10000" in client.request("calendar.log", limit=10_001)["error"]


@pytest.mark.parametrize("flags", [[], ["--csv"], ["--json"]], ids=["table", "csv", "json"])
def test_jvsctl_prints_all_of_a_long_ledger(long_ledger, flags):
    done = run_capped(JVSCTL, "calendar", "log", "--state-dir", long_ledger.state, *flags)
    assert done.stdout.count(TRACE_ID) == ENTRIES


@pytest.mark.parametrize("file", [*ODD_FILES, case("short", b"x")])
def test_what_is_no_resume_state_gives_a_fresh_start(jvsd, folder, file):
    Path("run/jvsd").mkdir(parents=True)
    jvsd("--device", "generic").stop(signal.SIGKILL)
    states = list(folder.rglob("*.resume"))
    assert states
    for state in states:
        state.unlink()
    make(dict.fromkeys(states, file))
    assert jvsd("--device", "generic", prefix=CAPS).wire().enumerate().ask("11") == "01 01 13"
