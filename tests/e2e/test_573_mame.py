"""The 573 in unmodified MAME against jvsd, and our White I/O against MAME's."""

import json
import os
import random
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import guest573
from bridge573 import bridge_fixture  # noqa: F401
from harness import ROOT, run, show, unescape, wait_until

pytestmark = pytest.mark.mame

MAME = shutil.which("mame") or "/usr/games/mame"
MAMES_PLUGINS = "/usr/share/games/mame/plugins"
SLOW = 120  # MAME is a big program, and the machine may be busy
CALENDAR = "master-calendar,area=JA,main=41,first-sub=6379"
CONVERSATION = ["FF F0 D9", "FF F0 D9", "FF F1 01", "01 10", "01 7C 7F 00 04", "01 7C 80 00 18"]

# A second plugin, which notes each result of the guest and obeys a file of commands.
PROBE = f"""
return {{ startplugin = function()
    local running = false
    emu.register_start(function() running = true end)
    emu.register_stop(function() running = false end)
    emu.register_frame(function()
        if not running then return end
        local ram = manager.machine.devices[":maincpu"].spaces["program"]
        local result = ram:read_u32({guest573.RESULT})
        if result ~= 0 then
            ram:write_u32({guest573.RESULT}, 0)
            local log = io.open("results", "a")
            log:write(result, " ")
            for at = {guest573.REPLIES}, ram:read_u32({guest573.END}) - 1 do
                log:write(("%02x"):format(ram:read_u8(at)))
            end
            log:write("\\n")
            log:close()
        end
        for _, command in ipairs {{ "exit", "soft_reset", "hard_reset" }} do
            if os.remove(command) then manager.machine[command](manager.machine) end
        end
    end)
end }}
"""


class Mame:
    def __init__(self, rom, plugins):
        for folder in "roms/sys573", "plugins/probe":
            os.makedirs(folder, exist_ok=True)
        Path("roms/sys573/700a01.22g").write_bytes(rom)
        Path("roms/sys573/h8a01.bin").write_bytes(bytes(64))
        Path("plugins/probe/init.lua").write_text(PROBE)
        Path("plugins/probe/plugin.json").write_text(json.dumps({"plugin": {
            "name": "probe", "description": "", "version": "1", "author": "", "type": "plugin",
            "start": "false"}}))
        Path("results").write_text("")
        self.seen = 0
        with open("mame.log", "w") as log:
            self.process = subprocess.Popen(
                [MAME, "sys573", "-noreadconfig", "-rompath", "roms", "-video", "none", "-sound", "none",
                 "-nothrottle", "-skip_gameinfo", "-nonvram_save", "-homepath", ".", "-plugin", plugins,
                 "-pluginspath", f"plugins;{ROOT / 'integrations/mame'};{MAMES_PLUGINS}"],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log,
                env={**os.environ, "SDL_VIDEODRIVER": "dummy", "SDL_AUDIODRIVER": "dummy"})

    @property
    def log(self):
        return Path("mame.log").read_text(errors="replace")

    def _lines(self):
        assert self.process.poll() is None, self.log
        return Path("results").read_text().split("\n")[self.seen:-1]

    def next_result(self):
        code, replies = wait_until(self._lines, "the guest's result", SLOW)[0].split(" ")
        self.seen += 1
        return int(code), bytes.fromhex(replies)

    def wait_for_run(self, succeeds):
        """Skips the runs so far, and then those with the other outcome."""
        self.seen += len(self._lines())
        wait_until(lambda: (self.next_result()[0] == guest573.DONE) == succeeds, "such a run", SLOW)

    def order(self, command):
        Path(command).touch()

    def exit(self):
        self.order("exit")
        assert self.process.wait(SLOW) == 0, self.log


@pytest.fixture
def mame():
    started = []

    def start(plugins="jvs573,probe", requests=CONVERSATION, **options):
        started.append(Mame(guest573.bios(requests, **options), plugins))
        return started[-1]

    yield start
    for machine in started:
        machine.process.kill()
        machine.process.wait()


