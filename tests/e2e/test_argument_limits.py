"""Values on the command line, at their limits and past them, under the caps."""

import os

import pytest

from caps import CAPS, DAEMON, NO_PORT, TAKEN, case, check_end, make, run_capped
from harness import JVSCTL, wait_until
from pty_board import Pty

BOARD = *DAEMON, "--device", "generic"
NO_SOCKET = "--socket", "missing"
NO_DAEMON = 1, "no jvsd listens"
LONG = "x" * 100_000  # Linux passes at most 128 KiB in one argument


def with_value(command, value):
    return [word.replace("@", str(value)) for word in command]


@pytest.mark.parametrize("command, most, taken", [
    case("reply gap", (*BOARD, "--reply-gap=@"), 100_000, TAKEN),
    case("priority", (*BOARD, "--priority=@"), 99, TAKEN),
    case("host timeout", (*BOARD, "--host-timeout=@"), 3600, TAKEN),
    case("players", (*DAEMON, "--device=generic,players=@"), 251, TAKEN),
    case("eject after", (*DAEMON, "--device=white-io,eject-after=@"), 3600, TAKEN),
    case("main ID", (*DAEMON, "--device=master-calendar,main=@"), 99, TAKEN),
    case("sub ID", (*DAEMON, "--device=master-calendar,first-sub=@"), 9999, TAKEN),
    case("timeout", (JVSCTL, "scan", *NO_PORT, "--timeout=@"), 60_000, TAKEN),
    case("interval", (JVSCTL, "watch", *NO_PORT, "--interval=@"), 1000, TAKEN),
    case("seconds", (JVSCTL, "doctor", *NO_PORT, *NO_SOCKET, "--seconds=@"), 3600, (1, "")),
    case("coins", (JVSCTL, "coin", *NO_SOCKET, "1", "--count=@"), 16_383, NO_DAEMON),
    case("coin slot", (JVSCTL, "coin", *NO_SOCKET, "@"), 255, NO_DAEMON),
    case("device", (JVSCTL, "card", "eject", *NO_SOCKET, "1", "--device=@"), 31, NO_DAEMON),
])
def test_a_number_has_a_range(command, most, taken):
    check_end(with_value(command, most), *taken)
    for value in most + 1, 2**64 + 1:  # which would wrap to 1
        check_end(with_value(command, value), 2, f" to {most}")


@pytest.mark.parametrize("command, item, most, taken, words", [
    case("devices", DAEMON, "--device=konami-windy2", 31, TAKEN, "at most 31 devices"),
    case("outputs", BOARD, "--output=out1=rumble:1", 128, TAKEN, "at most 128 outputs"),
    case("dead zones", BOARD, "--dead-zone=0.1", 8, TAKEN, "at most 8 players"),
    case("single flags", BOARD, "--priority=1", 1, TAKEN, "only once"),
    case("bytes", (JVSCTL, "send", *NO_PORT, "1"), "10", 254, TAKEN, "1 to 254 bytes"),
])
def test_a_list_has_a_length(command, item, most, taken, words):
    check_end((*command, *[item] * most), *taken)
    check_end((*command, *[item] * (most + 1)), 2, words)
    check_end((*command, *[item] * 2000), 2, "at most 256 times" if "at most" in words else words)


@pytest.mark.parametrize("command, words", [
    case("switch lines", (*BOARD, *["--layout-switch=none"] * 5), "at most 4 lines"),
    case("stray words", (*BOARD, *["x"] * 50_000), "unexpected argument 'x'"),
    case("inputs", (*BOARD, *[f"--input={n}" for n in range(1000)]), "at most"),
    case("switches", (*DAEMON, *["--device=generic,players=251,switches=255"] * 31), "at most"),
    case("options", (*DAEMON, "--device=generic" + "".join(f",{n:x}" for n in range(25_000))), "at most"),
])
def test_too_many_are_refused(command, words):
    check_end(command, 2, words)


@pytest.mark.parametrize("command, code, words", [
    case("profile", (*DAEMON, "--device=@"), 2, "neither a shipped profile nor a file"),
    case("key", (*DAEMON, "--device=generic,@=1"), 2, "unknown key"),
    case("zone", (*DAEMON, "--device=master-calendar,zone=@"), 2, "not a time zone"),
    case("layout", (*BOARD, "--layout=@"), 2, "there is no layout"),
    case("number", (*BOARD, "--priority=@"), 2, "0 to 99"),
    case("path", (*BOARD, "--config=@"), 1, "File name too long"),
    case("flag", (*BOARD, "--@"), 2, "unknown flag"),
    case("command", (JVSCTL, "@"), 2, "unknown command"),
    case("card", (JVSCTL, "card", "ls", "@"), 1, "File name too long"),
])
def test_a_long_word_gets_a_short_refusal(command, code, words):
    check_end(with_value(command, LONG), code, words)


def test_a_socket_path_has_107_bytes():
    check_end((JVSCTL, "status", "--socket", "x" * 107), *NO_DAEMON)
    for command in (JVSCTL, "status"), BOARD:
        check_end((*command, "--socket", "x" * 108), 2, "the limit is 107 bytes")


def test_sniff_takes_only_the_speeds_of_jvs(folder):
    with Pty(folder / "port"):
        for baud in -1, 0, 3_000_001:
            check_end((JVSCTL, "sniff", "--port", "port", f"--baud={baud}"), 2, "JVS runs at")


def test_set_takes_256_inputs(jvsd):
    daemon = jvsd("--device", "generic,misc-switches=300", prefix=CAPS)
    command = [JVSCTL, "set", "--socket", daemon.socket, *[f"misc{n}=1" for n in range(1, 257)]]
    check_end((*command, "misc257=1"), 2, "256")
    assert not daemon.status()["devices"][0]["inputs"]["misc1"]
    run_capped(*command)
    assert daemon.status()["devices"][0]["inputs"]["misc256"]


def test_the_33rd_controller_is_left_alone(jvsd):
    pipes = [f"pad{number}" for number in range(33)]
    make(dict.fromkeys(pipes, os.mkfifo))
    make({"mine/pad.toml": 'player = 1\nmatch.name = "pad*"\nmap.BTN_SOUTH = "button1"'})
    daemon = jvsd("--device", "generic", "--controller-dir", "mine", *[f"--input={pipe}" for pipe in pipes],
                  prefix=CAPS)
    daemon.wait_for_log("and 32 devices")
    wait_until(lambda: len(daemon.status()["controllers"]) == 32, "32 controllers")
