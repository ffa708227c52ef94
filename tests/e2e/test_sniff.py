"""Live traffic: jvsctl sniff, send and replay, and jvsd's tap and --capture."""

import json
import os
import pty
import select
import signal
import subprocess
import threading
from pathlib import Path

import pytest

from captures import BOOT, RAW, WIRES, contents, decode, parse, timed_pcap
from harness import JVSCTL, JVSD, PATIENCE, Client, frame, jvsctl, run, wait_until

WHITE_IO = ("--device", "white-io,card1=one.mcr")


@pytest.fixture
def sniff():
    """Starts jvsctl sniff, and returns once it listens."""
    processes = []

    def start(*arguments, **options):
        processes.append(subprocess.Popen([JVSCTL, "sniff", *map(str, arguments)], text=True,
                                          stdout=subprocess.PIPE, stderr=subprocess.PIPE, **options))
        assert "listening" in processes[-1].stderr.readline()
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.communicate()


@pytest.fixture
def line():
    """A pty: our end, and the name of the other."""
    ours, theirs = pty.openpty()
    yield ours, os.ttyname(theirs)
    os.close(ours)
    os.close(theirs)


def stop(process):
    process.send_signal(signal.SIGINT)
    output = process.stdout.read()
    assert process.wait(PATIENCE) == 0, process.stderr.read()
    return output


def test_sniff_hears_a_port_and_never_transmits(sniff, line):
    ours, port = line
    process = sniff("--port", port, "--json", "-w", "heard.pcap")
    for at in range(0, len(RAW), 7):
        os.write(ours, RAW[at:at + 7])
    frames = [json.loads(process.stdout.readline()) for _ in BOOT]
    assert stop(process) == ""
    assert contents(frames) == BOOT and frames[3]["delay_us"] is not None
    assert decode("heard.pcap") == frames
    assert not select.select([ours], [], [], 0)[0]


def test_silence_shows_a_missing_reply(sniff, line):
    process = sniff("--port", line[1])
    os.write(line[0], WIRES[4])
    assert "IOIDENT: who are you? (no reply)" in process.stdout.readline()


def test_sniff_follows_jvs_dash(sniff, line):
    process = sniff("--port", line[1])
    for wire, baud in (frame(0xFF, b"\xf2\x02"), "3000000"), (bytes(20), "115200"):
        os.write(line[0], wire)
        process.stdout.readline()
        assert run("stty", "-F", line[1], "speed").stdout.strip() == baud


@pytest.mark.parametrize("way", ["pty:{bus}", "{bus}", "no port"])
def test_sniff_takes_no_byte_from_a_virtual_bus(sniff, jvsd, way):
    daemon = jvsd("--device", "generic")
    place = ("--socket", daemon.socket) if way == "no port" else ("--port", way.format(bus=daemon.bus))
    process = sniff(*place, "--json")
    wire = daemon.wire().enumerate()
    replies = [wire.ask("20 01 01") for _ in range(30)]
    frames = parse(stop(process))
    assert replies == ["01 01 00 00"] * 30
    assert contents(frames)[3:] == [(1, b"\x20\x01\x01"), (0, b"\x01\x01\x00\x00")] * 30
    daemon.stop()
    assert not list(daemon.bus.parent.glob("bus*"))


def test_sniff_taps_the_daemon_that_holds_a_port(sniff, jvsd, line):
    daemon = jvsd("--device", "generic", port=line[1])
    process = sniff("--port", line[1], "--socket", daemon.socket)
    os.write(line[0], WIRES[2])
    assert "offer address 1" in process.stdout.readline() and "took address 1" in process.stdout.readline()


def test_a_late_listener_knows_the_boards(sniff, jvsd):
    daemon = jvsd(*WHITE_IO)
    wire = daemon.wire().enumerate()
    wire.ask("10")
    process = sniff("--socket", daemon.socket, "--changes", "-w", "late.pcap")
    for _ in range(5):
        wire.ask("71")
    assert stop(process).count("STATUS") == 1
    assert [one["text"] for one in decode("late.pcap")] == ["STATUS: status?", "ready"] * 5


