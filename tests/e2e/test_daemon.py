"""jvsd's flags, configuration file, signals and plain control requests."""

import json
import os
import resource
import signal
import stat
from pathlib import Path

import pytest

from harness import JVSD, Client, jvsctl, run, wait_until

CONFIG = """\
host-timeout = 10

[[device]]
profile = "white-io"
card1 = "p1, mine.mcr"

[[device]]
profile = "generic"
players = 4
"""


@pytest.mark.parametrize("encode", [
    str.encode, lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    lambda text: text.encode("utf-16"),
    lambda text: text.replace("profile", "Profile").replace("white-io", "White-IO").encode()])
def test_a_configuration_file_as_editors_save_it(jvsd, folder, encode):
    Path("etc").mkdir()
    Path("etc/jvsd.toml").write_bytes(encode(CONFIG))
    reader, board = jvsd("--config", "etc/jvsd.toml").status()["devices"]
    assert reader["cards"][0]["file"] == str(folder / "etc/p1, mine.mcr") and "p4.start" in board["inputs"]


@pytest.mark.parametrize("arguments, message", [
    (["--device", "generik"], "did you mean 'generic'"),
    (["--device", "generic,players=999"], "players: '999' is not allowed; give a whole number from 0 to"),
    (["--device", "white-io,card3=x"], "card3: unknown key"),
    (["--device", "generic", "--sens", "rts"], "did you mean '--sense'"),
    (["--device", "generic", "--sense", "cts"], "--sense"),
    (["--device", "generic"] * 32, "at most 31"),
    (["--config", "bad.toml"], "bad.toml:2: prioroty: unknown key; did you mean 'priority'"),
    ([], "--device"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_bad_usage_is_named_before_the_port_is_touched(arguments, message):
    Path("bad.toml").write_text('device = "generic"\nprioroty = 1\n')
    assert message in run(JVSD, "--port", "missing", *arguments, code=2).stderr


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_ends_it_cleanly(jvsd, folder, how):
    daemon = jvsd("--device", "white-io", "--device", "generic")
    assert stat.S_IMODE(daemon.socket.stat().st_mode) == 0o660
    assert daemon.stop(how) == 0
    assert not daemon.socket.exists() and not daemon.bus.is_symlink() and not list(folder.rglob("*.resume"))


def test_without_real_time_rights_it_warns_once_and_serves(jvsd):
    without_rights = ["setpriv", "--bounding-set", "-sys_nice"] if os.geteuid() == 0 else []
    daemon = jvsd("--device", "generic", prefix=without_rights,
                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_RTPRIO, (0, 0)))
    assert daemon.wire().enumerate().ask("11") == "01 01 13"
    assert daemon.log.count("real-time") == 1 and not daemon.status()["realtime"]


def test_a_chain_of_31_is_addressed_from_its_far_end(jvsd):
    daemon = jvsd(*[f"--device=konami-windy2,ident=board{number}" for number in range(31)])
    nodes = json.loads(jvsctl("scan", "--json", "--port", daemon.bus).stdout)["nodes"]
    assert {node["address"]: node["ident"] for node in nodes} == {31 - n: f"board{n}" for n in range(31)}


def test_set_and_coin_reach_the_wire(jvsd):
    daemon = jvsd("--device", "generic")
    wire = daemon.wire().enumerate()
    daemon.ctl("set", "test=1", "p2.button1=1", "analog2=0x1234", "p1.start=1", "p1.start=0")
    daemon.ctl("coin", "2")
    assert wire.ask("20 02 02 21 02 22 02") == "01 01 80 80 00 02 00 01 00 00 00 01 01 80 00 12 34"
    assert wire.ask("20 01 01") == "01 01 80 00"
    assert "did you mean 'p1.start'" in daemon.ctl("set", "test=0", "p1.strat=1", code=2).stderr
    assert "0 to 65535" in daemon.ctl("set", "test=0", "analog1=70000", code=2).stderr
    assert wire.ask("20 01 01") == "01 01 80 00"


def test_held_switches_are_released_when_their_client_goes(jvsd):
    daemon = jvsd("--device", "generic")
    wire = daemon.wire().enumerate()
    with Client(daemon.socket) as client:
        assert client.request("set", inputs={"p1.up": 1}, hold=True)["ok"]
        assert wire.ask("20 01 01") == wire.ask("20 01 01") == "01 01 00 20"
    wait_until(lambda: wire.ask("20 01 01") == "01 01 00 00")


def test_outputs_are_events_and_go_off_when_the_host_falls_silent(jvsd):
    daemon = jvsd("--device", "generic", "--host-timeout", "0.1")
    with daemon.events() as events:
        wire = daemon.wire().enumerate()
        assert events.next_event("address")["address"] == 1
        assert wire.ask("32 01 20") == "01 01"
        assert events.next_event("output") == {"event": "output", "device": 1, "name": "out3", "value": 1}
        assert events.next_event("output", name="out3")["value"] == 0


def test_jvsctl_finds_the_only_daemon(jvsd, folder):
    sockets = folder / "run/jvsd"
    sockets.mkdir(parents=True)
    for name in "a", "b":
        (sockets / f"{name}.sock").symlink_to(jvsd("--device", "generic", name=name).socket)
        if name == "a":
            assert "a/bus" in jvsctl("status").stdout
    assert "several daemons" in jvsctl("status", code=1).stderr
