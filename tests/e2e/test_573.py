"""jvsctl 573 and scripts/demo, against jvsd."""

import datetime
import functools
import json
import os
import pty
import random
import signal
import subprocess

import pytest

from bridge573 import bridge_fixture  # noqa: F401
from harness import BIN, JVSCTL, PATIENCE, ROOT, jvsctl, run

CALENDAR = "master-calendar,area=JA,main=41,first-sub=6379"


def machine(command, daemon, *arguments, **options):
    return jvsctl("573", command, "--port", daemon.bus, "--timeout", 5000, *arguments, **options)


def card_with(name):
    """A card with one save of one block, as the documented layout has it."""
    def frame(start):
        body = start.ljust(127, b"\0")
        return body + bytes([functools.reduce(int.__xor__, body)])

    entry = frame(b"\x51\0\0\0" + b"\0\x20\0\0" + b"\xff\xff" + name)
    free = frame(b"\xa0" + bytes(7) + b"\xff\xff")
    return ((frame(b"MC") + entry + free * 14).ljust(8192, b"\0") + b"SC\x11\1" + name).ljust(131072, b"\0")


OLD, NEW = card_with(b"BISLPM-86222SCORES"), card_with(b"BISLPM-86503EDIT")


@pytest.fixture
def reader(jvsd, folder):
    """A jvsd with OLD in slot 1, and NEW in new.mcr."""
    (folder / "slot1.mcr").write_bytes(OLD)
    (folder / "new.mcr").write_bytes(NEW)
    return jvsd("--device", f"white-io,card1={folder}/slot1.mcr")


def backups(folder):
    return [path.read_bytes() for path in folder.glob("home/jvsd/replaced-cards/*")]


def test_selftest_shows_every_check_of_both_bioses():
    *checks, summary = jvsctl("573", "selftest").stdout.splitlines()
    names = [["700A01", "1"]] + [["700B01", str(number)] for number in range(1, 36)]
    assert [line.split()[:3] for line in checks] == [name + ["ok"] for name in names]
    assert "35 of 35 passed" in summary

    result = json.loads(jvsctl("573", "selftest", "--json").stdout)
    codes = [(0, 3), (0, 3), (2, 3), (2, 2)] + [(1, 3)] * 16 + [(1, 1)] * 16
    assert [check["found"][:17] for check in result["checks"]] == ["status %d, error %d" % c for c in codes]
    assert result["passed"]


def test_boot_says_what_a_game_does_with_each_board(jvsd):
    daemon = jvsd("--device", "generic", "--device", "white-io", "--device", CALENDAR)
    daemon.ctl("set", "p2.button1=1")
    done = machine("boot", daemon)
    for words in "node 1 is a Master Calendar", "factory mode", "use its cards", "pressed: p2.button1":
        assert words in done.stdout
    assert not done.stderr

    result = json.loads(machine("boot", daemon, "--json").stdout)
    assert result["factory_mode"] and result["sense_fell"]
    assert [node["address"] for node in result["loader"]] == [1, 2, 3]
    assert result["nodes"][1]["ident"] == "KONAMI CO.,LTD.;White I/O;Ver1.0;White I/O PCB"


def test_boot_on_a_silent_port_names_the_step():
    near, far = pty.openpty()
    assert "addressing failed: no board answered" in jvsctl("573", "boot", "--port", os.ttyname(far),
                                                            code=1).stderr
    os.close(near)
    os.close(far)


def test_provision_takes_one_serial_a_run(jvsd):
    daemon = jvsd("--device", CALENDAR)
    result = json.loads(machine("provision", daemon, "--json").stdout)
    assert {"area": "JA", "main": 41, "sub": 6379, "trace_id": "810029000018EB52"}.items() <= result.items()
    clock = datetime.datetime.fromisoformat(result["clock"])
    assert abs(clock - datetime.datetime.now()) < datetime.timedelta(minutes=2)
    assert list(result["rtc"].values()) == f"{clock:%S %M %H} 0{clock.isoweekday() % 7 + 1} " \
                                           f"{clock:%d %m %y}".split()

    text = machine("provision", daemon, "--cartridge-serial", "020304050607", "--io-serial", "BC9A78563412",
                   "--little-endian").stdout
    for words in ("sub 6380", "82 01 00 00 00 00 00 7C", "@2B0001:020304050607:BC9A78563412:000000000000B5",
                  "%04d-%04d" % divmod(0xBC9A78563412 % 10**8, 10**4)):
        assert words in text


def test_provision_warns_of_an_area_that_no_game_has(jvsd):
    assert "no game has area 03" in machine("provision", jvsd("--device", "master-calendar")).stderr


def test_a_missing_board_or_card_is_named(reader, folder):
    assert "no Master Calendar on" in machine("provision", reader, code=1).stderr
    assert "no card in slot 2" in machine("read-card", reader, 2, "out.mcr", code=1).stderr
    assert not (folder / "out.mcr").exists()


@pytest.mark.parametrize("arguments, complaint", [
    (["read-card", "3", "out.mcr"], "SLOT"),
    (["read-card", "1", "out.vmp"], ".vmp"),
    (["write-card", "0", "in.mcr"], "SLOT"),
    (["provision", "--io-serial", "1234"], "12 hex digits"),
    (["boot", "--dash"], "--dash"),
    (["provision", "--hash-bits", "15"], "14 or 16"),
])
def test_bad_usage_is_refused_before_the_port_is_opened(arguments, complaint):
    assert complaint in jvsctl("573", *arguments, "--port", "nowhere", code=2).stderr