def test_the_traffic_requests(jvsd):
    daemon = jvsd(*WHITE_IO)
    wire = daemon.wire().enumerate()
    with Client(daemon.socket) as client:
        assert client.request("traffic")["ok"]
        wire.ask("71")
        wire.ask("71")
        frames = [client.read() for _ in range(4)]
    assert [(one["text"], one["repeat"]) for one in frames] == [
        ("STATUS: status?", False), ("ready", False), ("STATUS: status?", True), ("ready", True)]
    assert 0 < frames[0]["time"] <= frames[1]["time"] and frames[1]["delay_us"] >= 0
    Path("recent").write_bytes(bytes.fromhex(daemon.request("traffic.pcap")["data"]))
    assert contents(decode("recent")) == [BOOT[0], *BOOT[2:4], *contents(frames)]


def flood(daemon, count):
    """Requests for a node that is not there, as fast as the daemon takes them. Returns their size."""
    data = frame(9, b"\x34\xf0" + bytes(240)) * count
    before = daemon.status()["counters"]["bytes"]
    with open(daemon.bus, "wb", opener=lambda path, _: os.open(path, os.O_WRONLY | os.O_NOCTTY)) as bus:
        bus.write(data)
    wait_until(lambda: daemon.status()["counters"]["bytes"] == before + len(data))
    return len(data)


def test_recent_traffic_is_bounded_and_still_knows_the_boards(jvsd):
    daemon = jvsd(*WHITE_IO)
    wire = daemon.wire().enumerate()
    wire.ask("10")
    for _ in range(8):
        flood(daemon, 600)
    wire.ask("71")
    Path("recent").write_bytes(bytes.fromhex(daemon.request("traffic.pcap")["data"]))
    assert 1 << 19 < Path("recent").stat().st_size < 1.1 * (1 << 20)
    assert [one["text"] for one in decode("recent", "--node", "1")] == ["STATUS: status?", "ready"]


def test_capture_has_everything_up_to_the_end(jvsd):
    daemon = jvsd("--device", "generic", "--capture", "all.pcap")
    wire = daemon.wire().enumerate()
    os.write(wire.fd, b"\x55\xaa")
    wire.ask("11")
    assert daemon.status()["capture"]["dropped_bytes"] == 0
    assert daemon.stop() == 0
    frames = decode("all.pcap")
    assert contents(frames) == [BOOT[0], *BOOT[2:4], (1, b"\x11"), (0, b"\x01\x01\x13")]
    assert frames[3]["stray_bytes"] == 2


def test_a_stalled_disk_costs_only_counted_drops(jvsd):
    os.mkfifo("stalled")
    daemon = jvsd("--device", "generic", "--capture", "stalled")
    while daemon.status()["capture"]["dropped_bytes"] == daemon.status()["traffic"]["dropped_bytes"]:
        flood(daemon, 1000)
    wire = daemon.wire().enumerate()
    assert wire.ask("11") == "01 01 13"

    with open("stalled", "rb") as fifo:
        copy = threading.Thread(target=lambda: Path("copy.pcap").write_bytes(fifo.read()))
        copy.start()
        wait_until(lambda: daemon.status()["capture"]["written_bytes"] > 3 << 20)
        wire.ask("11")
        status = daemon.status()
        daemon.stop()
        copy.join()
    summary = json.loads(jvsctl("decode", "--stats", "--json", "copy.pcap").stdout)
    assert summary["errors"]["lost_bytes"] == status["capture"]["dropped_bytes"] > 0
    assert summary["bytes"] + summary["errors"]["lost_bytes"] == status["counters"]["bytes"] + 6 + 2 * 7


def test_a_full_disk_ends_the_capture_and_nothing_else(jvsd):
    daemon = jvsd("--device", "generic", "--capture", "/dev/full")
    daemon.wait_for_log("No space left")
    assert daemon.wire().enumerate().ask("11") == "01 01 13"
    assert daemon.status()["capture"]["dropped_bytes"] == 6 + 6 + 6 + 5 + 7
    assert "No space left" in daemon.ctl("status").stdout