def check_calendar(result):
    code, replies = result
    assert code == guest573.DONE
    addressed, ident, main, sub = guest573.payloads(replies)
    assert addressed == b"\1\1"
    assert ident.startswith(b"\1\1KONAMI CO.,LTD.;Master Calendar;")
    assert show(main) == "01 01 00 00 00 29"
    assert sub == b"\1\1<INIT COMPLETE!>" + bytes.fromhex("00 00 18 EB FF FF E7 14")


def test_mips_code_identifies_the_calendar_and_reads_its_serial(jvsd, bridge, mame):
    bridge(jvsd("--device", CALENDAR).bus)
    machine = mame()
    check_calendar(machine.next_result())
    for reset in "soft_reset", "hard_reset":
        machine.order(reset)
        check_calendar(machine.next_result())
    machine.exit()
    assert "jvs573:" not in machine.log


def test_the_same_code_fails_without_the_plugin(jvsd, bridge, mame):
    bridge(jvsd("--device", CALENDAR).bus)
    assert mame("probe").next_result() == (1, b"")


def test_escaped_bytes_go_through_the_uncached_segment_for_one_mame_after_another(jvsd, bridge, mame):
    bridge(jvsd("--device", "white-io").bus)
    data = bytes(range(0x80, 0x100))
    for _ in range(2):
        machine = mame(requests=["FF F0 D9", "FF F1 01", "01 70 01 020000 80" + data.hex(),
                                 "01 70 00 020000 80"], segment=0xA0000000)
        code, replies = machine.next_result()
        assert (code, guest573.payloads(replies)[-1]) == (guest573.DONE, b"\1\1" + data)
        machine.exit()


def test_mame_says_when_the_other_end_is_gone_and_carries_on(jvsd, bridge, mame):
    daemon = jvsd("--device", CALENDAR)
    machine = mame(forever=True)
    machine.wait_for_run(succeeds=False)
    assert "no bridge listens at" in machine.log

    frozen = bridge(daemon.bus)
    machine.wait_for_run(succeeds=True)
    frozen.process.send_signal(signal.SIGSTOP)
    wait_until(lambda: "the bridge went away" in machine.log, "MAME's complaint", SLOW)
    machine.wait_for_run(succeeds=False)
    frozen.process.kill()
    frozen.process.wait()

    orphan = bridge(daemon.bus)
    machine.wait_for_run(succeeds=True)
    daemon.stop()
    assert orphan.process.wait(SLOW) == 1
    assert f"port {daemon.bus} went away" in orphan.log
    wait_until(lambda: machine.log.count("the bridge went away") == 2, "MAME's complaint", SLOW)
    machine.wait_for_run(succeeds=False)
    machine.exit()


REBOOT = ["FF F0 D9", "FF F1 01"]


def random_transfers(chance):
    """Requests within what both readers take, in parts of RAM small enough for them to overlap."""
    yield from [*REBOOT, "01 70 01 000000 80" + "FF" * 128, "01 76 75 000000 003F 0001"]  # MAME drops it
    for _ in range(600):
        address = chance.choice([0, 0x020000, 0x07D000]) + chance.randrange(0x1000)
        size, frames = chance.randint(1, 128), chance.randint(1, 36)
        where = chance.choice([0, 0x8000]) | chance.choice([1024 - frames, chance.randint(64, 1024 - frames)])
        yield chance.choices([
            f"01 70 00 {address:06X} {size:02X}",
            f"01 70 01 {address:06X} {size:02X} {chance.randbytes(size).hex()}",
            f"01 76 74 {where:04X} {address:06X} {frames:04X}",
            f"01 76 75 {address:06X} {where:04X} {frames:04X}",
        ], weights=[4, 2, 1, 1])[0]


