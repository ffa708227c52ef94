"""The Master Calendar in a running daemon, and its ledger."""

import csv
import json
import os
import sqlite3
from contextlib import closing
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest

from harness import JVSD, jvsctl, run, wait_until
from konami import RECORD, Factory


@pytest.fixture
def calendar(jvsd):
    def start(options="area=JA,main=41,first-sub=6379", **more):
        daemon = jvsd("--device", f"master-calendar,{options}".rstrip(","), **more)
        return daemon, Factory(daemon.wire().enumerate())
    return start


def ledger(daemon):
    return json.loads(jvsctl("calendar", "log", "--json", "--state-dir", daemon.state).stdout)


def clock(factory):
    year, month, day, weekday, *time = bytes.fromhex(factory.ask("70"))[2:]
    moment = datetime(year + (1900 if year >= 70 else 2000), month, day, *time)
    assert weekday == moment.isoweekday() % 7
    return moment


def test_it_warns_and_starts_with_the_harmless_area(calendar):
    daemon, factory = calendar("")
    assert factory.ask("71 FFFF 01") == "01 01 03"
    assert "warning: A game that finds the Master Calendar" in daemon.log
    daemon.ctl("calendar", "area", "ka")
    assert factory.ask("71 FFFF 01") == "01 01 05"
    assert "JA, UA" in daemon.ctl("calendar", "area", "XX", code=2).stderr
    daemon.stop()
    assert ledger(daemon) == []


def test_a_provisioning_is_recorded_and_told_in_words(calendar):
    daemon, factory = calendar()
    factory.provision()
    daemon.wait_for_log("provisioning finished: area JA, serial 41-6379, cartridge 020304050607")
    wait_until(lambda: daemon.request("calendar.log")["entries"][0]["record"] == RECORD.decode())
    entry, = json.loads(daemon.ctl("calendar", "log", "--json").stdout)
    assert daemon.request("calendar.log")["entries"] == [entry]
    assert abs(datetime.fromisoformat(entry.pop("time")) - datetime.now(timezone.utc)) < timedelta(minutes=1)
    # The trace ID is psx-spx's example.
    assert entry == {"area": "JA", "main": 41, "sub": 6379, "trace_id": "810029000018EB52", "finished": True,
                     "record": RECORD.decode(), "cartridge_serial": "020304050607",
                     "io_serial": "BC9A78563412"}
    daemon.stop()
    assert "41-6379" in jvsctl("calendar", "log", "--state-dir", daemon.state).stdout


def test_an_unfinished_conversation_is_recorded_and_its_text_stays_text(calendar):
    daemon, factory = calendar()
    factory.take_serial()
    factory.send_record(b'=cmd|"x",\x1b[2J\n\xff\0')
    factory.wire.enumerate()
    daemon.wait_for_log("stopped before it finished")
    text = daemon.ctl("calendar", "log", "--csv").stdout
    row, = csv.DictReader(text.splitlines())
    assert (row["sub"], row["finished"]) == ("6379", "no")
    assert row["record"] == r"""'=cmd|"x",\x1B[2J\x0A\xFF\x00"""


def test_a_clean_restart_skips_no_serial_and_first_sub_counts_once(calendar):
    daemon, factory = calendar()
    assert [factory.provision() for _ in range(20)] == list(range(6379, 6399))
    assert factory.store_next(6379) == "01 03"
    daemon.stop()
    assert [entry["sub"] for entry in ledger(daemon)] == list(range(6379, 6399))
    assert calendar("main=41,first-sub=1")[1].provision() == 6399


def test_two_daemons_share_a_ledger_but_not_a_main_id(calendar, jvsd):
    daemon, _ = calendar()
    done = run(JVSD, "--port", "pty:bus2", "--state-dir", daemon.state, "--device", "master-calendar,main=41",
               code=1)
    assert "main ID 41 is in use" in done.stderr
    os.mkdir("second")
    os.symlink(daemon.state, "second/state")
    assert calendar("main=42,first-sub=7", name="second")[1].provision() == 7
    wait_until(lambda: [entry["main"] for entry in ledger(daemon)] == [42])


def test_past_9999_it_refuses_and_says_what_to_do(calendar):
    daemon, factory = calendar("main=41,first-sub=9999")
    assert factory.provision() == 9999
    factory.wire.enumerate()
    assert factory.ask("7C 8000 18") == "01 02" and factory.store_next(10000) == "01 03"
    daemon.wait_for_log("master-calendar,main=42")


def test_a_newer_ledger_is_refused_untouched(calendar):
    daemon, _ = calendar()
    daemon.stop()
    file = daemon.state / "ledger.db"
    with closing(sqlite3.connect(file)) as database:
        database.execute("PRAGMA user_version = 2")
    before = file.read_bytes()
    for done in (run(JVSD, "--port", "pty:bus", "--state-dir", daemon.state, "--device=master-calendar",
                     code=1),
                 jvsctl("calendar", "log", "--state-dir", daemon.state, code=1)):
        assert "newer" in done.stderr
    assert file.read_bytes() == before


def test_once_leaves_the_bus_after_one_cabinet(jvsd):
    daemon = jvsd("--device", "master-calendar,once", "--device", "white-io")
    wire = daemon.wire().enumerate(2).enumerate(2)
    Factory(wire, node=2).provision()
    wire.enumerate(1)
    assert wire.ask("F1 02", node=0xFF, timeout=0.2) is None
    assert daemon.status()["sense"] == "addressed"
    daemon.wait_for_log("leaves the bus")


@pytest.mark.parametrize("options, zone", [
    ("", "America/Sao_Paulo"), ("zone=asia/tokyo", "Asia/Tokyo"),
    ("zone=Australia/Lord_Howe", "Australia/Lord_Howe"), ("zone=UTC", "UTC")])
def test_the_clock_shows_the_zones_time(calendar, options, zone):
    _, factory = calendar(options, env={**os.environ, "TZ": "America/Sao_Paulo"})
    assert abs(clock(factory) - datetime.now(ZoneInfo(zone)).replace(tzinfo=None)) < timedelta(seconds=30)


def test_a_fixed_date_runs_on_from_there(calendar):
    _, factory = calendar("date=1999-12-31T23:59:59")
    first, second = clock(factory), clock(factory)
    assert datetime(1999, 12, 31, 23, 59, 59) <= first < second < datetime(2000, 1, 1, 0, 1)


@pytest.mark.parametrize("option, message", [
    ("zone=Asia/Tokio", "did you mean 'Asia/Tokyo'"), ("zone=Asia", "not a time zone"),
    ("date=2001-02-30", "1970 to 2069"), ("date=2070-01-01", "1970 to 2069"),
    ("main=100", "0 to 99"), ("area=10", "00 to 0F"), ("firstsub=1", "first-sub")])
def test_a_bad_option_is_refused_before_anything_is_touched(folder, option, message):
    assert message in run(JVSD, "--port", "pty:bus", "--device", f"master-calendar,{option}", code=2).stderr
    assert not os.path.lexists("bus") and not (folder / "home").exists()
