"""Controllers, through pipes of events. test_controllers_vm.py has real event devices."""

import json
import os
import random
import signal
import subprocess
import time
from pathlib import Path

import pytest

from evdev_rig import PipePad, report
from harness import JVSCTL, JVSD, Client, run, wait_until


class Cabinet:
    """A daemon with two pads, and its host."""

    def __init__(self, jvsd, *arguments, devices=("generic",)):
        self.pad, self.second_pad = PipePad("one"), PipePad("two")
        self.daemon = jvsd(*[f"--device={device}" for device in devices], "--detect", "none",
                           "--input", self.pad.path, "--input", self.second_pad.path, *arguments)
        self.wire = self.daemon.wire().enumerate(len(devices))
        self.tester = Client(self.daemon.socket)
        assert self.tester.request("controllers.test")["ok"]

    def press(self, pad=None, **values):
        """Returns once the boards have it."""
        (pad or self.pad).send(**values)
        step = self.tester.read()
        self.daemon.status()
        return step

    def switches(self):
        return self.wire.ask("20 02 02").removeprefix("01 01 ")


@pytest.fixture
def cabinet(jvsd):
    made = []

    def start(*arguments, **options):
        made.append(Cabinet(jvsd, *arguments, **options))
        return made[-1]

    yield start
    for one in made:
        one.tester.__exit__()


def write(name, text):
    Path(name).parent.mkdir(exist_ok=True)
    Path(name).write_text(text)
    return name


def test_it_starts_quietly_and_leaves_the_inputs_alone(jvsd):
    daemon = jvsd("--device", "generic", "--priority", "0", "--detect", "files")
    status = daemon.status()
    assert (status["layout"], status["controllers"]) == ("stick", [])
    assert set(status["devices"][0]["inputs"].values()) == {0, 0x8000}
    assert "warning" not in daemon.log
    assert "No controllers" in daemon.ctl("controllers").stdout


def test_two_pads_play(cabinet):
    game = cabinet()
    game.press(BTN_START=1, ABS_X=32767)
    game.press(game.second_pad, BTN_SOUTH=1, BTN_SELECT=1)
    assert game.switches() == "00 84 00 02 00"
    assert game.wire.ask("21 02 22 01") == "01 01 00 00 00 01 01 FF FF"
    listed = json.loads(game.daemon.ctl("controllers", "--json").stdout)
    assert [(one["name"], one["player"]) for one in listed] == [("one", 1), ("two", 2)]
    assert "player 2    two" in game.daemon.ctl("status").stdout


def test_a_tap_shows_in_one_poll(cabinet):
    game = cabinet()
    with game.daemon.events() as events:
        game.pad.tap("BTN_START")
        events.next_event("input", name="p1.start", value=0)
    assert [game.switches(), game.switches()] == ["00 80 00 00 00", "00 00 00 00 00"]


def test_one_that_leaves_lets_go_and_comes_back_as_the_same_player(cabinet):
    game = cabinet()
    game.press(BTN_START=1, ABS_X=-32768)
    game.press(game.second_pad, BTN_START=1)
    assert game.switches() == "00 88 00 80 00"
    with game.daemon.events() as events:
        game.pad.unplug()
        events.next_event("controller", name="one", connected=False)
        events.next_event("controller", name="one", connected=True, player=1)
    assert game.switches() == "00 00 00 80 00"
    assert game.wire.ask("22 01") == "01 01 80 00"


def test_an_encoder_wraps_and_a_sensor_counts_medals(cabinet):
    write("mine/one.toml", 'match.name = "one"\n[map]\nREL_X = "spin1"\nKEY_A = "button1"\nKEY_B = "button2"')
    game = cabinet("--controller-dir", "mine", "--layout", write("medal.toml", """[player1]
        spin1 = "rotary1"
        button1 = "hopper1"
        button2 = { to = "key", value = 0x41 }"""))
    assert game.wire.ask("31 01 00 05") == "01 01"
    game.press(REL_X=-2, KEY_A=1, KEY_B=1)
    assert game.wire.ask("23 01 2E 01 24") == "01 01 FF FE 01 00 00 00 04 01 41"