def ask_mames_reader(requests, *options):
    """The payload of each reply, or None. A request is a node and a payload."""
    output = run(sys.executable, ROOT / "tests/rig/mame-oracle", "--device", "white-io", *options,
                 input="\n".join(requests), timeout=2 * SLOW).stdout
    replies = [line[2:] for line in output.splitlines() if line.startswith("< ")]
    assert len(replies) == len(requests)
    return [None if reply == "none" else show(unescape(bytes.fromhex(reply))[3:-1]) for reply in replies]


def ask_our_reader(daemon, requests, expected):
    wire = daemon.wire()
    for request, reply in zip(requests, expected):
        yield wire.ask(request[3:], int(request[:2], 16), 0.05 if reply is None else SLOW)
        if request.startswith("01 76 75"):  # ours is busy until the card is on the disk
            wait_until(lambda: wire.ask("71") in ("01 01 00 00", "01 01 80 00"), "the write")


@pytest.mark.parametrize("seed", [573, 885])
def test_random_transfers_give_the_same_data_as_mames_reader(jvsd, folder, seed):
    chance = random.Random(seed)
    before = {}
    for slot in 1, 2:
        before[slot] = chance.randbytes(63 * 128) + b"\xff" * 128 + chance.randbytes(960 * 128)
        for owner in "ours", "mames":
            (folder / f"{owner}{slot}.mcr").write_bytes(before[slot])
    requests = list(random_transfers(chance))

    theirs = ask_mames_reader(requests, "--card1", "mames1.mcr", "--card2", "mames2.mcr", "--write-back")
    daemon = jvsd("--device", f"white-io,card1={folder}/ours1.mcr,card2={folder}/ours2.mcr")
    for request, ours, mames in zip(requests, ask_our_reader(daemon, requests, theirs), theirs):
        assert ours == mames, request
    assert len(set(theirs)) > 200
    assert daemon.stop() == 0
    for slot in 1, 2:
        ours = (folder / f"ours{slot}.mcr").read_bytes()
        assert ours == (folder / f"mames{slot}.mcr").read_bytes() != before[slot]


# As in docs/konami-devices.md: requests after a reboot, then the last one's reply from MAME and from us.
DIFFERENCES = [
    (["01 76 74 0000 000000 0001", "01 71"], "01 01 80 00", "01 01 00 00"),
    (["01 70 01 000000 01 AB", "01 76 75 000000 0080 0001", "01 76 74 0080 000100 0001",
      "01 70 00 000100 01"], "01 01 00", "01 01 AB"),
    (["01 70 02 01C000", "01 71"], "01 01 00 00", "01 01 00 01"),
    (["01 76"], "02", "01 01"),
    (["01 74 0000 000000 0001"], "01 02", "01 01"),
    (["01 76 74 0400 000000 0001"], "01 01 01", "01 01 02"),
    (["01 70 00 080000 01"], "01 01 00", "01 02"),
    (["01 70 00 000000 00"], "01 01", "01 02"),
    (["01 70 00 000000 81"], "01 01" + " 00" * 129, "01 02"),
    (["01 70 01 000005 01 AB", "01 72 00", "01 72 20 0000 000000 0008", "01 70 00 000005 01"],
     "01 01 AB", "01 01 00"),
    (["01 60"], "01 02", "02"),
    (["01 11 70 05"], "02", "02 01 11"),
    (["01 11", "01 2F"], "01 02", "01 01 11"),
    (["FF F1 02"], "01 01", None),
    (["FF F0 00", "01 11"], None, "01 01 11"),
]


def test_the_readers_differ_as_documented(jvsd, folder):
    daemon = jvsd("--device", f"white-io,card1={folder}/ours.mcr")
    shutil.copy("ours.mcr", "mames.mcr")
    theirs = iter(ask_mames_reader([request for case in DIFFERENCES for request in REBOOT + case[0]],
                                   "--card1", "mames.mcr"))
    for requests, from_mame, from_us in DIFFERENCES:
        replies = [next(theirs) for _ in REBOOT + requests]
        assert replies[-1] == from_mame, requests
        *_, ours = ask_our_reader(daemon, REBOOT + requests, replies[:-1] + [from_us])
        assert ours == from_us, requests
