"""Controllers as the kernel really presents them: uinput devices in the VM, found through udev."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

import harness
import vm
from evdev_rig import CODES, Uinput, open_node, read_event
from harness import JVSCTL, Client, Daemon, Wire, wait_until

STICK = (0, 255, 128)


def pad(name, port, *more):
    return Uinput(name, "BTN_SOUTH", "BTN_EAST", "BTN_START", "BTN_SELECT", *more, phys=f"usb-{port}/input0",
                  ABS_X=STICK, ABS_Y=STICK)


class Cabinet:
    """jvsd on one adapter, and the host on the other."""

    def __init__(self, *arguments, **options):
        self.daemon = Daemon(Path("daemon"), "--device", "generic", *arguments, port="/dev/ttyUSB0",
                             **options)
        self.wire = Wire.open("/dev/ttyUSB1").enumerate()

    def expect(self, request, reply):
        wait_until(lambda: self.wire.ask(request, timeout=harness.PATIENCE) == f"01 01 {reply}",
                   f"{reply} for {request}", harness.PATIENCE)

    def expect_players(self, **players):
        def seated():
            return {one["name"].replace(" ", "_"): one["player"]
                    for one in self.daemon.status()["controllers"] if one["id"] == "1234:5678"}
        wait_until(lambda: seated() == players, str(players), harness.PATIENCE)


def plug_play_and_come_back(game, red, blue):
    game.expect_players(Red=1, Blue=2)
    red.send(BTN_START=1, ABS_X=255)
    blue.send(BTN_SOUTH=1)
    game.expect("20 02 01 22 01", "00 84 02 01 FF FF")

    red.unplug()
    blue.unplug()
    game.expect("20 02 01 22 01", "00 00 00 01 80 00")
    blue = pad("Blue", 7)
    game.expect_players(Blue=2)
    red = pad("Red", 1, "FF_RUMBLE")
    game.expect_players(Red=1, Blue=2)
    blue.send(BTN_START=1, BTN_SELECT=1)
    game.expect("20 02 01 21 02", "00 00 80 01 00 00 00 01")
    blue.unplug()
    return red


def overflow_the_kernels_buffer(game, red):
    red.send(BTN_SOUTH=1)
    game.expect("20 01 01", "00 02")
    game.daemon.process.send_signal(signal.SIGSTOP)
    red.send(BTN_SOUTH=0, BTN_EAST=1)
    for step in range(2000):
        red.send(ABS_Y=120 + step % 2)
    game.daemon.process.send_signal(signal.SIGCONT)
    game.expect("20 01 01", "00 01")
    red.send(BTN_EAST=0)


def rumble(game, red):
    game.wire.ask("33 01 80 00")
    assert red.next_rumble() == 0x8000
    game.wire.enumerate()
    assert red.next_rumble() == 0


def type_and_point(game):
    keyboard = Uinput("Keys", "KEY_1", "KEY_A", "KEY_P")
    remote = Uinput("Wii", "BTN_1", "BTN_2", "BTN_SOUTH", "BTN_EAST", "KEY_UP")
    dots = {f"ABS_HAT{dot}{axis}": (0, most, 1023)
            for dot in range(4) for axis, most in (("X", 1023), ("Y", 767))}
    camera = Uinput("Wii IR", **dots)
    game.expect_players(Red=1, Keys=1, Wii=2, Wii_IR=2)
    with Client(game.daemon.socket) as tester:
        tester.request("controllers.test")
        keyboard.send(KEY_P=1)
        keyboard.send(KEY_1=1)
        assert tester.read()["events"] == [["KEY_1", 1]], "an unmapped key must not be shown"
    camera.send(ABS_HAT0X=156, ABS_HAT0Y=384, ABS_HAT1X=356, ABS_HAT1Y=384)
    remote.send(BTN_EAST=1)
    game.expect("20 02 01 25 02", "00 80 02 01 BF FF 80 00")
    for device in keyboard, remote, camera:
        device.unplug()


def through_watch(game, red):
    game.wire.close()
    with subprocess.Popen([JVSCTL, "watch", "--port", "/dev/ttyUSB1", "--uinput", "--timeout", "5000"],
                          stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL) as watch:
        try:
            mirror = wait_until(lambda: open_node("jvsctl/player1"), "watch's gamepad", harness.PATIENCE)
            for value in 1, 0:
                red.send(BTN_START=value)
                while read_event(mirror) != (*CODES["BTN_START"], value):
                    pass
            subprocess.run(["udevadm", "settle"], check=True)
            assert not any("jvsctl" in one["port"] for one in game.daemon.status()["controllers"])
        finally:
            watch.terminate()


def with_udev():
    blue, red = pad("Blue", 2), pad("Red", 1, "FF_RUMBLE")
    game = Cabinet("--output", "aout1=rumble:1", "--host-timeout", "0")
    red = plug_play_and_come_back(game, red, blue)
    overflow_the_kernels_buffer(game, red)
    rumble(game, red)
    type_and_point(game)
    through_watch(game, red)
    red.unplug()
    assert game.daemon.stop() == 0


def without_udev_at_a_desk():
    game = Cabinet("--grab", env={**os.environ, "DISPLAY": ":0"})
    keyboard, red = Uinput("Keys", "KEY_1", "KEY_A"), pad("Red", 1)
    game.expect_players(Red=1)
    assert "leaving Keys alone" in game.daemon.log
    bystander = open_node("Red")
    os.set_blocking(bystander, False)
    keyboard.send(KEY_1=1)
    red.send(BTN_SOUTH=1)
    game.expect("20 01 01", "00 02")
    with pytest.raises(BlockingIOError):
        os.read(bystander, 1024)


@pytest.mark.vm
def test_pads_come_play_go_and_return():
    vm.run(with_udev)


@pytest.mark.vm
def test_a_grabbed_pad_plays_without_udev_and_the_desks_keyboard_does_not():
    vm.run(without_udev_at_a_desk, init="plain")
