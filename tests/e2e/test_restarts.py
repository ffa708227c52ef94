"""What is left after jvsd stops, cleanly or not."""

import json
import os
import random
import signal
import threading
from pathlib import Path

import pytest

from cardmaker import Card
from harness import Wire, jvsctl
from konami import WRITE_FAILED, Factory, Reader

DATA = bytes(range(128))


def test_200_kills_lose_no_finished_write_tear_no_file_and_repeat_no_serial(jvsd, folder):
    chance = random.Random(573)
    card = folder / "cards/card"
    card.parent.mkdir()
    finished, begun, serials, writes = Card(), Card(), [], 0
    for _ in range(200):
        daemon = jvsd("--device", "master-calendar", "--device", f"white-io,card1={card}")
        wire = daemon.wire().enumerate(2)
        reader, factory = Reader(wire), Factory(wire, node=2)
        # Counted from a random write, so that a slow machine is killed in the same places as a fast one.
        killer = threading.Timer(chance.uniform(0, 0.008), daemon.process.kill)
        try:
            for writes_left in range(chance.randrange(2), -1000, -1):
                serials.append(factory.take_serial())
                frame, data = chance.randrange(64, 1020), chance.randbytes(128 * chance.randint(1, 4))
                begun.put(frame, data)
                if writes_left == 0:
                    killer.start()
                assert reader.write(frame, data) == 0
                finished.put(frame, data)
                writes += 1
        except (EOFError, OSError):
            killer.join()
        assert daemon.stop() == -signal.SIGKILL
        stored = card.read_bytes()
        assert stored in (finished, begun)
        finished[:] = begun[:] = stored

    assert writes > 50 and len(list(card.parent.iterdir())) <= 2
    assert serials == sorted(set(serials))
    recorded = [entry["sub"] for entry in
                json.loads(jvsctl("calendar", "log", "--json", "--state-dir", daemon.state).stdout)]
    assert recorded and recorded == sorted(set(recorded))


def test_a_killed_daemons_successor_goes_on_answering(jvsd):
    chain = "--device", "white-io,card1=first", "--device", "sega-837-13551"
    daemon = jvsd(*chain)
    wire = daemon.wire().enumerate(2)
    Path("second").write_bytes(Card().put(64, DATA))
    daemon.ctl("card", "eject", "1")
    daemon.ctl("card", "insert", "2", "second")
    daemon.ctl("coin", "2", "--count", "5")
    assert wire.ask("30 02 00 01") == "01 01"
    daemon.stop(signal.SIGKILL)

    daemon = jvsd(*chain)
    wire = daemon.wire()
    assert daemon.status()["sense"] == "addressed"
    assert wire.ask("21 02") == "01 01 00 00 00 04"
    reader = Reader(wire, node=2)
    assert reader.status() == 0 and reader.read(64, slot=2) == DATA and reader.read(0) is None
    assert reader.write(65, DATA, slot=2) == 0

    daemon.stop()
    devices = jvsd(*chain).status()["devices"]
    assert [device["address"] for device in devices] == [None, None] and devices[1]["inputs"]["coin2"] == 0


def test_ram_that_a_kill_lost_never_reaches_the_card_or_the_game(jvsd):
    daemon = jvsd("--device", "white-io,card1=card")
    wire = daemon.wire().enumerate()
    assert Reader(wire).write(64, DATA) == 0
    daemon.stop(signal.SIGKILL)

    reader = Reader(jvsd("--device", "white-io,card1=card").wire())
    assert reader.ask("70 00 020000 80") == "01 02"
    assert reader.ask("76 75 020000 0040 0001") == "01 01 01" and reader.settle() == WRITE_FAILED
    assert Path("card").read_bytes() == Card().put(64, DATA)


