"""Ports, sense lines and watch's gamepads under Debian's kernel. Adapter 0 is wired to adapter 1."""

import fcntl
import json
import os
import select
import signal
import struct
import tempfile
import termios
from pathlib import Path

import pytest

import vm
from gpio_chip import LABEL, GpioChip
from harness import JVSD, Daemon, Wire, jvsctl, run, wait_until
from watching import Watch

pytestmark = pytest.mark.vm

# <linux/input-event-codes.h>
EV_KEY, EV_REL, EV_ABS = 1, 2, 3
BTN_SOUTH, BTN_SELECT, BTN_START, BTN_DPAD_LEFT, BTN_DPAD_RIGHT = 0x130, 0x13A, 0x13B, 0x222, 0x223
BTN_TRIGGER_HAPPY17, ABS_Z, REL_X = 0x2D0, 2, 0


def serve(*arguments, port=None, device="generic"):
    """A daemon that remembers nothing of earlier ones."""
    return Daemon(Path(tempfile.mkdtemp(dir="/run")), "--device", device, *arguments, port=port or vm.tty(0))


def refusal(port, *arguments, prefix=()):
    return run(*prefix, JVSD, "--port", port, "--device", "generic", "--socket", "/tmp/refused",
               "--state-dir", "/tmp/state", *arguments, code=1).stderr


def latency_timer(tty):
    return int(Path("/sys/class/tty", tty.name, "device/latency_timer").read_text())


def adapters():
    host = Wire.open(vm.tty(1))
    for port in "/dev/ttyUSB0", vm.by_id(0):
        Path("/sys/class/tty", vm.tty(0).name, "device/latency_timer").write_text("16")
        daemon = serve(port=port)
        assert daemon.status()["port"] == {
            "name": str(port), "connected": True, "device": str(vm.tty(0)), "kind": "usb", "has_sense": False,
            "reply_gap_us": 0, "latency_timer_ms": 1}
        assert latency_timer(vm.tty(0)) == 1
        assert "a real System 573" in daemon.log
        assert host.enumerate().ask("11 13 35 01 00 07") == "01 01 13 01 10 01"
        assert "is busy" in refusal(vm.by_id(0))

        # Whoever still has the old tty open makes the adapter come back under another name.
        squatter = os.open(vm.tty(0), os.O_RDWR | os.O_NOCTTY)
        old = vm.tty(0)
        vm.unplug(0)
        wait_until(lambda: not daemon.status()["port"]["connected"])
        new = vm.replug(0)
        os.close(squatter)
        assert new != old
        wait_until(lambda: daemon.status()["port"].get("device") == str(new))
        assert latency_timer(new) == 1
        assert host.ask("21 01") == "01 01 00 07"
        assert daemon.stop() == 0

    host.close()
    daemon = serve(device="generic,dash")
    with Watch(vm.tty(1), "--dash", "--json", "--timeout", "1000", "--interval", "100") as watch:
        watch.event("found", baud=3_000_000)
        assert [run("stty", "-F", vm.tty(end), "speed").stdout for end in (0, 1)] == ["3000000\n"] * 2
        assert watch.stop() == 0
    wait_until(lambda: run("stty", "-F", vm.tty(0), "speed").stdout == "115200\n", "the standard speed")
    daemon.stop()

    assert "several USB serial adapters" in refusal("auto")
    as_nobody = ["setpriv", "--reuid=nobody", "--clear-groups", "--inh-caps=+dac_read_search",
                 "--ambient-caps=+dac_read_search"]
    assert "sudo usermod -aG dialout" in refusal(vm.tty(0), prefix=as_nobody)
    vm.unplug(1)
    daemon = serve(port="auto")
    assert daemon.status()["port"]["device"] == str(vm.tty(0))
    daemon.stop()

    daemon = serve(port="/dev/ttyS0")
    assert {"kind": "uart", "reply_gap_us": 100}.items() <= daemon.status()["port"].items()
    daemon.stop()
    assert "/dev/ttyS1 has no UART behind it" in refusal("/dev/ttyS1")


def test_adapters_are_served_and_taken_up_again_after_an_unplug():
    vm.run(adapters)


def follows_address(daemon, host, level, released, addressed):
    assert level() == released
    for _ in range(2):
        host.enumerate()
        assert level() == addressed
        host.send(0xFF, "F0 D9")
        wait_until(lambda: level() == released, "sense to be released")
    host.enumerate()
    assert daemon.stop() == 0
    assert level() == released


