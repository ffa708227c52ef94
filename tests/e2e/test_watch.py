"""jvsctl watch. Its gamepads are in test_vm_serial.py."""

import os
import select
import signal
import subprocess

import pytest

from harness import jvsctl, wait_until
from pty_board import OneBoard, Pty, PtyBoard
from watching import Watch

# So that a busy machine is not taken for a power cut.
TIMEOUT = "--timeout", "5000"


def test_inputs_of_every_board_show_as_they_change(jvsd):
    daemon = jvsd("--device", "generic", "--device", "konami-windy2")
    daemon.request("coin", slot=2, count=3, device=1)
    with Watch(daemon.bus, "--json", *TIMEOUT) as watch:
        assert [node["address"] for node in watch.event("found", baud=115200)["nodes"]] == [2, 1]
        watch.event("input", node=2, name="coin2", value=3)
        watch.event("input", node=2, name="gun2.y", value=0x8000)  # the last that does not start at 0
        for node, name, value in (2, "analog3", 0xE0D0), (1, "p2.start", 1), (1, "p2.start", 0):
            daemon.request("set", inputs={f"{3 - node}:{name}": value})
            assert watch.event("input") == {"event": "input", "node": node, "name": name, "value": value}
        assert watch.stop() == 0


@pytest.mark.parametrize("other, baud", [
    ("generic,dash", 3_000_000), ("generic,dash,dash-speeds=3", 1_000_000), ("generic", 115200)])
def test_dash_takes_the_highest_speed_of_all_boards_and_gives_it_back(jvsd, other, baud):
    daemon = jvsd("--device", "generic,dash", "--device", other)
    with Watch(daemon.bus, "--json", "--dash", *TIMEOUT) as watch:
        assert watch.event("found")["baud"] == daemon.status()["baud"] == baud
        daemon.request("set", inputs={"test": 1})
        watch.event("input", name="test")
        assert watch.stop() == 0
    wait_until(lambda: daemon.status()["baud"] == 115200)


def test_plain_lines_in_a_pipe(jvsd):
    daemon = jvsd("--device", "generic")
    with Watch(daemon.bus, *TIMEOUT, stdin=subprocess.DEVNULL) as watch:
        watch.expect("node 1: libjvs;Generic I/O")
        daemon.request("set", inputs={"p1.start": 1, "analog1": 0x1234})
        watch.expect("node 1: p1.start = 1")
        watch.expect("node 1: analog1 = 0x1234")


def test_panel_on_a_terminal_is_drawn_and_the_terminal_restored(jvsd, folder):
    daemon = jvsd("--device", "generic")
    screen = bytearray()

    def shows(text):
        if select.select([terminal.wire.fd], [], [], 0)[0]:
            screen.extend(os.read(terminal.wire.fd, 4096))
        return text in screen

    plain = {**os.environ, "TERM": "vt100", "NO_COLOR": "1"}
    with (Pty(folder / "terminal") as terminal,
          Watch(daemon.bus, *TIMEOUT, stdout=terminal.far, env=plain) as watch):
        daemon.request("set", inputs={"p2.up": 1, "analog1": 0x1234, "analog2": 0})
        for text in b"\x1b[1H\x1b[Knode 1: libjvs", b"on     p2.up", b"analog 0x1234 0x0000":
            wait_until(lambda: shows(text), text)
        assert watch.stop() == 0
        wait_until(lambda: shows(b"\x1b[r"), "the scrolling region to end")


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_outputs_are_set_and_turned_off_at_the_end(jvsd, how):
    daemon = jvsd("--device", "generic", "--device", "generic", "--host-timeout", "0")
    with daemon.events() as events, Watch(daemon.bus, *TIMEOUT, "out10=1", "1:aout2=0x8000") as watch:
        events.next_event("output", device=1, name="out10", value=1)
        events.next_event("output", device=2, name="aout2", value=0x8000)
        watch.type(b"display=HI\\nTHERE\n")
        rows = events.next_event("output", device=1, name="display")["value"]
        assert [row.rstrip() for row in rows] == ["HI", "THERE"]
        assert watch.stop(how) == 0
        events.next_event("output", device=1, name="out10", value=0)
        events.next_event("output", device=2, name="aout2", value=0)


def test_outputs_are_turned_off_when_the_reader_of_a_pipe_leaves(jvsd):
    daemon = jvsd("--device", "generic", "--host-timeout", "0")
    with daemon.events() as events, Watch(daemon.bus, *TIMEOUT, "out1=1", stdout=subprocess.PIPE) as watch:
        events.next_event("output", name="out1", value=1)
        watch.process.stdout.close()
        daemon.request("set", inputs={"test": 1})
        events.next_event("output", name="out1", value=0)


def test_bad_typed_lines_are_warned_of_and_watching_goes_on(jvsd):
    daemon = jvsd("--device", "generic")
    with daemon.events() as events, Watch(daemon.bus, *TIMEOUT) as watch:
        watch.type(b"\xef\xbb\xbfOUT1 = on\r\n\r\nout25=1\nlamp\x1b=1\n" + b"x" * 5000 + b"\nout2=1")
        watch.process.stdin.close()
        for text in "no output 'out25' on any board", "is not an output":
            watch.expect_warning(text)
        events.next_event("output", name="out1", value=1)
        events.next_event("output", name="out2", value=1)


@pytest.mark.parametrize("setting, words", [
    ("out1", "has no value"), ("out0=1", "not an output"), ("out1=2", "give 0 or 1"),
    ("aout1=65536", "give 0 to 0xFFFF"), ("32:out1=1", "not a node"), ("display=é", "printable ASCII"),
])
def test_bad_output_is_refused_before_the_port_is_touched(setting, words):
    assert words in jvsctl("watch", "--port", "nowhere", setting, code=2).stderr


def test_output_that_the_board_lacks_is_refused(jvsd):
    daemon = jvsd("--device", "konami-windy2")
    done = jvsctl("watch", "--port", daemon.bus, *TIMEOUT, "1:aout1=1", code=2)
    assert "no output 'aout1' on node 1" in done.stderr


def test_board_is_found_again_after_a_power_cycle_and_its_outputs_restored(folder):
    board = OneBoard()
    board.data |= {"14": "01 01 08 00 12 08 00 00 00", "32 01 80": ""}
    with PtyBoard(folder / "port", lambda *_: b"") as port, Watch(port.link, "--json", "out1=1") as watch:
        watch.expect_warning("no board answers")
        port.answer = board
        watch.event("found")
        wait_until(lambda: "32 01 80" in port.heard)
        board.address, board.data["20 01 01"] = None, "00 80"
        watch.event("lost")
        watch.event("found")
        watch.event("input", name="p1.start", value=1)
        assert port.heard.count("32 01 80") >= 2


def test_port_is_opened_again_and_other_boards_are_taken_on(jvsd):
    daemon = jvsd("--device", "generic")
    with Watch(daemon.bus, "--json", *TIMEOUT) as watch:
        watch.event("found")
        daemon.stop(signal.SIGKILL)
        watch.event("lost")
        watch.expect_warning("went away")
        daemon = jvsd("--device", "konami-windy2")
        assert "Windy2" in watch.event("found")["nodes"][0]["ident"]
        daemon.request("set", inputs={"test": 1})
        watch.event("input", name="test", value=1)