def test_the_same_pty_is_taken_up_and_a_new_one_under_its_name_is_not(jvsd):
    def address_after_a_kill():
        daemon = jvsd("--device", "konami-windy2", port="link")
        address = daemon.status()["devices"][0]["address"]
        Wire(near).enumerate()
        daemon.stop(signal.SIGKILL)
        return address

    for _ in range(2):
        near, far = os.openpty()
        Path("link").unlink(missing_ok=True)
        Path("link").symlink_to(os.ttyname(far))
        assert [address_after_a_kill(), address_after_a_kill()] == [None, 1]
        os.close(near)
        os.close(far)


@pytest.mark.parametrize("name, offset, damage", [
    ("chain", 8, b"\x20"), ("chain", -4, b"\x00\x00\x7F\x00"),
    ("calendar2", 8, b"\x10"), ("calendar2", 9, b"\x02"),
    ("cards1", 8, b"a" * 4096 + b"\x01\x01"), ("cards1", 8 + 4097, b"\x02")],
    ids=["address", "speed", "area", "provisioned", "endless name", "changed"])
def test_a_damaged_resume_file_gives_a_fresh_start_and_says_so(jvsd, folder, name, offset, damage):
    chain = "--device", "white-io,card1=card", "--device", "master-calendar,area=JA"
    jvsd(*chain).stop(signal.SIGKILL)
    [file] = folder.rglob(f"*.{name}.resume")
    with file.open("r+b") as opened:
        opened.seek(offset, os.SEEK_END if offset < 0 else os.SEEK_SET)
        opened.write(damage)

    daemon = jvsd(*chain)
    status = daemon.status()
    reader, calendar = status["devices"]
    assert status["baud"] == 115200 and reader["address"] is None and calendar["calendar"]["area"] == "JA"
    assert reader["cards"][0]["state"] == "inserted"
    assert f"{file} is damaged" in daemon.log


def test_another_chain_takes_up_nothing(jvsd):
    daemon = jvsd("--device", "konami-windy2")
    daemon.wire().enumerate()
    daemon.stop(signal.SIGKILL)
    assert jvsd("--device", "sega-837-13551").status()["devices"][0]["address"] is None


def test_a_calendar_that_has_had_its_one_cabinet_does_not_come_back_after_a_kill(jvsd):
    daemon = jvsd("--device", "master-calendar,once")
    Factory(daemon.wire().enumerate()).provision()
    daemon.stop(signal.SIGKILL)
    wire = jvsd("--device", "master-calendar,once").wire()
    wire.send(0xFF, "F0 D9")
    assert wire.ask("F1 01", node=0xFF, timeout=0.2) is None


def test_only_boards_with_backup_keep_their_counts_each_its_own(jvsd):
    chain = "--device", "generic", "--device", "generic", "--device", "konami-windy2"
    daemon = jvsd(*chain)
    wire = daemon.wire().enumerate(3)
    for node in 1, 2, 3:
        assert wire.ask(f"35 01 00 0{node}", node=node) == "01 01"
    assert wire.ask("31 02 01 00", node=3) == "01 01"
    daemon.stop()

    # On a port of another name, as when an adapter is plugged into another socket.
    inputs = [device["inputs"] for device in jvsd(*chain, port="pty:elsewhere").status()["devices"]]
    assert [each["coin1"] for each in inputs] == [3, 2, 0] and inputs[0]["hopper2"] == 256


def test_two_daemons_with_one_state_folder_keep_their_own_coins(jvsd, folder):
    def start_both(*names):
        return {name: jvsd("--device", "generic", name=name) for name in names}

    (folder / "state").mkdir()
    for name in "a", "b":
        (folder / name).mkdir()
        (folder / name / "state").symlink_to(folder / "state")
    for count, daemon in enumerate(start_both("a", "b").values(), 1):
        daemon.request("coin", slot=1, count=count)
        daemon.stop()
    daemons = start_both("b", "a")
    assert [daemons[name].status()["devices"][0]["inputs"]["coin1"] for name in "ab"] == [1, 2]
