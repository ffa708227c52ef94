"""What may go on for ever keeps memory flat, and what should end does so, under the caps."""

import contextlib
import functools
import json
import os
import random
import select
import socket
import struct
import subprocess
import threading

import pytest

from caps import CAPS, MIB, SANITIZED, case, check_end, make, memory, run_capped
from captures import RAW, WIRES, pcap, timed_pcap
from cardmaker import Card
from harness import JVSCTL, PATIENCE, frame, wait_until
from pty_board import OneBoard, Pty, PtyBoard, reply

NOISE = random.Random(1).randbytes(MIB)


@functools.cache
def novel_frames(turn):
    """Half a MiB of requests, no two alike, so that whatever remembers them all grows."""
    return b"".join(frame(1, b"\x15" + f"{turn} {number}".encode().ljust(100, b".") + b"\0")
                    for number in range(5000))


def pour(fd, data, duplex=False):
    """Writes all of it. What comes back on a duplex line is thrown away."""
    os.set_blocking(fd, False)
    rest = memoryview(data)
    while rest:
        readable, writable, _ = select.select([fd] if duplex else [], [fd], [], PATIENCE)
        assert readable or writable, "it has stopped reading"
        with contextlib.suppress(BlockingIOError):
            if readable:
                os.read(fd, MIB)
            if writable:
                rest = rest[os.write(fd, rest[:65536]):]


def check_flat(process, fd, piece, duplex=False):
    """`piece(turn)` is the next part of the stream. Once buffers have filled, 8 MiB more leave little."""
    sizes, turn = [], 0
    for amount in 2 * MIB, 8 * MIB:
        while amount > 0:
            data = piece(turn)
            pour(fd, data, duplex)
            amount, turn = amount - len(data), turn + 1
        sizes.append(memory(process))
    assert SANITIZED or sizes[1] - sizes[0] < 4 * MIB, sizes


@contextlib.contextmanager
def running(*arguments):
    with subprocess.Popen([*CAPS, JVSCTL, *map(str, arguments)], stdin=subprocess.PIPE,
                          stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, bufsize=0) as process:
        try:
            yield process
        finally:
            process.kill()


PACKETS = timed_pcap(WIRES * 500)


@pytest.mark.parametrize("flags, piece", [
    case("zeros", [], lambda turn: bytes(MIB) if turn else RAW),
    case("noise", ["--stats"], lambda turn: NOISE),
    case("new frames as changes", ["--changes"], novel_frames),
    case("new frames as a story", ["--story"], novel_frames),
    case("new frames to a file", ["--stats", "-w", "copy.pcap"], novel_frames),
    case("pcap", ["--stats"], lambda turn: PACKETS[len(pcap([])) if turn else 0:]),
    case("lines of hex", ["--stats"], lambda turn: (RAW.hex(" ") + "\n").encode() * 1000),
    case("one line of hex", ["--stats"], lambda turn: (RAW.hex(" ") + " ").encode() * 1000),
])
def test_decode_reads_a_pipe_without_an_end(flags, piece):
    with running("decode", "-", *flags) as process:
        check_flat(process, process.stdin.fileno(), piece)
        process.stdin.close()
        assert process.wait(PATIENCE) == 0, process.stderr.read()


BUS_STREAMS = [
    case("noise", lambda turn: NOISE),
    case("new frames", novel_frames),
]


@pytest.mark.parametrize("piece", BUS_STREAMS)
def test_sniff_hears_a_bus_without_an_end(folder, piece):
    with Pty(folder / "port") as port, running("sniff", "--port", "port", "--changes") as process:
        assert b"listening" in process.stderr.readline()
        check_flat(process, port.wire.fd, piece)


@pytest.mark.parametrize("piece", BUS_STREAMS)
def test_jvsd_hears_a_bus_without_an_end(jvsd, piece):
    daemon = jvsd("--device", "generic", "--priority", "0", prefix=CAPS)
    wire = daemon.wire().enumerate()
    check_flat(daemon.process, wire.fd, piece, duplex=True)
    heard = bytearray()

    def answers():
        with contextlib.suppress(BlockingIOError):
            wire.send(1, "11")
        with contextlib.suppress(BlockingIOError):
            heard.extend(os.read(wire.fd, MIB))
        return reply("01 01 13") in heard

    wait_until(answers, "an answer")
    assert len(daemon.log.splitlines()) < 20


def test_a_controller_may_never_end_its_report(jvsd):
    os.mkfifo("pad")
    with open("pad", "r+b", buffering=0) as pad:
        daemon = jvsd("--device", "generic", "--input", "pad", prefix=CAPS)
        scan_code = struct.pack("llHHi", 0, 0, 4, 4, 1)
        # Kept, an event would take a third of its size, so more are needed.
        check_flat(daemon.process, pad.fileno(), lambda turn: scan_code * (MIB if turn else 100_000))


def test_watch_passes_over_a_line_without_an_end(jvsd):
    daemon = jvsd("--device", "generic")
    with daemon.events() as events, running("watch", "--port", daemon.bus, "--timeout", "5000") as process:
        check_flat(process, process.stdin.fileno(), lambda turn: b"x" * MIB)
        pour(process.stdin.fileno(), b"\n" + b"out1=1".ljust(1025) + b"\n" + b"out2=1".ljust(1024) + b"\n")
        assert events.next_event("output", value=1)["name"] == "out2"
        assert b"more than 1024 bytes" in process.stderr.readline()


def test_an_answer_without_an_end_is_no_yes(jvsd):
    make({"new": Card()})
    daemon = jvsd("--device", "white-io,card1=old")
    with open("/dev/zero") as zeros:
        check_end((JVSCTL, "573", "write-card", "--port", daemon.bus, "--timeout", "5000", "1", "new"), 1,
                  "left as it was", stdin=zeros)


@contextlib.contextmanager
def in_the_background(step):
    """Repeats the step until the block ends."""
    done = threading.Event()

    def repeat():
        while not done.is_set():
            step()

    thread = threading.Thread(target=repeat)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def babble(fd):
    os.set_blocking(fd, False)
    with contextlib.suppress(BlockingIOError, ConnectionError):
        if select.select([], [fd], [], 0.02)[1]:
            os.write(fd, b"U" * 65536)


@pytest.mark.parametrize("command, words", [
    case("scan", ["scan"], "no board answered"),
    case("send", ["send", "1", "10"], "from node 01"),
])
def test_a_host_gives_up_on_a_bus_that_never_falls_silent(folder, command, words):
    with Pty(folder / "port") as port, in_the_background(lambda: babble(port.wire.fd)):
        check_end((JVSCTL, *command, "--port", "port"), 1, words)


def test_a_chain_that_takes_every_address_gets_31(folder):
    def answer(node, request):
        return b"" if request == "F0 D9" else reply("01 01" + OneBoard().data.get(request, ""))

    with PtyBoard(folder / "port", answer) as chain:
        done = run_capped(JVSCTL, "scan", "--json", "--port", "port", "--timeout", "10000")
    assert len(json.loads(done.stdout)["nodes"]) == 31
    assert max(request for request in chain.heard if request.startswith("F1")) == "F1 1F"


def test_jvsctl_gives_up_on_an_answer_without_an_end():
    with socket.socket(socket.AF_UNIX) as listener:
        listener.bind("socket")
        listener.listen()
        listener.settimeout(PATIENCE)
        with running("status", "--socket", "socket") as process, listener.accept()[0] as client:
            with in_the_background(lambda: babble(client.fileno())):
                assert process.wait(PATIENCE) == 1
            assert b"at most" in process.stderr.read()