def sense_lines():
    host = Wire.open(vm.tty(1))
    probe = os.open(vm.tty(0), os.O_RDWR | os.O_NOCTTY)

    def asserted(bit):
        return struct.unpack("i", fcntl.ioctl(probe, termios.TIOCMGET, bytes(4)))[0] & bit != 0

    for spec, bit in ("rts", termios.TIOCM_RTS), ("dtr,invert", termios.TIOCM_DTR):
        daemon, inverted = serve("--sense", spec), "invert" in spec
        assert "a real System 573" not in daemon.log
        follows_address(daemon, host, lambda: asserted(bit), inverted, not inverted)
    os.close(probe)

    chip = GpioChip()
    for pin, (options, *levels) in enumerate([("", "floating", "low"), (",transistor", "low", "high"),
                                              (",transistor,invert", "high", "low")]):
        daemon = serve("--sense", f"gpio:{LABEL}:{pin}{options}")
        follows_address(daemon, host, lambda: chip.pin(pin), *levels)

    daemon = serve("--sense", f"gpio:{LABEL}:4", "--downstream-sense", f"gpio:{LABEL}:5")
    assert f"line 4 of {LABEL} is in use" in refusal("pty:bus", "--sense", "gpio:gpiochip0:4")
    assert f"the chips are {LABEL} (8 lines)" in refusal("pty:bus", "--sense", f"gpio:{LABEL}:8")
    host.send(0xFF, "F0 D9")
    assert host.ask("F1 01", node=0xFF, timeout=1) is None  # it is for the board further down
    chip.outside &= ~(1 << 5)
    host.send(0, "01 01")
    assert host.ask("F1 02", node=0xFF) == "01 01"
    assert chip.pin(4) == "low"
    vm.unplug(0)
    wait_until(lambda: chip.pin(4) == "floating", "sense to be released")
    vm.replug(0)
    wait_until(lambda: chip.pin(4) == "low", "sense to come back")
    daemon.stop()
    host.close()

    # The emulated adapter's inputs always read as asserted.
    serve()
    for spec, level in ("cts", "addressed"), ("dcd,invert", "unaddressed"), (f"gpio:{LABEL}:5", "addressed"):
        done = jvsctl("scan", "--port", vm.tty(1), "--sense", spec, "--timeout", 1000, "--json")
        found = json.loads(done.stdout)
        assert (len(found["nodes"]), found["sense"]) == (1, level)


def test_sense_lines():
    vm.run(sense_lines)


class Gamepad:
    EVENT = struct.Struct("llHHi")

    def __init__(self, player):
        def find():
            return [event for event in Path("/sys/class/input").glob("event*")
                    if (event / "device/phys").read_text() == f"jvsctl/player{player}\n"]

        self.name = wait_until(find, "the gamepad")[0].name
        self.fd = os.open(f"/dev/input/{self.name}", os.O_RDONLY)

    def events(self, count):
        events = []
        while len(events) < count:
            assert select.select([self.fd], [], [], vm.GUEST_PATIENCE)[0], events
            event = self.EVENT.unpack(os.read(self.fd, self.EVENT.size))[2:]
            events += [event] if event[0] != 0 else []
        return events


def gamepads():
    daemon = serve()
    daemon.request("coin", slot=1, count=9)  # those already in the board are not pressed again
    with Watch(vm.tty(1), "--uinput", "--json", "--timeout", "1000", "--interval", "20") as watch:
        watch.event("input", name="coin1")
        one, two = Gamepad(1), Gamepad(2)
        run("udevadm", "settle")
        assert "ID_INPUT_JOYSTICK=1" in run("udevadm", "info", f"/dev/input/{two.name}").stdout

        for pad, name, value, event in [
                (one, "p1.start", 1, (EV_KEY, BTN_START, 1)),
                (one, "p1.start", 0, (EV_KEY, BTN_START, 0)),
                (one, "test", 1, (EV_KEY, BTN_TRIGGER_HAPPY17, 1)),
                (one, "analog3", 0xE0D0, (EV_ABS, ABS_Z, 0xE0D0)),
                (one, "rotary1", 0xFFFD, (EV_REL, REL_X, -3)),
                (two, "p2.left", 1, (EV_KEY, BTN_DPAD_LEFT, 1)),
                (two, "p2.right", 1, (EV_KEY, BTN_DPAD_RIGHT, 1)),
                (two, "p2.button1", 1, (EV_KEY, BTN_SOUTH, 1))]:
            daemon.request("set", inputs={name: value})
            assert pad.events(1) == [event]
        daemon.request("coin", slot=2, count=2)
        assert two.events(4) == [(EV_KEY, BTN_SELECT, 1), (EV_KEY, BTN_SELECT, 0)] * 2

        held = BTN_SOUTH, BTN_DPAD_LEFT, BTN_DPAD_RIGHT
        vm.unplug(1)
        assert sorted(two.events(3)) == [(EV_KEY, button, 0) for button in held]
        vm.replug(1)
        assert sorted(two.events(3)) == [(EV_KEY, button, 1) for button in held]

        daemon.stop(signal.SIGKILL)
        assert sorted(two.events(3)) == [(EV_KEY, button, 0) for button in held]
        daemon = serve()
        daemon.request("set", inputs={"p2.start": 1})
        assert two.events(1) == [(EV_KEY, BTN_START, 1)]
        assert watch.stop() == 0
    assert not Path("/sys/class/input", two.name).exists()


def test_watch_makes_gamepads_that_outlast_unplugging_and_power_cuts():
    vm.run(gamepads)
