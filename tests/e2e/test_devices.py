"""Replacing the chain of a running daemon."""

import json

import pytest

from harness import ROOT, Client, wait_until

SEGA = "sega-837-13551"


def specs(daemon):
    return [device["spec"] for device in daemon.status()["devices"]]


def cards(daemon, device=1):
    return [card["file"] for card in daemon.status()["devices"][device - 1]["cards"]]


def ident(wire, node):
    return bytes.fromhex(wire.ask("10", node))[2:-1].decode()


def test_profiles_lists_all_that_is_shipped(jvsd):
    profiles = jvsd("--device", "generic").request("profiles")
    shipped = {kind: {file.stem for file in (ROOT / "profiles" / kind).glob("*.toml")}
               for kind in ("boards", "games")}
    shipped["boards"] |= {"white-io", "master-calendar"}
    assert {entry["name"] for entry in profiles["devices"]} == shipped["boards"]
    assert {entry["name"] for entry in profiles["layouts"]} == shipped["games"]
    assert all(entry["description"] for entry in profiles["devices"] + profiles["layouts"])


def test_a_new_chain_is_found_by_the_next_enumeration(jvsd):
    daemon = jvsd("--device", "generic")
    with daemon.events() as events:
        done = daemon.ctl("devices", SEGA, "white-io")
        events.next_event("refresh")
    assert done.stderr == ""  # no host has been here yet
    wire = daemon.wire().enumerate(2)
    assert ident(wire, 1).startswith("KONAMI") and ident(wire, 2).startswith("SEGA")
    assert daemon.ctl("devices").stdout.split() == ["DEVICE", "SPEC", "1", SEGA, "2", "white-io"]


def test_unchanged_devices_keep_their_addresses_coins_and_cards(jvsd, folder):
    daemon = jvsd("--device", "generic", "--device", "white-io,card1=first.mcr")
    wire = daemon.wire().enumerate(2)
    daemon.ctl("coin", "1", "--count", "3")
    daemon.ctl("card", "new", "second.mcr")
    daemon.ctl("card", "insert", "2", "second.mcr")
    before = cards(daemon, 2)

    done = daemon.ctl("devices", "--json", "2", SEGA, "generic")
    assert [device["kept"] for device in json.loads(done.stdout)["devices"]] == [True, False, True]
    assert "must restart" in done.stderr
    assert [device["address"] for device in daemon.status()["devices"]] == [1, None, 2]
    assert wire.ask("21 01", node=2) == "01 01 00 03"
    assert cards(daemon, 1) == before and all(before)


def test_the_same_chain_and_a_dry_run_change_nothing(jvsd, folder):
    daemon = jvsd("--device", "generic")
    wire = daemon.wire().enumerate()
    same = daemon.request("devices.set", devices=["generic"])
    assert not same["changed"] and not same["host_must_restart"]
    planned = daemon.request("devices.set", devices=["white-io,card1=new.mcr"], dry_run=True)
    assert not (folder / "new.mcr").exists()
    assert planned["changed"] and planned["host_must_restart"]
    assert specs(daemon) == ["generic"] and wire.ask("11") == "01 01 13"


def test_a_wrong_chain_leaves_the_old_one_running(jvsd, folder):
    daemon = jvsd("--device", "white-io,card1=mine.mcr")
    wire = daemon.wire().enumerate()
    (folder / "notes.txt").write_text("not a card")
    with daemon.events() as events:
        for devices, code, message in [
            (["generic", "generc"], 2, "device 2"),
            (["generic,playrs=1"], 2, "players"),
            (["2"], 2, "no device 2"),
            (["1", "1"], 2, "twice"),
            (["generic"] * 32, 2, "at most 31"),
            (["white-io,card1=notes.txt"], 1, "notes.txt"),
            (["1", "white-io,card2=mine.mcr"], 1, "in use"),
        ]:
            assert message in daemon.ctl("devices", *devices, code=code).stderr
        wire.send(0xFF, "F0 D9")
        assert events.read()["event"] == "reset"  # and no refresh before it
    with Client(daemon.socket) as client:
        for devices in [], "generic", [None], [1.5], [0], ["generic\0"]:
            assert client.request("devices.set", devices=devices)["usage"], devices
    assert cards(daemon) == [str(folder / "mine.mcr"), None]


def test_an_old_device_lets_go_of_its_card_before_its_replacement_opens(jvsd, folder):
    daemon = jvsd("--device", "white-io,card1=mine.mcr")
    (folder / "sub").mkdir()
    daemon.ctl("devices", "white-io,card2=../mine.mcr", cwd=folder / "sub")
    assert cards(daemon)[0] is None and (folder / "mine.mcr").samefile(cards(daemon)[1])


def test_it_comes_back_as_it_was_if_the_replacement_then_fails(jvsd, folder):
    daemon = jvsd("--device", "white-io,card1=first.mcr", "--device", "generic")
    wire = daemon.wire().enumerate(2)
    (folder / "notes.txt").write_text("not a card")
    daemon.ctl("card", "new", "second.mcr")
    daemon.ctl("card", "insert", "--read-only", "2", "second.mcr")
    daemon.request("card.eject", slot=1)
    wait_until(lambda: cards(daemon)[0] is None)
    before = daemon.status()["devices"]

    refused = daemon.ctl("devices", f"white-io,card1={cards(daemon)[1]},card2=notes.txt", code=1)
    assert "notes.txt" in refused.stderr
    assert daemon.status()["devices"] == before
    assert ident(wire, 2).startswith("KONAMI")


@pytest.mark.parametrize("running", ["generic", "master-calendar,area=JA,main=41"])
def test_a_calendar_needs_confirming(jvsd, running):
    daemon = jvsd("--device", running)
    wanted = "master-calendar,area=EA,main=41"
    assert "rewrites its security cartridge" in daemon.ctl("devices", wanted, code=2).stderr
    assert specs(daemon) == [running]
    daemon.ctl("devices", "--confirm-calendar", wanted)
    assert daemon.status()["devices"][0]["calendar"]["area"] == "EA"
    daemon.ctl("devices", "generic", wanted)  # it is there already


def test_a_held_switch_follows_its_device(jvsd):
    daemon = jvsd("--device", "generic")
    with Client(daemon.socket) as holder:
        assert holder.request("set", inputs={"test": 1}, hold=True)["ok"]
        daemon.ctl("devices", SEGA, "1")
        daemon.ctl("set", "1:test=1")
    wait_until(lambda: [device["inputs"]["test"] for device in daemon.status()["devices"]] == [1, 0])
