"""Opening a port, and keeping it. test_vm_serial.py does the same with a real driver."""

import os
import signal
import termios
import time

import pytest

from harness import JVSCTL, JVSD, jvsctl, run, wait_until
from pty_board import Pty


@pytest.fixture(params=["jvsd", "jvsctl"])
def refusal(request, folder):
    """What either program says of a port that it cannot have."""
    command = {"jvsd": [JVSD, "--device", "generic", "--socket", folder / "refused"],
               "jvsctl": [JVSCTL, "scan"]}
    return lambda port, prefix=(): run(*prefix, *command[request.param], "--port", port, code=1).stderr


def connected(daemon):
    return daemon.status()["port"]["connected"]


def test_missing_port(refusal, folder):
    assert "port nowhere does not exist; plug the adapter in" in refusal("nowhere")
    (folder / "dangling").symlink_to("nowhere")
    assert "port dangling does not exist" in refusal("dangling")


def test_what_is_no_port_is_refused_and_left_alone(refusal, folder):
    (folder / "file").write_text("scores")
    for port in "file", ".", "/dev/null":
        assert f"{port} is not a serial port" in refusal(port)
    assert (folder / "file").read_text() == "scores"


def test_busy_port_is_refused_and_its_owner_undisturbed(refusal, jvsd, folder):
    with Pty(folder / "port") as pty:
        jvsd("--device", "generic", port=pty.link)
        pty.wire.enumerate()
        assert f"port {pty.device} is busy: another program has it open" in refusal(pty.device)
        assert pty.wire.ask("11") == "01 01 13"


def test_forbidden_port(refusal, folder):
    as_anyone = ["setpriv", "--bounding-set=-dac_override", "--inh-caps=-all"] if os.geteuid() == 0 else []
    with Pty(folder / "port") as pty:
        os.chmod(pty.device, 0)
        assert "no permission to open port port; run as its owner" in refusal("port", as_anyone)


def test_port_is_made_raw_whatever_it_was(jvsd, folder):
    with Pty(folder / "port") as pty:
        run("stty", "-F", pty.device, "sane", "ixon", "istrip", "9600")
        (folder / "alias").symlink_to("port")
        port = jvsd("--device", "generic", port=folder / "alias").status()["port"]
        assert (port["device"], port["kind"], port["reply_gap_us"]) == (pty.device, "pty", 0)
        assert termios.tcgetattr(pty.far)[4:6] == [termios.B115200] * 2
        # XON, XOFF, CR, LF and Ctrl-C among them.
        assert pty.wire.enumerate().ask("11 13 32 03 0D 0A 03") == "01 01 13 01 10 01"


def test_reply_gap_is_kept_when_asked_for(jvsd):
    wire = jvsd("--device", "generic", "--reply-gap", "20000").wire().enumerate()
    start = time.monotonic()
    assert wire.ask("11") == "01 01 13"
    assert time.monotonic() - start >= 0.02


def test_port_that_goes_and_comes_back_keeps_addresses_and_coins(jvsd, folder):
    with Pty(folder / "port") as pty:
        daemon = jvsd("--device", "generic", "--device", "generic", port=pty.link)
        assert pty.wire.enumerate(2).ask("35 01 00 03", node=2) == "01 01"
        os.write(pty.wire.fd, b"\xe0\x01\x09\x20")  # the cable is pulled in mid-packet
    for count in 4, 5:
        wait_until(lambda: not connected(daemon))
        daemon.request("coin", slot=1, device=1)
        with Pty(folder / "port") as pty:
            wait_until(lambda: connected(daemon))
            assert pty.wire.ask("21 01", node=2) == f"01 01 00 {count:02X}"
            assert pty.wire.ask("21 01", node=1) == "01 01 00 00"
    assert "went away; waiting for it" in daemon.log


def test_link_to_a_pty_that_has_gone_is_not_followed_to_a_stranger(jvsd, folder):
    with Pty(folder / "port") as pty:
        daemon = jvsd("--device", "generic", port=pty.link)
    wait_until(lambda: not connected(daemon))
    with Pty(folder / "terminal") as stranger:
        if stranger.device != pty.device:
            pytest.skip("another program took the pty's number first")
        time.sleep(0.3)
        assert not connected(daemon)


def test_port_that_is_missing_at_the_start_can_be_waited_for(jvsd, folder):
    daemon = jvsd("--device", "generic", "--wait", port=folder / "port")
    assert not connected(daemon)
    with Pty(folder / "port") as pty:
        wait_until(lambda: connected(daemon))
        pty.wire.enumerate()


def test_virtual_bus_outlasts_its_hosts_and_goes_with_the_daemon(jvsd):
    daemon = jvsd("--device", "generic")
    jvsctl("scan", "--port", daemon.bus, "--timeout", 5000)
    assert daemon.wire().ask("11") == "01 01 13"
    second = run(JVSD, "--port", f"pty:{daemon.bus}", "--device", "generic", "--socket", "second", code=1)
    assert "is busy: another jvsd serves it" in second.stderr
    assert daemon.stop() == 0
    assert not list(daemon.bus.parent.glob("bus*"))
    assert "start 'jvsd --port pty:" in jvsctl("scan", "--port", f"pty:{daemon.bus}", code=1).stderr


def test_link_that_a_killed_daemon_left_is_refused_and_then_replaced(jvsd, folder):
    daemon = jvsd("--device", "generic")
    daemon.stop(signal.SIGKILL)
    with Pty(daemon.bus) as stranger:  # as when a new terminal gets the number
        assert "start 'jvsd --port pty:" in jvsctl("scan", "--port", daemon.bus, code=1).stderr
        assert stranger.wire.receive(timeout=0) is None
    jvsd("--device", "generic").wire().enumerate()


def test_virtual_bus_replaces_no_file(folder):
    (folder / "card").write_text("scores")
    assert "is not a virtual bus" in run(JVSD, "--port", "pty:card", "--device", "generic", code=1).stderr
    assert (folder / "card").read_text() == "scores"
    done = run(JVSD, "--port", "pty:no/bus", "--device", "generic", code=1)
    assert "no/bus" in done.stderr and "No such file or directory" in done.stderr


@pytest.mark.parametrize("flag, spec, code, words", [
    ("--sense", "rst", 2, "'rst' is not a sense output"),
    ("--sense", "cts", 2, "'cts' is not a sense output"),
    ("--downstream-sense", "rts", 2, "'rts' is not a sense input"),
    ("--sense", "rts,transistor", 2, "'transistor' is not an option"),
    ("--sense", "gpio:", 2, "a GPIO line is CHIP:LINE"),
    ("--sense", "", 2, "is not a sense output"),
    ("--sense", "RTS, Invert", 1, "has no rts line for sense"),
    ("--sense", "gpio:no-such-chip:1", 1, "no GPIO line 1 on no-such-chip"),
])
def test_bad_sense_line(flag, spec, code, words):
    assert words in run(JVSD, "--port", "pty:bus", "--device", "generic", flag, spec, code=code).stderr