def test_capture_refuses_a_file_that_is_something_else():
    Path("scores.mcr").write_bytes(b"MC" + bytes(200))
    done = run(JVSD, "--port", "pty:bus", "--socket", "socket", "--state-dir", "state", "--device", "generic",
               "--capture", "scores.mcr", code=1)
    assert "not a pcap file" in done.stderr and Path("scores.mcr").stat().st_size == 202


def test_a_quiet_bus_wakes_no_thread(jvsd):
    daemon = jvsd("--device", "generic", "--capture", "all.pcap")
    daemon.wire().enumerate()

    def wakeups():
        return [line for task in sorted(Path(f"/proc/{daemon.process.pid}/task").iterdir())
                for line in (task / "status").read_text().splitlines() if "ctxt_switches" in line]

    def stays_asleep():
        before = wakeups()
        select.select([], [], [], 0.3)
        return wakeups() == before

    wait_until(stays_asleep, "every thread to stay asleep")


def test_send_explains_vendor_commands_and_leaves_their_reply_to_be_retransmitted(jvsd):
    daemon = jvsd("--device", "master-calendar,area=JA")
    assert "took address 1" in jvsctl("send", "--port", daemon.bus, "FF", "F1 01").stdout
    shown = jvsctl("send", "--port", daemon.bus, "--timeout", 5000, 1, "71 FF FF 01").stdout
    assert "read the area" in shown and "area JA" in shown and "01 01 00" in shown
    again = json.loads(jvsctl("send", "--port", daemon.bus, "--timeout", 5000, "--json", 1, "2F").stdout)
    assert again["payload"] == "010100"
    refused = jvsctl("send", "--port", daemon.bus, "--timeout", 5000, 1, "6F", code=1).stdout
    assert "unknown command" in refused


def replay(daemon, file, *flags, **options):
    return jvsctl("replay", file, "--port", daemon.bus, "--timeout", 5000, *flags, **options)


def test_replay_shows_where_replies_differ(jvsd):
    Path("boot").write_bytes(timed_pcap(WIRES[2:12]))
    jvsctl("decode", "boot", "--save-profile", "clone.toml")
    daemon = jvsd("--device", "./clone.toml")
    daemon.request("set", inputs={"p1.start": 1, "p1.button1": 1})
    assert replay(daemon, "boot", code=1).stdout.splitlines() == [
        "request 5 to node 1: SWINP: read 2 players of 2 bytes; COININP: read 2 coin slots",
        "  capture: coin 1 = 3, coin 2 = 0",
        "  port:    coin 1 = 0, coin 2 = 0",
        "5 requests: 4 answered as in the capture, 1 differently"]
    replay(daemon, "boot", "--ignore", "COININP")
    daemon.request("coin", slot=1, count=3)
    assert parse(replay(daemon, "boot", "--json").stdout) == [
        {"requests": 5, "same": 5, "different": 0, "unchecked": 0}]


def test_replay_enumerates_for_a_capture_that_begins_later(jvsd):
    Path("polls").write_bytes(frame(1, b"\x11") + frame(0, b"\x01\x01\x13") + frame(2, b"\x11") + WIRES[3])
    done = jvsctl("replay", "polls", "--port", jvsd("--device", "generic").bus, "--timeout", 400, code=1)
    assert "given addresses" in done.stderr
    assert "port:    no reply\n2 requests: 1 answered as in the capture, 1 differently" in done.stdout


def test_our_board_replays_like_the_real_one(jvsd, samples):
    daemon = jvsd("--device", "naomi-converter-98701")
    capture = samples / "captures/naomi-converter-98701.hex"
    shown = replay(daemon, capture, "--ignore", "ANLINP,SWINP,COININP").stdout
    assert "741 answered as in the capture, 0 differently" in shown
