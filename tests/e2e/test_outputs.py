"""Outputs wired to rumble. The motor itself is in test_controllers_vm.py."""

import pytest

from harness import JVSD, run, wait_until

WIRES = ["out2=rumble:1", "AOUT1 = Rumble:2, strength=0.5", "1:hopper1=rumble:3"]


def start(jvsd, *arguments):
    outputs = [f"--output={wire}" for wire in WIRES]
    daemon = jvsd("--device", "generic", "--detect", "none", *outputs, *arguments)
    return daemon, daemon.wire().enumerate()


def levels(daemon):
    return [wire["level"] for wire in daemon.status()["wires"]]


def turn_on(daemon, wire):
    """Talks on while it waits, as a host does."""
    assert wire.ask("32 01 40 33 01 33 33 31 01 00 02") == "01 01 01 01"
    wait_until(lambda: wire.ask("31 01 00 01") and levels(daemon) == [1, 0.2, 1], "the outputs to come on")


def test_wires_follow_the_host_and_go_off_at_a_reset(jvsd):
    daemon, wire = start(jvsd, "--host-timeout", "0")
    assert levels(daemon) == [0, 0, 0]
    turn_on(daemon, wire)
    wire.ask("32 01 80 36 01 FF FF")
    wait_until(lambda: levels(daemon) == [0, 0.2, 0])
    turn_on(daemon, wire)
    wire.enumerate()
    wait_until(lambda: wire.ask("20 01 01") and levels(daemon) == [0, 0, 0], "the reset")


def test_wires_go_off_when_the_host_falls_silent(jvsd):
    daemon, wire = start(jvsd, "--host-timeout", "1")
    with daemon.events() as events:
        wire.ask("32 01 40 33 01 33 33 31 01 00 02")
        events.next_event("output", name="hopper1", value=2)
        events.next_event("silent")
    wait_until(lambda: levels(daemon) == [0, 0, 0], "the outputs to go off")


def test_wires_follow_devices_that_are_replaced(jvsd):
    daemon, wire = start(jvsd, "--host-timeout", "0")
    turn_on(daemon, wire)
    daemon.request("devices.set", devices=["naomi-converter-98701", "sega-837-13551"])
    assert [one["device"] for one in daemon.status()["wires"]] == [2, None, None]
    assert levels(daemon) == [0, 0, 0]
    wire.enumerate(2).ask("32 01 40")
    wait_until(lambda: levels(daemon) == [1, 0, 0])


@pytest.mark.parametrize("setting, message", [
    ("out1", "write out1=gpio:GPIO17 or out1=rumble:1"),
    ("out25=rumble:1", "there is no output 'out25' on generic"),
    ("aot1=rumble:1", "did you mean 'aout1'?"),
    ("2:out1=rumble:1", "there is no device 2"),
    ("out1=rumbel:1", "did you mean 'rumble'?"),
    ("out1=rumble:9", "give a whole number from 1 to 8"),
    ("out1=rumble:1,invert", "rumble has one option"),
    ("out1=gpio:17,invret", "did you mean 'invert'?"),
    ("out1=gpio:", "a GPIO line is CHIP:LINE or LINE"),
])
def test_bad_wires_are_refused(setting, message):
    done = run(JVSD, "--port", "pty:bus", "--device", "generic", "--output", setting, code=2)
    assert message in done.stderr