def test_autofire_reaches_the_wire(cabinet):
    game = cabinet("--layout", write("fire.toml", '[each]\nbutton1 = { to = "p#.button1", autofire = 20 }'))
    game.press(BTN_SOUTH=1)
    for state in ["00 02 00 00 00", "00 00 00 00 00"] * 2:
        wait_until(lambda: game.switches() == state, state)


def test_the_host_scans_the_mahjong_matrix(cabinet):
    """The rows are those that iona-us sends to a NAOMI."""
    write("mine/keys.toml", 'extends = "keyboard"\nmatch.name = "one"')
    game = cabinet("--layout", "mahjong", "--controller-dir", "mine")

    def scan():
        return [game.wire.ask(f"32 01 {row} 20 01 01")[-2:] for row in ("40", "20", "10", "08", "80")]

    with game.daemon.events() as events:
        game.press(KEY_B=1, KEY_1=1)
        assert scan() == scan() == ["02", "80", "00", "00", "00"]
        events.next_event("output", name="out2", value=1)
    game.daemon.ctl("reload")
    assert scan() == ["02", "80", "00", "00", "00"]
    game.press(KEY_B=0, KEY_1=0)
    game.press(KEY_A=1)
    game.press(KEY_A=0)
    assert scan() == ["80", "00", "00", "00", "00"]
    assert scan() == ["00"] * 5


def test_a_white_io_gets_pads_and_an_eject_button(cabinet):
    game = cabinet(devices=["white-io,card1=card.mcr"])
    game.press(BTN_SOUTH=1)
    assert game.wire.ask("77") == "01 01 FF BF FF FF"
    game.press(BTN_MODE=1)
    game.press(BTN_DPAD_DOWN=1)
    wait_until(lambda: game.daemon.status()["devices"][0]["cards"][0]["state"] == "empty", "the ejection")


def test_the_mapping_follows_devices_that_are_replaced(cabinet):
    game = cabinet("--layout", write("two.toml", '[player1]\nstart = ["p1.start", "2:test"]'),
                   devices=["sega-837-13551", "generic"])
    game.press(BTN_START=1)
    game.daemon.request("devices.set", devices=["generic"])
    game.daemon.wait_for_log("there is no device 2")
    game.wire.enumerate()
    assert game.switches() == "00 80 00 00 00"
    game.press(BTN_START=0)
    assert game.switches() == "00 00 00 00 00"


def test_reloading_keeps_the_bus_and_what_is_held(cabinet):
    layout = '[player1]\nselect = "coin1"\nstart = "p1.start"\nbutton1 = "p1.{}"'
    write("games/mine.toml", layout.format("up"))
    game = cabinet("--config", write("jvsd.toml", 'layout = "Mine"\nlayout-dir = "games"'))
    game.press(BTN_SELECT=1, BTN_START=1, BTN_SOUTH=1)
    assert game.switches() == "00 A0 00 00 00"

    write("games/mine.toml", layout.format("down"))
    assert game.daemon.ctl("reload").stdout == "The layout is mine.\n"
    assert game.switches() == "00 90 00 00 00"

    write("games/mine.toml", layout.format("lfet"))
    assert "mine.toml:4: button1: there is no input 'p1.lfet'" in game.daemon.ctl("reload", code=2).stderr
    game.daemon.process.send_signal(signal.SIGHUP)
    game.daemon.wait_for_log("keeping the old mapping")
    assert game.switches() == "00 90 00 00 00"

    write("jvsd.toml", 'layout = "stick"\ndead-zone = [0.9]')
    with game.daemon.events() as events:
        game.daemon.process.send_signal(signal.SIGHUP)
        events.next_event("layout", layout="stick")
    game.press(ABS_X=28000)
    assert game.switches() == "00 82 00 00 00"
    assert game.wire.ask("21 01 22 01") == "01 01 00 01 01 80 00"


