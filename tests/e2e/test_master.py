"""The master's role, through jvsctl scan and send."""

import json

import pytest

from harness import jvsctl, wait_until
from pty_board import OneBoard, PtyBoard

# Long enough for a busy machine. Only a bus without sense makes a scan wait it out.
TIMEOUT = "--timeout", "5000"


def scan(port, *arguments):
    return json.loads(jvsctl("scan", "--port", port, "--json", *arguments).stdout)


def test_scan_gives_the_last_device_address_1_and_stops_at_sense(jvsd):
    daemon = jvsd("--device", "generic", "--device", "konami-windy2", "--device", "sega-837-13551")
    found = scan(f"pty:{daemon.bus}", *TIMEOUT)
    assert [(node["address"], node["ident"].split(";")[0]) for node in found["nodes"]] == [
        (1, "SEGA ENTERPRISES,LTD."), (2, "KONAMI CO.,LTD."), (3, "libjvs")]
    assert found["sense"] == "addressed"
    assert [device["address"] for device in daemon.status()["devices"]] == [3, 2, 1]


def test_scan_finds_31_devices(jvsd):
    daemon = jvsd(*["--device", "konami-windy2"] * 31)
    assert [node["address"] for node in scan(daemon.bus, *TIMEOUT)["nodes"]] == list(range(1, 32))


def test_scan_without_sense_through_an_adapter_that_echoes(folder):
    with PtyBoard(folder / "port", OneBoard(b"Maker;\x1b[2JBoard"), echo=True) as board:
        text = jvsctl("scan", "--port", board.link).stdout
    assert "node 1: Maker;" in text and "node 2" not in text and "\x1b" not in text
    assert board.heard[:3] == ["F0 D9", "F0 D9", "F1 01"]


def test_scan_of_a_silent_bus_says_what_to_check(folder):
    with PtyBoard(folder / "port", lambda *_: b"") as board:
        assert "check its power" in jvsctl("scan", "--port", board.link, code=1).stderr


@pytest.mark.parametrize("echo", [False, True])
def test_damaged_reply_to_a_coin_command_is_asked_for_again(folder, echo):
    sound = OneBoard()
    sound.address = 1

    def damaging(node, request):
        wire = sound(node, request)
        return wire if request == "2F" else wire[:-1] + b"\x00"

    with PtyBoard(folder / "port", damaging, echo) as board:
        jvsctl("send", "--port", board.link, *TIMEOUT, "01", "30", "01", "00", "01")
    assert board.heard == ["30 01 00 01", "2F"]


def test_unanswered_coin_command_is_not_sent_again(folder):
    with PtyBoard(folder / "port", lambda *_: b"") as board:
        done = jvsctl("send", "--port", board.link, "01", "30", "01", "00", "01", code=1)
        wait_until(lambda: board.heard)
    assert "may have run" in done.stderr
    assert board.heard == ["30 01 00 01"]


def test_dash_is_taken_up_only_on_request_and_left_at_the_end(folder):
    fast = OneBoard()
    fast.data |= {"13": "20", "D0": "05"}
    with PtyBoard(folder / "port", fast) as board:
        scan(board.link)
        assert not [request for request in board.heard if request.startswith("F2")]
        scan(board.link, "--dash")
        wait_until(lambda: board.heard[-1] == "F2 00", "the return to 115200")
    assert "F2 02" in board.heard