def test_a_random_card_goes_both_ways_unchanged(jvsd, folder):
    card = random.Random(573).randbytes(128 * 1024)
    (folder / "random.mcr").write_bytes(card)
    daemon = jvsd("--device", f"white-io,card1={folder}/slot1.mcr,card2={folder}/slot2.mcr")
    blank = (folder / "slot1.mcr").read_bytes()
    machine("write-card", daemon, "--yes", 2, "random.mcr")
    machine("read-card", daemon, 2, "back.mcr")
    assert (folder / "back.mcr").read_bytes() == card
    assert (folder / "slot2.mcr").read_bytes() == card
    assert (folder / "slot1.mcr").read_bytes() == blank


def test_read_card_replaces_a_file_only_by_force_and_never_one_in_use(reader, folder):
    assert "--force" in machine("read-card", reader, 1, "new.mcr", code=1).stderr
    assert (folder / "new.mcr").read_bytes() == NEW
    assert "in use" in machine("read-card", reader, "--force", 1, "slot1.mcr", code=1).stderr
    assert "BISLPM-86222SCORES" in machine("read-card", reader, "--force", 1, "new.mcr").stdout
    assert (folder / "new.mcr").read_bytes() == (folder / "slot1.mcr").read_bytes() == OLD


def test_cards_go_in_and_out_of_containers(reader, folder):
    machine("read-card", reader, 1, "old.gme")
    dexdrive = (folder / "old.gme").read_bytes()
    assert dexdrive.startswith(b"123-456-STD") and dexdrive[0xF40:] == OLD
    (folder / "new.bin").write_bytes(dexdrive[:0xF40] + NEW)
    assert "1024 frames" in machine("write-card", reader, "--yes", "--no-backup", 1, "new.bin").stdout
    assert (folder / "slot1.mcr").read_bytes() == NEW
    assert backups(folder) == []


@pytest.mark.parametrize("answer", ["", "\n", "no\n"])
def test_write_card_shows_what_would_be_lost_and_takes_only_yes(reader, folder, answer):
    before = (folder / "slot1.mcr").stat().st_mtime_ns
    question = machine("write-card", reader, 1, "new.mcr", input=answer, code=1).stderr
    assert "Slot 1 now: 1 save: BISLPM-86222SCORES" in question and "--yes" in question
    assert (folder / "slot1.mcr").stat().st_mtime_ns == before


def test_write_card_keeps_what_it_replaces(reader, folder):
    done = machine("write-card", reader, 1, "new.mcr", input="Y\n")
    assert "2 frames written" in done.stdout and "replaced-cards" in done.stderr
    assert (folder / "slot1.mcr").read_bytes() == NEW
    assert backups(folder) == [OLD]


def test_write_card_writes_nothing_without_a_card_to_write_or_a_backup(reader, folder):
    (folder / "notes.txt").write_text("not a card")
    assert "notes.txt" in machine("write-card", reader, "--yes", 1, "notes.txt", code=1).stderr
    (folder / "home").write_text("a file, where the state folder should be")
    assert "backup failed" in machine("write-card", reader, "--yes", 1, "new.mcr", code=1).stderr
    assert (folder / "slot1.mcr").read_bytes() == OLD


def test_a_terminal_gets_a_moving_bar(reader):
    near, far = pty.openpty()
    command = [JVSCTL, "573", "read-card", "--port", reader.bus, "--timeout", "5000", "1", "out.mcr"]
    with subprocess.Popen(command, stdout=far, stderr=far) as process:
        shown = b""
        os.close(far)
        while b"read slot 1" not in shown:
            shown += os.read(near, 4096)
    os.close(near)
    assert process.returncode == 0
    assert b"\rread      [" + b"#" * 16 + b" " * 16 + b"]  50%" in shown


def test_the_bridge_cleans_up_and_ends_with_its_port(jvsd, bridge, folder):
    daemon, other = jvsd("--device", "generic"), jvsd("--device", "generic", name="other")
    first = bridge(daemon.bus)
    second = bridge(other.bus)
    assert second.process.wait(PATIENCE) == 1 and "another bridge listens" in second.log
    first.process.send_signal(signal.SIGINT)
    assert first.process.wait(PATIENCE) == 0
    assert list(folder.glob("run/.jvs573*")) == []

    orphan = bridge(daemon.bus)
    daemon.stop()
    assert orphan.process.wait(PATIENCE) == 1
    assert f"port {daemon.bus} went away" in orphan.log


def demo(*arguments, **options):
    settings = {"JVS_BUILD": str(BIN.parent), "JVS_DEMO_PREBUILT": "1", "TMPDIR": os.getcwd()}
    return run(ROOT / "scripts/demo", *arguments, env={**os.environ, **settings}, **options)


def test_the_demo_tells_its_story_on_one_screen_and_leaves_only_its_capture(folder):
    screen = demo("--capture", "demo.pcap").stdout
    story = ["White I/O", "35 of 35 passed", "pressed: p1.start", "wrote scores.mcr", "  identical",
             "81 00 29 00 00 18 EB 52"]
    assert sorted(story, key=screen.index) == story
    assert len(screen.splitlines()) <= 40 and max(map(len, screen.splitlines())) <= 100
    assert os.listdir(folder) == ["demo.pcap"]

    frames = [json.loads(line) for line in jvsctl("decode", "--json", "demo.pcap").stdout.splitlines()]
    assert all(frame["valid"] for frame in frames)
    names = [command["name"] for frame in frames for command in frame["commands"]]
    story = ["RESET", "SWINP", "RUN", "PLATEREAD", "CARDWRITE", "CLOCK", "IDWRITE", "RECORD"]
    assert sorted(story, key=names.index) == story
    assert "demo.pcap exists" in demo("--capture", "demo.pcap", code=2).stderr


def test_the_embedding_page_shows_the_example_as_it_is_built():
    assert (ROOT / "examples/embed_mcu.cpp").read_text() in (ROOT / "docs/embedding.md").read_text()