def test_changing_the_layout(cabinet):
    game = cabinet()
    game.daemon.ctl("layout", "driving")
    assert game.wire.ask("22 02") == "01 01 80 00 00 00"
    assert "did you mean 'dance'?" in game.daemon.ctl("layout", "dnace", code=2).stderr
    assert "ends in .toml" in game.daemon.ctl("layout", str(game.daemon.log_file), code=2).stderr
    assert game.daemon.request("reload") == {"layout": "driving"}
    listing = [line.split()[:2] for line in game.daemon.ctl("layout").stdout.splitlines()]
    assert ["*", "driving"] in listing
    game.daemon.ctl("layout", write("stick.toml", 'extends = "stick"\n[each]\nstart = "test"'))
    game.press(BTN_START=1, BTN_SOUTH=1)
    assert game.wire.ask("20 01 01 22 02") == "01 01 80 02 01 80 00 80 00"


def test_the_tester_shows_each_step(cabinet):
    game = cabinet()
    command = [JVSCTL, "controllers", "--test", "--socket", game.daemon.socket]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as tester:
        try:
            assert "Press things" in tester.stderr.readline()
            game.press(BTN_SOUTH=1)
            game.press(BTN_1=1)
            assert [tester.stdout.readline() for _ in range(5)][3:] == [
                "player 1  one: BTN_SOUTH=1 -> button1=1 -> p1.button1=1\n",
                "player 1  one: BTN_1=1 -> nothing\n"]
        finally:
            tester.terminate()


def test_a_file_reads_the_same_however_it_was_saved(cabinet):
    game = cabinet()
    game.press(BTN_START=1)
    text = '[Player1]\r\nSTART = { To = "P1.Up", Hold_MS = 0 }\r\n'
    for encoding in "utf-8-sig", "utf-16", "utf-16-be":
        game.daemon.ctl("layout", "stick")
        assert game.switches() == "00 80 00 00 00"
        Path("Saved.TOML").write_bytes(text.encode(encoding))
        game.daemon.ctl("layout", "Saved.TOML")
        assert game.switches() == "00 20 00 00 00"


def test_noise_in_a_pipe_does_no_harm(cabinet):
    game = cabinet()
    game.tester.__exit__()
    with game.daemon.events() as events:
        noise = bytes(random.Random(1).choices([0, 0, 0, 0, 1, 2, 3, 0x30, 0xFF, 0x80], k=50_001))
        os.write(game.pad.fd, report(ABS_X=-2**31, ABS_Y=2**31 - 1, REL_X=-2**31) + noise)
        game.pad.unplug()
        events.next_event("controller", connected=False)
    game.switches()
    assert game.switches() == "00 00 00 00 00"


def test_idle_controllers_wake_no_thread(cabinet):
    game = cabinet()
    game.press(BTN_SOUTH=1, ABS_X=20000)

    def wakes():
        return [line for status in Path(f"/proc/{game.daemon.process.pid}/task").glob("*/status")
                for line in status.read_text().splitlines() if "ctxt_switches" in line]

    def slept():
        before = wakes()
        time.sleep(0.5)
        return before and wakes() == before

    wait_until(slept, "every thread to sleep")


@pytest.mark.parametrize("arguments, message", [
    (["--layout", "drivng"], "--layout: there is no layout 'drivng'; did you mean 'driving'?"),
    (["--layout", "driving"], "there is no input 'analog1' on konami-windy2"),
    (["--layout", "a.toml"], "b.toml:1: extends: the layout 'a' extends itself"),
    (["--controller-dir", "nowhere"], "--controller-dir: cannot read the folder"),
    (["--input", "a.toml"], "is neither an event device nor a named pipe"),
    (["--detect", "al"], "did you mean 'all'?"),
    (["--dead-zone", "20"], "give a number from 0 to 0.99"),
])
def test_bad_settings_are_refused(arguments, message):
    write("a.toml", 'extends = "b"')
    write("b.toml", 'extends = "a"')
    assert message in run(JVSD, "--port", "pty:bus", "--device", "konami-windy2", *arguments, code=2).stderr
